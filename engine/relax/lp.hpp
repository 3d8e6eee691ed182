#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <span>
#include <vector>

#include "engine/base/codec.hpp"
#include "engine/model/linear_model.hpp"

namespace coppice {

enum class LpStatus : std::uint8_t {
  optimal,
  pruned,      ///< proved: infeasible, or no better than the cutoff
  unbounded,   ///< proved: there is an improving ray. The LP may still have no feasible point
  unfinished,  ///< the iteration limit or the interrupt stopped it
  failed,      ///< nothing could be proved
};

/// Polled during long steps. True ends the step.
using Interrupt = std::function<bool()>;

/// terms x <= upper
struct Cut {
  std::vector<Term> terms;
  double upper = 0;
};

/// A linear program, made for many small changes. It ignores integrality and sets. By its size, it is solved
/// on a dense tableau, by our revised simplex method, or by Clp, which also takes what the first two fail at.
///
/// No solver's word is taken: dual_proof.hpp checks each verdict, and one that fails is solved again with
/// more care. One thread may change an Lp at a time, and any number of them may exist side by side.
class Lp {
 public:
  static constexpr int no_limit = std::numeric_limits<int>::max();

  /// What strong branching expects of the two sides of a column: estimates, not proofs.
  struct Trial {
    int column = 0;
    double down = 0;  ///< the rise of the objective; infinity if the side looks infeasible or cut off
    double up = 0;
  };

  /// What a verdict proves for other values of a fixed column. If that moves by t, then `value + t slope` is
  /// a lower bound on the cost. For an infeasible LP, it stays so wherever that sum is positive.
  struct Proof {
    bool is_infeasible = false;
    double value = 0;
    double slope = 0;
  };

  explicit Lp(Milp model, Interrupt interrupt = {});
  ~Lp();

  /// With the current bounds, costs and rows.
  [[nodiscard]] const Milp& model() const;
  void set_bounds(int column, double lower, double upper);
  void set_costs(std::span<const double> costs);
  void add_cuts(std::span<const Cut> cuts);
  /// The rows must ascend. The basis stays valid if they are slack.
  void remove_rows(std::span<const int> rows);

  /// Starts from the current basis.
  LpStatus solve(double cutoff = infinity, int iteration_limit = no_limit);

  /// After `optimal` or `pruned`.
  [[nodiscard]] Proof proof(int column) const;
  /// Also then: the multipliers of the rows that give the proof. Those of an infeasible LP are at most 1.
  [[nodiscard]] std::span<const double> duals() const;

  // After `optimal`.
  [[nodiscard]] double objective() const;
  /// The proved bound, which is within a tolerance of the objective.
  [[nodiscard]] double bound() const;
  [[nodiscard]] std::span<const double> values() const;
  /// They belong to bound(): a column that leaves its cheaper bound by t adds t times their size to it.
  [[nodiscard]] std::span<const double> reduced_costs() const;
  [[nodiscard]] bool is_slack(int row) const;
  [[nodiscard]] bool is_basic(int column) const;
  /// For each basic column, the weights of the rows whose sum has no other basic variable; or none.
  [[nodiscard]] std::vector<std::vector<Term>> tableau_rows(std::span<const int> columns) const;
  /// Tries both sides of fractional columns, and may end early at one that has no side left. The solution and
  /// the basis stay as they are.
  std::vector<Trial> try_branches(std::span<const int> columns, double cutoff, int iteration_limit);

  /// About a byte for each basic column and each tight row. No bytes are the slack basis.
  void save_basis(Bytes& basis) const;
  void load_basis(ByteView basis);

  /// Simplex iterations so far, with a few more for each call.
  [[nodiscard]] std::int64_t work() const;
  /// Makes work() go on from that of an earlier Lp.
  void add_work(std::int64_t earlier);

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

/// About the nanoseconds of one unit of Lp::work().
double iteration_cost(const Milp& model);

}  // namespace coppice
