#include "engine/model/lattice.hpp"

#include <gtest/gtest.h>

#include "engine/base/numbers.hpp"
#include "engine/base/random.hpp"

namespace coppice::lattice_test {
namespace {

/// Every fourth has entries that no word holds.
WholeMatrix random_whole_matrix(Random& random, int rows, int columns) {
  const Integer large = random.chance(0.25) ? Integer(1'000'000'000'000) * 1'000'000'007 : 1;
  WholeMatrix matrix(rows, Integers(columns));
  for (Integers& row : matrix) {
    for (Integer& entry : row) entry = random.chance(0.3) ? 0 : large * random.between(-6, 6) + 2;
  }
  return matrix;
}

/// By expansion along the last row.
Integer determinant(WholeMatrix matrix) {
  if (matrix.empty()) return 1;
  const Integers last = matrix.back();
  matrix.pop_back();
  Integer sum;
  for (int column = 0; column < count_of(last); ++column) {
    WholeMatrix minor = matrix;
    for (Integers& row : minor) row.erase(row.begin() + column);
    sum = last[column] * determinant(minor) - sum;
  }
  return sum;
}

TEST(NormalForms, SmithGivesTheInvariantFactors) {
  EXPECT_EQ(Smith({{4, 0}, {2, 6}}).factors, (Integers{2, 12}));
  EXPECT_EQ(Smith({{2, 0}, {0, 2}, {2, 4}, {4, 0}, {2, 6}}).factors, (Integers{2, 2}));
  EXPECT_EQ(Smith({{4, 0, 0}, {0, 9, 0}, {0, 0, -6}}).factors, (Integers{1, 6, 36}));
  EXPECT_EQ(Smith(WholeMatrix()).factors, Integers());
  EXPECT_THROW(Smith({{1, 2}, {2, 4}}), std::domain_error);
}

TEST(NormalForms, SmithMapsTheLatticeOntoItsFactors) {
  for (int seed = 0; seed < 200; ++seed) {
    Random random(seed);
    const int size = random.between(1, 5);
    const WholeMatrix generators = random_whole_matrix(random, size, size);
    if (determinant(generators) == 0) continue;
    const Smith smith(generators);
    EXPECT_EQ(determinant(smith.multiplier).abs(), 1);
    WholeMatrix other = product(smith.multiplier, transposed(generators));  // S K^-1
    for (int row = 0; row < size; ++row) {
      EXPECT_EQ(smith.factors[row] % smith.factors[std::max(row - 1, 0)], 0);
      for (Integer& entry : other[row]) {
        EXPECT_EQ(entry % smith.factors[row], 0);
        entry = entry / smith.factors[row];
      }
    }
    EXPECT_EQ(determinant(other).abs(), 1) << seed;
  }
}

TEST(NormalForms, HermiteIsReducedAndExpressesItsLattice) {
  for (int seed = 0; seed < 200; ++seed) {
    Random random(seed);
    const int rows = random.between(1, 5);
    const WholeMatrix generators = random_whole_matrix(random, rows, random.between(1, 4));
    const Hermite hermite(generators);
    EXPECT_EQ(product(hermite.multiplier, generators), hermite.form);
    EXPECT_EQ(determinant(hermite.multiplier).abs(), 1);
    const WholeMatrix basis = hermite_form(generators);
    const std::vector<int> pivots = Echelon(generators).pivots;
    ASSERT_EQ(basis.size(), pivots.size());
    for (std::size_t row = 0; row < basis.size(); ++row) {
      EXPECT_EQ(basis[row], hermite.form[row]);
      for (std::size_t above = 0; above < row; ++above)
        EXPECT_EQ(basis[above][pivots[row]] / basis[row][pivots[row]], 0);
    }
    const WholeMatrix target = product(random_whole_matrix(random, 1, rows), generators);
    EXPECT_EQ(product({hermite.express(target[0]).value_or(Integers(rows))}, generators), target) << seed;
  }
}

TEST(NormalForms, HermiteExpressesNothingElse) {
  const Hermite hermite({{2, 0, 2}, {0, 3, 3}});
  EXPECT_EQ(hermite.express({-2, 3, 1}), (Integers{-1, 1}));
  EXPECT_FALSE(hermite.express({1, 0, 1}));
  EXPECT_FALSE(hermite.express({2, 3, 4}));
  EXPECT_FALSE(Hermite(WholeMatrix()).express({1}));
}

TEST(NormalForms, EchelonGivesEachColumnInTheFirstBasis) {
  for (int seed = 0; seed < 200; ++seed) {
    Random random(seed);
    const int rows = random.between(1, 5);
    const WholeMatrix matrix = random_whole_matrix(random, rows, random.between(1, 6));
    const Echelon echelon(matrix);
    EXPECT_GT(echelon.denominator, 0);
    const WholeMatrix weights = transposed(echelon.rows);
    for (const Integers& row : matrix) {
      Integers basic;
      for (const int pivot : echelon.pivots) basic.push_back(row[pivot]);
      for (std::size_t column = 0; column < weights.size(); ++column)
        EXPECT_EQ(dot(basic, weights[column]), row[column] * echelon.denominator) << seed;
    }
  }
  EXPECT_TRUE(Echelon(WholeMatrix(2, Integers(3))).rows.empty());
}

}  // namespace
}  // namespace coppice::lattice_test
