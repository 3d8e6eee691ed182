#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/model/linear_model.hpp"

namespace coppice::mip {

struct BoundChange {
  int column = 0;
  bool is_upper = false;
  double value = 0;
};

/// The bounds of a node, with a trail to undo them and the propagation of Guignard and Spielberg (paper 16):
/// a row whose least activity leaves less slack than a column's range bounds that column.
///
/// Each finite side of a row is one "at most" constraint, and so is the cost against the cutoff. Their slacks
/// are kept up to date with every change, but only to decide which constraint is worth a look. That look
/// sums the row afresh, so rounding errors of the updates never reach a bound.
class Domain {
 public:
  using Mark = std::size_t;

  /// Propagates the first `rows` rows. The model must outlive the domain.
  Domain(const Milp& model, int rows);

  [[nodiscard]] double lower(int column) const { return lower_[column]; }
  [[nodiscard]] double upper(int column) const { return upper_[column]; }
  [[nodiscard]] std::span<const double> lowers() const { return lower_; }
  [[nodiscard]] std::span<const double> uppers() const { return upper_; }
  [[nodiscard]] bool is_fixed(int column) const { return lower_[column] == upper_[column]; }

  /// A change that tightens nothing is ignored. One that crosses the other bound makes propagate() fail.
  void tighten(const BoundChange& change);
  void fix(int column, double value);
  /// Solutions must cost no more than this. What was deduced from an earlier one stays until it is undone.
  void set_cutoff(double cutoff);
  /// Returns false if no solution is left. Then undo() must come next.
  bool propagate();

  [[nodiscard]] Mark mark() const { return trail_.size(); }
  void undo(Mark mark);
  /// The bounds as they were before each change.
  [[nodiscard]] std::span<const BoundChange> replaced_since(Mark mark) const {
    return std::span(trail_).subspan(mark);
  }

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
  };

  void add_constraint(Terms terms, double sign, double side);
  void move(const BoundChange& change, bool wake_users);
  void wake(int constraint);
  void examine(int constraint);

  const Milp& model_;
  std::vector<double> lower_;
  std::vector<double> upper_;
  SparseMatrix terms_;  ///< of the constraints; the first is the cost
  std::vector<Constraint> constraints_;
  SparseMatrix users_;  ///< per bound (2 column + is_upper): the constraints whose least activity it is in
  std::vector<BoundChange> trail_;  ///< the values to go back to
  std::vector<int> queue_;
  std::vector<int> changed_;
  std::vector<std::uint8_t> is_changed_;
  bool empty_ = false;
};

}  // namespace coppice::mip
