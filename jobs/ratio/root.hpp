#pragma once

#include <cstdint>
#include <optional>

#include "jobs/optimum/chain.hpp"
#include "jobs/ratio/quotient.hpp"

namespace coppice::ratio {

/// What LPs can tell about the points with a positive bottom.
struct Root {
  static constexpr auto kind = "ratio.root/1";

  enum class Stage : std::uint8_t {
    sign,    ///< the least bottom. If that may be zero, nothing follows
    ratio,   ///< the least quotient
    extent,  ///< whether the set is bounded, as the tree needs it
    cuts,
  };

  struct State {
    Milp model;        ///< see relax(); the cuts are added to it
    double least = 0;  ///< a lower bound on the bottom, which may be known beforehand
    Stage stage = Stage::sign;
    int round = 0;  ///< within the stage
    Bytes basis;
    bool is_empty = false;
    bool is_bounded = false;
    double most = 0;              ///< an upper bound on the bottom, if the set is bounded
    std::optional<double> value;  ///< of the relaxation without cuts
    double bound = -infinity;
    int cuts = 0;

    static auto fields(auto& self) {
      return std::tie(self.model, self.least, self.stage, self.round, self.basis, self.is_empty,
                      self.is_bounded, self.most, self.value, self.bound, self.cuts);
    }
  };

  Quotient quotient;
  Stage last = Stage::sign;

  bool step(State& state, const Pace& pace) const;
  static auto fields(auto& self) { return std::tie(self.quotient, self.last); }
};

}  // namespace coppice::ratio
