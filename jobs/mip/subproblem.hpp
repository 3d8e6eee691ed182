#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/base/random.hpp"
#include "engine/relax/lp.hpp"
#include "jobs/mip/domain.hpp"
#include "jobs/mip/locks.hpp"
#include "jobs/mip/problem.hpp"
#include "jobs/mip/propagation/clauses.hpp"
#include "jobs/mip/propagation/set_propagator.hpp"
#include "jobs/mip/structure/survey.hpp"

namespace coppice::mip {

/// One worker's view of one node: bounds and LP kept in step, and the solution to beat. The root, the
/// tree and the heuristics all work through it. A derived class says what becomes of a solution.
class Subproblem {
 public:
  /// The model must outlive it.
  Subproblem(const Strengthened& strengthened, Interrupt interrupt, std::uint64_t seed);
  Subproblem(const Subproblem&) = delete;
  Subproblem& operator=(const Subproblem&) = delete;
  virtual ~Subproblem() = default;

  [[nodiscard]] const Milp& model() const { return strengthened_.model(); }
  [[nodiscard]] int model_rows() const { return strengthened_.model_rows; }
  [[nodiscard]] const Objective& objective() const { return strengthened_.objective; }
  [[nodiscard]] const std::vector<int>& integers() const { return integers_; }
  [[nodiscard]] const Locks& locks(int column) const { return locks_[column]; }
  [[nodiscard]] const Interrupt& interrupt() const { return interrupt_; }
  [[nodiscard]] bool is_interrupted() const { return interrupt_ && interrupt_(); }
  Toolbox& tools() { return tools_; }
  Domain& domain() { return domain_; }
  Lp& lp() { return lp_; }
  Random& random() { return random_; }
  /// Of the LP as it is at the first call.
  const Survey& survey();
  /// The model with the LP's bounds and cuts.
  [[nodiscard]] Strengthened snapshot() const;

  /// The present bounds will never be undone, and the cutoff will never rise. So conflicts can become
  /// clauses.
  void learn_clauses_from_here();
  /// Null before that.
  [[nodiscard]] const Clauses* clauses() const { return clauses_ ? &*clauses_ : nullptr; }
  /// The work so far, the random state and the clauses, for the worker of a later turn.
  void save_experience(Encoder& encoder) const;
  void load_experience(Decoder& decoder);
  /// As it was at the last learn_clauses_from_here().
  [[nodiscard]] double root_bound(int column, bool is_upper) const {
    return domain_.bound_at(root_, column, is_upper);
  }

  /// Propagates, and solves the LP under the bounds that come out.
  LpStatus solve(int iteration_limit = Lp::no_limit);
  /// The two halves of solve(), each with a cutoff of its own. The first returns false if nothing is left.
  bool propagate(double cutoff);
  LpStatus solve_lp(double cutoff, int iteration_limit = Lp::no_limit);
  void pass_bounds_to_lp();
  /// How many bounds the last propagation moved.
  [[nodiscard]] std::size_t deductions() const { return deductions_; }
  /// Of the last solve that was optimal.
  [[nodiscard]] const std::vector<int>& fractional() const { return fractional_; }
  /// Tightens the integers that cannot leave their cheaper bound by much without reaching the cutoff.
  void fix_by_reduced_costs();
  /// The same from any LP, with those bounds, that holds for this node: its bound may rise by `room`.
  void fix_by_reduced_costs(double room, std::span<const double> reduced_costs, const Milp& box);

  /// While set, the node is known to have an improving ray. Costs are ignored, because any solution then
  /// shows that the model is unbounded.
  void set_has_ray(bool has_ray);
  [[nodiscard]] bool has_ray() const { return has_ray_; }

  [[nodiscard]] double best_cost() const { return best_cost_; }
  [[nodiscard]] double cutoff() const { return cutoff_; }
  /// In the columns of model(); empty if there is none.
  [[nodiscard]] const std::vector<double>& incumbent() const { return incumbent_; }
  /// Checks a point of model() against the original model, mends its continuous part if it must, and
  /// publishes it if it is a gain. Returns its cost if it is a solution.
  virtual std::optional<double> offer(std::span<const double> point) = 0;

 protected:
  void aim_like(const Subproblem& other) {
    std::tie(best_cost_, cutoff_, incumbent_) = std::tie(other.best_cost_, other.cutoff_, other.incumbent_);
  }
  /// Sets the solution to beat, which is in the columns of the original model, or empty.
  void aim(double best_cost, double cutoff, std::span<const double> solution);
  /// A point of model() in the columns of the original, with its integers rounded.
  [[nodiscard]] std::vector<double> expand(std::span<const double> point) const;
  /// The same for a node that leaves no discrete choice. A member of a set is nonzero if it may be.
  [[nodiscard]] std::vector<double> expand_settled(std::span<const double> point) const;

 private:
  const Strengthened& strengthened_;
  Interrupt interrupt_;
  Random random_;
  Toolbox tools_;
  Domain domain_;
  std::optional<SetPropagator> set_propagator_;
  std::optional<Clauses> clauses_;
  Domain::Mark root_ = 0;
  std::size_t deductions_ = 0;
  std::optional<Survey> survey_;
  Lp lp_;
  std::vector<int> integers_;
  std::vector<Locks> locks_;
  std::vector<bool> is_branchable_;
  std::vector<int> fractional_;
  bool has_ray_ = false;
  double best_cost_ = infinity;
  double cutoff_ = infinity;
  std::vector<double> incumbent_;
};

}  // namespace coppice::mip
