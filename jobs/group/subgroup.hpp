#pragma once

#include "engine/model/lattice.hpp"
#include "jobs/group/interruption.hpp"

namespace coppice::group {

Integer product_of(const Integers& factors);

/// What some vectors generate in a sum of cyclic groups, modulo what the idle ones generate: Bachem's G(N/B).
///
/// A triangular basis H of the generators and the moduli D is built modulo D. Few of its rows differ from
/// those of D, and the Smith form of D H^-1 is needed on these alone.
class Subgroup {
 public:
  /// Without idle vectors, each element is just one sum of the digits, each taken fewer than `count` times.
  struct Digit {
    Integer count;
    Integers element;
  };

  Subgroup(Integers moduli, const WholeMatrix& generators, const WholeMatrix& idle = {},
           const Pace& pace = {});

  /// The invariant factors above 1, the largest first.
  [[nodiscard]] const Integers& factors() const { return factors_; }
  [[nodiscard]] Integer order() const { return product_of(factors_); }
  [[nodiscard]] std::vector<Digit> digits() const;
  [[nodiscard]] bool contains(Integers element) const;
  /// A residue for each factor. The element must be contained.
  [[nodiscard]] Integers image(Integers element) const;
  /// For one that is not: weights that make it fractional, but every generator and modulus whole.
  [[nodiscard]] std::vector<Rational> separate(Integers element) const;
  /// How often to take each idle vector to get the element, if they can give it.
  [[nodiscard]] std::optional<Integers> idle_weights(Integers element) const;

 private:
  [[nodiscard]] Integer pivot(int place) const;
  void subtract(Integers& element, const Integer& times, int place) const;
  void insert(Integers element);
  /// The element in the rows of H, as far as that goes. What is left of it is zero if it is contained.
  Integers reduce(Integers& element) const;

  Integers moduli_;
  WholeMatrix rows_;       ///< of H; empty where it is that of D
  std::vector<int> core_;  ///< the other places
  int idle_ = 0;
  WholeMatrix relations_;  ///< among the core's rows; the idle vectors come first
  Integers factors_;
  WholeMatrix multiplier_;
};

/// An entry of a sparse matrix.
struct LatticeEntry {
  int vector = 0;
  int place = 0;
  Integer value;

  static auto fields(auto& self) { return std::tie(self.vector, self.place, self.value); }
};

/// All whole weights that make the images sum to the target, which must be possible (Theorem 2.1). Vector 0
/// is one solution, and the others are the Hermite basis of the differences between solutions.
std::vector<LatticeEntry> solution_lattice(const Integers& factors, const WholeMatrix& images,
                                           const Integers& target, const Pace& pace = {});

}  // namespace coppice::group
