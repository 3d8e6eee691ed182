#pragma once

#include <memory>

#include "jobs/job.hpp"
#include "jobs/sweep/direction.hpp"

namespace coppice::sweep {

/// What a sweep of the sides and a sweep of the costs share: the question, and the check of its answer.
class SweepJob : public Job {
 public:
  SweepJob(LinearModel model, Direction direction)
      : model_(std::move(model)), direction_(std::move(direction)) {}

  [[nodiscard]] std::optional<std::string> check(const io::Result& result) const final;

 protected:
  [[nodiscard]] const LinearModel& model() const { return model_; }
  [[nodiscard]] const Direction& direction() const { return direction_; }

 private:
  LinearModel model_;
  Direction direction_;
};

std::unique_ptr<Job> make_rhs_sweep(LinearModel model, Direction direction, const JobRequest& request);
std::unique_ptr<Job> make_cost_sweep(LinearModel model, Direction direction, const JobRequest& request);

}  // namespace coppice::sweep
