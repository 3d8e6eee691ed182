#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "jobs/job.hpp"

namespace coppice::schedule {

enum class Shop : std::uint8_t { single, identical, uniform, unrelated, permutation, flow, job, open };
enum class Precedence : std::uint8_t { none, chains, tree, any };
enum class Criterion : std::uint8_t {
  makespan,
  lateness,
  completion,
  weighted_completion,
  tardiness,
  weighted_tardiness,
  late_jobs,
  weighted_late_jobs,
};

/// A class of scheduling problems.
struct Problem {
  /// For a number that is part of the input, and for machines, one that is fixed but not named.
  static constexpr int any = 1'000'000;
  static constexpr int fixed = any - 1;

  Shop shop = Shop::single;
  int machines = 1;
  int jobs = any;
  int operations = any;  ///< of a job, at most
  int longest_time = any;
  Precedence precedence = Precedence::none;
  bool has_releases = false;
  bool has_deadlines = false;
  bool is_no_wait = false;
  bool is_preemptive = false;
  Criterion criterion = Criterion::makespan;

  bool operator==(const Problem&) const = default;
};

/// Today's three fields, as in "F2|r_j|Cmax", or the four of 1977, as in "n|2|F,r_i>=0|Cmax". Throws
/// io::InputError without a file's name.
Problem parse_problem(std::string_view text);
/// In three fields.
std::string to_string(const Problem& problem);
/// The line of the input that --problem names.
Problem read_problem(const JobRequest& request);

/// A job that has its answer without a search.
class DirectJob : public Job {
 public:
  std::vector<SearchStart> begin() final { return {}; }
  std::vector<SearchStart> hear(const SearchState& /*finished*/) final { return {}; }
  [[nodiscard]] Bytes save() const final { return {}; }
  void restore(ByteView /*saved*/) final {}
  [[nodiscard]] Gauge gauge(std::span<const SearchState> /*open*/) const final { return {}; }
};

}  // namespace coppice::schedule
