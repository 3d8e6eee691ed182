#pragma once

#include <optional>
#include <vector>

#include "jobs/mip/structure/bits.hpp"
#include "jobs/mip/structure/choice_sets.hpp"

namespace coppice::mip {

/// The set partitioning part of a model, in the terms of Balas (paper 02): a chosen column forces each exact
/// set that it misses to be covered by a column that it does not meet.
class Partitioning {
 public:
  /// None if the first `rows` rows have fewer than two sets, no exact one, or too many for bit sets.
  static std::optional<Partitioning> of(const Milp& model, int rows);

  [[nodiscard]] const std::vector<ChoiceSet>& sets() const { return sets_; }
  [[nodiscard]] const Bits& members(int set) const { return members_[set]; }
  [[nodiscard]] const std::vector<int>& sets_of(int column) const { return sets_of_[column]; }
  /// The columns that share a set with it. It is among them if it is in any.
  [[nodiscard]] Bits met_by(int column) const;

 private:
  std::vector<ChoiceSet> sets_;
  std::vector<Bits> members_;
  std::vector<std::vector<int>> sets_of_;
};

}  // namespace coppice::mip
