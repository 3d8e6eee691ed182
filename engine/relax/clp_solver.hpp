#pragma once

#include <memory>

#include "engine/relax/basis.hpp"
#include "engine/relax/verdict.hpp"

namespace coppice {

/// Clp's dual simplex on an LP that somebody else holds and changes. Each change must be told to it
/// afterwards.
class ClpSolver {
 public:
  /// All three must outlive it.
  ClpSolver(const Milp& model, Verdict& verdict, const Interrupt& interrupt);
  ~ClpSolver();

  void follow_bounds(int column);
  void follow_costs();
  void add_cuts(std::span<const Cut> cuts);
  void remove_rows(std::span<const int> rows);

  // These are as in Lp.
  LpStatus solve(double cutoff, int iteration_limit);
  std::vector<Lp::Trial> try_branches(std::span<const int> columns, double cutoff, int iteration_limit);
  void save_basis(Bytes& basis) const;
  void load_basis(ByteView basis);
  [[nodiscard]] std::int64_t work() const;

  [[nodiscard]] bool is_basic(int variable) const;

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace coppice
