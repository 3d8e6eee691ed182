#pragma once

#include <optional>
#include <span>

#include "jobs/schedule/complexity/source.hpp"

namespace coppice::schedule {

/// A scheduling instance that has a schedule within the threshold if and only if its source has a solution.
struct Construction {
  struct Job {
    std::vector<std::int64_t> times;
    std::vector<int> route{};  ///< machines from 0. With none, they come in their order
    std::int64_t weight = 1;
    std::int64_t due = 0;  ///< or the deadline
    std::int64_t release = 0;
    int after = -1;  ///< a job that must end first
  };

  std::vector<Job> jobs;
  double threshold = 0;
  /// If the source has a solution: the order in which the jobs take their machines. On identical ones, those
  /// that the source has chosen share the first.
  std::vector<int> order;
};

struct Recipe {
  const char* problem;
  const char* from;  ///< what --from calls it
  const char* reference;
  SourceKind kind;
  Construction (*build)(const Source& source);
};

/// The first one of a problem is its default.
std::span<const Recipe> recipes();

}  // namespace coppice::schedule
