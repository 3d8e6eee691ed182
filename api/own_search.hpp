#pragma once

// A user's search as a job. Its input is the search's start in hexadecimal, and its result the findings
// likewise.

#include "jobs/job.hpp"

namespace coppice {

const JobKind& own_search_job();
io::InputFile own_search_input(const SearchStart& start);

}  // namespace coppice
