#pragma once

// Which tables solve the corner problem.

#include "jobs/group/corner.hpp"
#include "jobs/group/paths.hpp"

namespace coppice::group {

enum class Decomposition : std::uint8_t { automatic, none, columns, rows };

struct Layout {
  Decomposition decomposition = Decomposition::none;
  bool is_quotient = false;
  Rational scale = 1;  ///< an item costs its step's cost times this, rounded down
  std::vector<Tabulation> blocks;
  std::vector<int> steps;  ///< of the items of one block after another
  std::vector<ColumnJoin::Digit> digits;
  Group link;
  int link_target = 0;

  [[nodiscard]] std::int64_t elements() const;
  static auto fields(auto& self) {
    return std::tie(self.decomposition, self.is_quotient, self.scale, self.blocks, self.steps, self.digits,
                    self.link, self.link_target);
  }
};

/// The system in the coordinates of its subgroup, which must contain the target.
Congruences in_subgroup(const Congruences& system, const Subgroup& subgroup, const Pace& pace);

/// The tables that promise the least work, with at most `cap` elements in all. `whole` is the minimal group,
/// and `parts` has that of each component of the basis.
Layout lay_out(const Corner& corner, const Congruences& whole, const std::vector<Congruences>& parts,
               Decomposition wanted, std::int64_t cap, const Pace& pace);

}  // namespace coppice::group
