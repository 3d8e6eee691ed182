#pragma once

#include <functional>

#include "jobs/mip/knowledge.hpp"
#include "jobs/mip/solutions.hpp"
#include "jobs/mip/subproblem.hpp"

namespace coppice::mip {

/// A subproblem of a solve, which has one incumbent.
class SolveNode final : public Subproblem {
 public:
  using Publish = std::function<void(const Knowledge&)>;
  using Collect = std::function<void(const Solution&)>;

  /// The problem and the model must outlive it.
  SolveNode(const Problem& problem, const Strengthened& strengthened, Interrupt interrupt, Publish publish)
      : Subproblem(strengthened, std::move(interrupt), problem.seed),
        original_(problem.original),
        publish_(std::move(publish)) {}
  /// For a list: every solution goes to `collect`, and none becomes the one to beat.
  SolveNode(const Problem& problem, const Strengthened& strengthened, Interrupt interrupt, Collect collect)
      : Subproblem(strengthened, std::move(interrupt), problem.seed),
        original_(problem.original),
        collect_(std::move(collect)) {}
  /// With the other's incumbent, on a snapshot() of it.
  SolveNode(const SolveNode& other, const Strengthened& snapshot, Interrupt interrupt, std::uint64_t seed)
      : Subproblem(snapshot, std::move(interrupt), seed),
        original_(other.original_),
        publish_(other.publish_),
        collect_(other.collect_) {
    aim_like(other);
  }

  /// For a list: plunges lean towards the optimum, but only the cutoff prunes.
  void keep_to(const Knowledge& optimum, double cutoff) { aim(optimum.cost, cutoff, optimum.solution); }
  /// Takes over a better incumbent.
  void learn(const Knowledge& knowledge);
  std::optional<double> offer(std::span<const double> point) override;
  /// For a node whose integers are all fixed: finds its best solution, and returns whether that is proved.
  bool settle(std::span<const double> point);

 private:
  double accept(Solution solution);

  const LinearModel& original_;
  Publish publish_;
  Collect collect_;
};

}  // namespace coppice::mip
