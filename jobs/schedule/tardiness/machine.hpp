#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "jobs/optimum/best.hpp"
#include "jobs/schedule/tardiness/question.hpp"

namespace coppice::schedule {

struct Work {
  std::int64_t time = 0;
  std::int64_t due = 0;
  std::int64_t weight = 0;

  [[nodiscard]] std::int64_t cost_at(std::int64_t end) const {
    return weight * std::max<std::int64_t>(end - due, 0);
  }
  static auto fields(auto& self) { return std::tie(self.time, self.due, self.weight); }
};

/// The jobs whose order is in question, in whole numbers. All have a time and a weight. They are sorted by
/// due date, then shortest and heaviest first, and among orders of equal cost the searches prefer the nearest
/// to that one.
struct Machine {
  std::vector<Work> jobs;
  std::int64_t base = 0;  ///< what the other jobs cost
  Resolution resolution;

  [[nodiscard]] int size() const { return count_of(jobs); }
  [[nodiscard]] std::int64_t total_time() const;
  [[nodiscard]] double cost_of(std::span<const int> order) const;
  /// Emmons's rule: some optimal order has all such pairs in this order.
  [[nodiscard]] bool precedes(int one, int other) const {
    return one < other && jobs[one].time <= jobs[other].time && jobs[one].weight >= jobs[other].weight;
  }
  /// No shorter job weighs less.
  [[nodiscard]] bool has_agreeable_weights() const;
  /// The k-th job to end does so no earlier than the k shortest, and is best matched with the k-th due date.
  [[nodiscard]] double simple_bound() const;

  static auto fields(auto& self) { return std::tie(self.jobs, self.base, self.resolution); }
};

/// The way from a list of jobs to a Machine, and back.
class Reduction {
 public:
  /// Throws io::InputError if the numbers have too many digits.
  Reduction(const JobList& list, const std::string& file);

  [[nodiscard]] const Machine& machine() const { return machine_; }
  /// How many of the machine's units of cost are one of the input's.
  [[nodiscard]] double units() const { return time_units_ * weight_units_; }
  [[nodiscard]] double time_units() const { return time_units_; }
  [[nodiscard]] std::vector<int> whole_order(std::span<const int> order) const;

 private:
  Machine machine_;
  double time_units_ = 1;
  double weight_units_ = 1;
  std::vector<int> first_;  ///< they take no time
  std::vector<int> middle_;
  std::vector<int> last_;  ///< they cost nothing there
};

}  // namespace coppice::schedule
