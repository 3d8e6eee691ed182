#pragma once

#include <map>
#include <optional>
#include <span>
#include <vector>

#include "jobs/mip/objective.hpp"
#include "jobs/sweep/envelope.hpp"
#include "jobs/sweep/rhs/lattice.hpp"
#include "jobs/sweep/rhs/prospect.hpp"

namespace coppice::sweep {

/// With continuous columns, no better solution is looked for this close to the worse side of a jump.
inline constexpr double resolution = 1e-6;

/// An envelope as the search sees it: in floating point, and with closed ends only.
class Targets {
 public:
  /// `lattice` is null for a family with continuous columns. It must outlive this.
  Targets(const Lattice* lattice, const mip::Objective& objective)
      : lattice_(lattice), objective_(objective) {
    set({});
  }

  void set(Envelope envelope);
  /// In order, and at most one for each piece of the envelope.
  [[nodiscard]] std::span<const Target> all() const { return targets_; }
  /// The easiest to beat among those that hold theta, or else the nearest.
  [[nodiscard]] const Target& at(double theta) const;

 private:
  /// The values that stand for the cells on the two sides of an edge.
  std::pair<double, double> neighbours(const Edge& edge);
  void step_back_from_jumps();

  const Lattice* lattice_;
  mip::Objective objective_;
  Envelope envelope_;
  std::vector<Target> targets_;
  std::map<Edge, std::pair<double, double>> neighbours_;
};

}  // namespace coppice::sweep
