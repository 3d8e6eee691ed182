#pragma once

#include <string>
#include <vector>

#include "jobs/job.hpp"

namespace coppice {

/// The place of an option's value among the choices, or 0 if it is not given. Throws io::InputError.
int choice_of(const Options& options, const std::string& option, const std::vector<std::string>& choices);

/// For an input that holds so many problems: refuses a --problem past them, and says so if there is a choice.
void check_problem(const JobRequest& request, std::uint64_t problems);

}  // namespace coppice
