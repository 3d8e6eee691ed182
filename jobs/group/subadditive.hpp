#pragma once

// Burdet and Johnson's method. The generators X_E are a set of points that holds all below each of them, and
// the candidates X_F are the least points outside it. A point counts how often each step is taken.

#include "jobs/group/corner.hpp"

namespace coppice::group {

/// An earlier point and one more step. Point 0 is the vertex, and is not listed.
struct Generator {
  int parent = 0;
  int step = 0;

  static auto fields(auto& self) { return std::tie(self.parent, self.step); }
};

/// That every solution costs at least `lift` more than the vertex.
struct Certificate {
  std::vector<Generator> generators;
  std::vector<double> parameters;    ///< of a Diamond; with none, no candidate costs less than the lift
  std::optional<Rational> lift = 0;  ///< none for infinity
  std::vector<double> cut;           ///< a factor for each step, whose sum is at least the lift

  static auto fields(auto& self) { return std::tie(self.generators, self.parameters, self.lift, self.cut); }
};

/// Enumerates a set of generators by the function and one by cost alone, tunes the parameters for each, and
/// proves a bound. A round is a search of its own, so that the plan always has a certificate to show.
struct Round {
  static constexpr auto kind = "group-subadditive/1";

  struct State {
    int allowance = 0;  ///< of points, in the last round
    std::vector<double> parameters;
    Certificate certificate;
    std::optional<Landing> best;
    std::vector<double> sizes;  ///< the allowance of each round
    std::vector<double> lifts;  ///< and what it had proved
    bool is_last = false;

    static auto fields(auto& self) {
      return std::tie(self.allowance, self.parameters, self.certificate, self.best, self.sizes, self.lifts,
                      self.is_last);
    }
  };

  bool step(State& state, const Pace& pace) const;

  Corner corner;
  int most_points = 1;

  static auto fields(auto& self) { return std::tie(self.corner, self.most_points); }
};

}  // namespace coppice::group
