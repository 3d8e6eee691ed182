#pragma once

#include <span>
#include <vector>

#include "engine/relax/lp.hpp"
#include "jobs/mip/plugins.hpp"
#include "jobs/mip/presolve/postsolve.hpp"

namespace coppice::mip {

/// Cuts that are not in the LP: new ones, those that lost to a better one, and those that went slack. One
/// that stays satisfied for some rounds is forgotten.
class CutPool {
 public:
  struct Entry {
    Cut cut;
    int source = -1;  ///< its place in separators(), until it first enters the LP
    int age = 0;

    static auto fields(auto& self) { return std::tie(self.cut.terms, self.cut.upper, self.source, self.age); }
  };

  /// Relaxes each cut, within the box, until it is safe for an LP. Those that cannot be are dropped.
  void add(std::vector<Cut> cuts, int source, const Milp& box);
  /// Takes out the deepest of the violated cuts, but none that is nearly parallel to a deeper one.
  std::vector<Entry> select(const Milp& lp, std::span<const double> point, int model_rows);
  std::vector<Cut> take_all();
  /// Follows another presolve.
  void translate(const Postsolve& before, const Postsolve& after, const Milp& box);

  static auto fields(auto& self) { return std::tie(self.entries_); }

 private:
  std::vector<Entry> entries_;
};

}  // namespace coppice::mip
