#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "jobs/mip/domain.hpp"
#include "jobs/mip/plugins.hpp"

namespace coppice::mip {

/// Guignard and Spielberg's preferred inequalities (paper 16) as learned clauses. When a row or the proof of
/// an LP closes a node, the fewest bounds that violate it cannot all hold. They are traced back through the
/// rows that implied them, to one bound per decision, and the clause that forbids those is watched from then
/// on.
///
/// Clauses hold under the bounds at the root mark and for solutions under the cutoff, which must never rise.
class Clauses final : public Propagator {
 public:
  /// Both must outlive it.
  Clauses(const Milp& model, Toolbox& tools);

  void set_root(Domain::Mark mark) { root_ = mark; }
  /// After the domain has failed.
  void learn_from_failure(const Domain& domain);
  /// The sum of the factors times the columns is too large by `excess`, even at their cheaper bounds.
  void learn_from_proof(const Domain& domain, std::span<const double> factors, double excess);
  void propagate(Domain& domain, std::size_t first, std::size_t last) override;

  /// How much the column took part in recent conflicts, as a multiple of the mean.
  [[nodiscard]] double activity(int column) const {
    return activity_[column] * count_of(activity_) / total_activity_;
  }

  /// What it has learned. That also holds for another worker of the search, at its root.
  static auto fields(auto& self) {
    return std::tie(self.clauses_, self.watchers_, self.vacant_, self.next_victim_, self.visits_,
                    self.activity_, self.total_activity_, self.bump_, self.conflicts_, self.tries_,
                    self.deductions_);
  }

 private:
  struct Clause {
    std::vector<BoundChange> literals;  ///< one must hold; the first two are watched
    bool was_used = false;

    static auto fields(auto& self) { return std::tie(self.literals, self.was_used); }
  };
  struct Cause {
    double weight = 0;  ///< what its step adds to the sum
    int step = 0;
  };

  bool is_worth_trying();
  void note_cause(const Domain& domain, const Term& term, Domain::Mark mark);
  void keep_fewest_causes(double excess);
  bool explain(const Domain& domain, int reason, Domain::Mark mark);
  bool explain_by_clause(const Domain& domain, const Clause& clause, Domain::Mark mark);
  void learn(const Domain& domain);
  void store(std::vector<BoundChange> literals);
  void forget_one();
  bool visit(Domain& domain, int number, int bound);

  const Milp& model_;
  Toolbox& tools_;
  Domain::Mark root_ = 0;
  std::vector<Clause> clauses_;
  std::vector<std::vector<int>>
      watchers_;             ///< per bound: the clauses with a watched literal that it can refute
  std::vector<int> newest_;  ///< clauses that propagation has not seen
  std::vector<int> vacant_;
  std::size_t next_victim_ = 0;
  std::int64_t visits_ = 0;  ///< beyond what the conflicts so far allow
  std::vector<Cause> causes_;
  std::vector<int> open_steps_;  ///< a heap
  std::vector<double> activity_;
  double total_activity_ = 1e-9;
  double bump_ = 1;
  std::int64_t conflicts_ = 0;
  std::int64_t tries_ = 0;
  std::int64_t deductions_ = 0;
  std::int64_t work_ = 0;
};

}  // namespace coppice::mip
