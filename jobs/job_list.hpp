#pragma once

#include <string_view>
#include <vector>

#include "jobs/job.hpp"

namespace coppice {

/// The job of a run file that a user's own search wrote.
inline constexpr auto foreign_search = "search";

/// A command whose jobs are its modes.
struct JobFamily {
  std::string name;
  std::string summary;
};

/// A heading of --help, with its jobs and families.
struct JobTopic {
  std::string question;
  std::vector<std::string> commands;
};

const std::vector<JobKind>& job_kinds();
const std::vector<JobTopic>& job_topics();
const std::vector<JobFamily>& job_families();
/// Null if there is none of that name.
const JobKind* find_job_kind(std::string_view name);
/// The searches of all jobs.
Catalog job_catalog();

}  // namespace coppice
