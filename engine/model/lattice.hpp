#pragma once

// Normal forms of whole matrices, by FLINT.

#include <optional>
#include <vector>

#include "engine/model/integer.hpp"

namespace coppice {

/// By rows, all of one length.
using WholeMatrix = std::vector<Integers>;

WholeMatrix identity_matrix(int size);
WholeMatrix transposed(const WholeMatrix& matrix);
WholeMatrix product(const WholeMatrix& left, const WholeMatrix& right);

/// The reduced row echelon form, times a positive denominator.
struct Echelon {
  explicit Echelon(const WholeMatrix& matrix);

  WholeMatrix rows;         ///< those that are not zero
  std::vector<int> pivots;  ///< the first column of each: the first basis among the columns
  Integer denominator = 1;
};

/// The triangular basis of the lattice that the rows generate.
WholeMatrix hermite_form(const WholeMatrix& generators);

/// The same with its zero rows, and the unimodular matrix that gives it: multiplier * generators = form.
struct Hermite {
  explicit Hermite(const WholeMatrix& generators);

  /// Whole weights of the generators whose sum is the target, if there are any.
  [[nodiscard]] std::optional<Integers> express(Integers target) const;
  /// Of two generators: does to two other rows what the multiplier did to them.
  void mix(Integers& one, Integers& other) const;

  WholeMatrix form;
  WholeMatrix multiplier;
};

/// Z^m modulo a lattice of full rank, as a sum of cyclic groups: v lies in the lattice just if each
/// multiplier[i] v is a multiple of factors[i].
struct Smith {
  /// Throws std::domain_error if their rank is not full.
  explicit Smith(const WholeMatrix& generators);

  Integers factors;  ///< m of them, of which each divides the next
  WholeMatrix multiplier;
};

}  // namespace coppice
