#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "engine/model/linear_model.hpp"

namespace coppice::mip {

struct BoundChange {
  int column = 0;
  bool is_upper = false;
  double value = 0;

  /// Numbers the bounds of all columns.
  [[nodiscard]] int bound() const { return 2 * column + (is_upper ? 1 : 0); }
  static auto fields(auto& self) { return std::tie(self.column, self.is_upper, self.value); }
};

class Domain;

/// Deduces bounds that the rows alone do not give.
class Propagator {
 public:
  Propagator() = default;
  Propagator(const Propagator&) = delete;
  Propagator& operator=(const Propagator&) = delete;
  virtual ~Propagator() = default;

  /// The steps of the domain's trail from `first` to `last` are new to it.
  virtual void propagate(Domain& domain, std::size_t first, std::size_t last) = 0;
};

/// The bounds of a node, with a trail to undo them and the propagation of Guignard and Spielberg (paper 16):
/// a row whose least activity leaves less slack than a column's range bounds that column.
///
/// Each finite side of a row is one "at most" constraint, and so is the cost against the cutoff. Their slacks
/// are kept up to date with every change. Unless its sums are exact, a constraint is summed afresh before it
/// deduces anything, so rounding errors of the updates never reach a bound.
class Domain {
 public:
  using Mark = std::size_t;
  /// Reasons from 0 on are constraints. Those under `decision` are for a propagator to give.
  static constexpr int decision = -1;

  struct Step {
    BoundChange change;
    double before = 0;
    int reason = decision;
    int previous = -1;  ///< the step that set the same bound before
    int level = 0;      ///< the decisions so far
  };

  /// Propagates the first `rows` rows. The model must outlive the domain.
  Domain(const Milp& model, int rows);
  /// It must outlive the domain too.
  void add(Propagator& propagator) { propagators_.push_back({&propagator, 0}); }

  [[nodiscard]] double lower(int column) const { return lower_[column]; }
  [[nodiscard]] double upper(int column) const { return upper_[column]; }
  [[nodiscard]] std::span<const double> lowers() const { return lower_; }
  [[nodiscard]] std::span<const double> uppers() const { return upper_; }
  [[nodiscard]] bool is_fixed(int column) const { return lower_[column] == upper_[column]; }
  /// What the bound was at the mark.
  [[nodiscard]] double bound_at(Mark mark, int column, bool is_upper) const;

  /// A change that tightens nothing is ignored. One that crosses the other bound makes propagate() fail.
  void tighten(const BoundChange& change, int reason = decision);
  void fix(int column, double value);
  void fail(int reason);
  /// Solutions must cost no more than this. What was deduced from an earlier one stays until it is undone.
  void set_cutoff(double cutoff);
  /// Returns false if no solution is left. Then undo() must come next.
  bool propagate();
  [[nodiscard]] bool has_failed() const { return empty_; }
  [[nodiscard]] int reason_of_failure() const { return failure_; }

  [[nodiscard]] Mark mark() const { return trail_.size(); }
  void undo(Mark mark);
  [[nodiscard]] std::span<const Step> trail() const { return trail_; }
  /// The last step before the mark that set the bound, or -1.
  [[nodiscard]] int step_of(int bound, Mark mark) const {
    int step = last_step_[bound];
    while (std::cmp_greater_equal(step, mark)) step = trail_[step].previous;
    return step;
  }

  /// The first constraint is the cost, without its offset.
  [[nodiscard]] int constraint_count() const { return terms_.size(); }
  /// Those that can change the sum most come first.
  [[nodiscard]] Terms terms_of(int constraint) const { return terms_[constraint]; }
  [[nodiscard]] double side_of(int constraint) const { return constraints_[constraint].side; }
  /// Entries visited so far.
  [[nodiscard]] std::int64_t work() const { return work_; }

  /// Calls visit(column) for each column whose bounds have moved since the last call.
  template <class Visit>
  void drain_changes(const Visit& visit) {
    for (const int column : changed_) {
      is_changed_[column] = 0;
      visit(column);
    }
    changed_.clear();
  }

 private:
  struct Constraint {
    double side = 0;
    double least = 0;  ///< the finite part of the least activity
    double reach = 0;  ///< the most that one column can add to it
    int infinite = 0;
    bool queued = false;
    bool is_exact = false;  ///< all of its sums are whole numbers
  };
  struct Helper {
    Propagator* propagator = nullptr;
    Mark seen = 0;
  };

  [[nodiscard]] double reach_of(const Term& term) const;
  void add_constraint(Terms terms, double sign, double side, std::vector<Term>& signed_terms);
  void move(const BoundChange& change, bool wake_users);
  void wake(int constraint);
  void examine(int constraint);
  [[nodiscard]] bool is_worth_a_step(const BoundChange& change) const;
  bool deduce(int constraint, double error, bool is_rehearsal);

  const Milp& model_;
  std::vector<double> lower_;
  std::vector<double> upper_;
  SparseMatrix terms_;
  std::vector<Constraint> constraints_;
  SparseMatrix users_;  ///< per bound: the constraints whose least activity it is in
  std::vector<Helper> propagators_;
  std::vector<Step> trail_;
  std::vector<int> last_step_;  ///< per bound
  std::vector<int> queue_;
  std::vector<int> changed_;
  std::vector<std::uint8_t> is_changed_;
  bool empty_ = false;
  int failure_ = decision;
  std::int64_t work_ = 0;
};

}  // namespace coppice::mip
