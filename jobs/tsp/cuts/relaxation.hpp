#pragma once

#include <memory>

#include "engine/relax/lp.hpp"
#include "jobs/tsp/cuts/graph.hpp"
#include "jobs/tsp/cuts/subproblem.hpp"
#include "jobs/tsp/cuts/support.hpp"

namespace coppice::tsp {

/// The LP of a subproblem: a row for each node's degree, and then its cuts. Each set of a cut is written by
/// the edges that leave it or by those inside, whichever are fewer.
class Relaxation {
 public:
  /// Each of the `measured` sets adds a column, which is 0 if a tour crosses the set's border twice and at
  /// least 1 otherwise.
  Relaxation(const Graph& graph, const Subproblem& node, const Interrupt& interrupt,
             std::span<const NodeSet> measured = {});

  [[nodiscard]] Lp& lp() const { return *lp_; }
  void save_basis(Subproblem& node) const;
  /// After `optimal`.
  [[nodiscard]] Support solution(const Subproblem& node) const;
  /// The sets of all rows are counted in their order.
  [[nodiscard]] bool is_written_inside(int set) const { return is_inside_[set]; }

 private:
  void add_row(Milp& model, const Support& columns, std::span<const NodeSet> sets, double lower, double upper,
               int measure);

  std::vector<bool> is_inside_;
  std::vector<double> sums_;
  std::vector<Term> terms_;
  std::unique_ptr<Lp> lp_;
};

}  // namespace coppice::tsp
