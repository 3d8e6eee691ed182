#include "engine/model/cone.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <bitset>
#include <set>

#include "engine/base/random.hpp"
#include "tests/effort.hpp"

namespace coppice::cone_test {
namespace {

using Rays = std::set<Integers>;

Rays rays_of(const Cone& cone) {
  Rays rays;
  for (const Cone::Ray& ray : cone.rays()) EXPECT_TRUE(rays.insert(ray.x).second);
  return rays;
}

/// Chernikova's method as it is printed: from the orthant, with every pair against every third ray.
std::vector<Integers> plain_rays(const std::vector<Cone::Row>& rows, int dimension) {
  std::vector<Integers> rays = Cone(dimension).lines();
  for (int next = dimension; next < count_of(rows); ++next) {
    std::vector<std::bitset<256>> zeros(rays.size());
    Integers values;
    std::vector<Integers> kept;
    for (std::size_t ray = 0; ray < rays.size(); ++ray) {
      for (int row = 0; row < next; ++row) zeros[ray][row] = dot(rows[row].normal, rays[ray]) == 0;
      values.push_back(dot(rows[next].normal, rays[ray]));
      if (values[ray] == 0 || (values[ray] > 0 && !rows[next].is_equation)) kept.push_back(rays[ray]);
    }
    for (std::size_t one = 0; one < rays.size(); ++one) {
      for (std::size_t other = 0; other < rays.size() && values[one] > 0; ++other) {
        const auto covers = [&](const auto& third) { return (zeros[one] & zeros[other] & ~third).none(); };
        if (values[other] < 0 && std::cmp_greater_equal((zeros[one] & zeros[other]).count() + 2, dimension) &&
            std::ranges::count_if(zeros, covers) == 2)
          kept.push_back(combine(values[one], rays[other], -values[other], rays[one]));
      }
    }
    rays = std::move(kept);
  }
  return rays;
}

/// The orthant first. Repeated rows push the later ones into further words.
std::vector<Cone::Row> random_rows(Random& random, int dimension, int limits) {
  std::vector<Cone::Row> rows;
  const Cone space(dimension);
  for (const Integers& unit : space.lines()) rows.push_back({unit});
  const std::int64_t size = std::array<std::int64_t, 4>{1, 2, 1000, 1'000'000'000}[random.below(4)];
  const int repeats = random.chance(0.4) ? 15 : 0;
  for (int left = random.between(1, 8); left > 0; --left) {
    Cone::Row row{Integers(dimension), random.chance(0.05)};
    for (Integer& entry : row.normal)
      entry = static_cast<std::int64_t>(random.bits() % (2 * size + 1)) - size;
    row.normal[0] = size * random.between(0, 2);
    rows.insert(rows.end(), 1 + repeats, row);
  }
  for (Cone::Row& row : rows) {
    for (int limit = 0; limit < limits; ++limit) {
      if (random.chance(8.0 / count_of(rows)) && random.chance(0.7)) row.limits.push_back(limit);
    }
  }
  return rows;
}

TEST(Cone, AgreesWithThePlainMethodInAnyOrderOfRows) {
  std::size_t most_rays = 0;
  for (std::uint64_t seed = 0; seed < 200 * test::effort(); ++seed) {
    Random random(seed);
    const int dimension = random.between(2, 10);
    std::vector<int> limits(random.below(3));
    for (int& most : limits) most = random.between(0, 5);
    std::vector<Cone::Row> rows = random_rows(random, dimension, count_of(limits));
    Rays wanted;
    for (const Integers& ray : plain_rays(rows, dimension)) {
      std::vector<int> room = limits;
      for (const Cone::Row& row : rows) {
        for (const int limit : row.limits) room[limit] -= dot(row.normal, ray).sign();
      }
      if (std::ranges::all_of(room, [](int left) { return left >= 0; })) wanted.insert(ray);
    }
    if (seed % 2 == 1) std::ranges::reverse(rows);
    Cone cone(dimension, limits);
    for (const Cone::Row& row : rows) cone.add(row);
    ASSERT_EQ(rays_of(cone), wanted) << "seed " << seed;
    ASSERT_TRUE(cone.lines().empty());
    for (const Cone::Ray& ray : cone.rays()) {
      for (int row = 0; row < cone.rows(); ++row)
        ASSERT_EQ(ray.lies_on(row), dot(rows[row].normal, ray.x) == 0);
    }
    most_rays = std::max(most_rays, wanted.size());
  }
  EXPECT_GT(most_rays, 200U);  // so the trees were used
}

TEST(Cone, KeepsTheLinesThatNoRowCuts) {
  Cone cone(3);
  cone.add({{1, 1, 0}});
  cone.add({{2, 2, 0}});
  EXPECT_EQ(cone.lines().size(), 2U);
  EXPECT_EQ(cone.rays().size(), 1U);
  cone.add({{-1, -1, 0}});
  EXPECT_EQ(cone.lines().size(), 2U);
  EXPECT_TRUE(cone.rays().empty());
  cone.add({{0, 0, 1}, true});
  ASSERT_EQ(cone.lines().size(), 1U);
  EXPECT_EQ(dot(cone.lines()[0], Integers{1, 1, 0}), 0);
}

TEST(Cone, ACrossPolytopeOfManyWordsHasItsFewVertices) {
  constexpr int size = 9;
  Cone cone(size + 1);
  for (int signs = 0; signs < 1 << size; ++signs) {
    Integers normal{1};
    for (int at = 0; at < size; ++at) normal.emplace_back((signs >> at & 1) != 0 ? 1 : -1);
    cone.add({normal});
    cone = decode<Cone>(encode(cone));
  }
  EXPECT_EQ(rays_of(cone).size(), 2U * size);
}

TEST(Cone, SourcesCanBeTakenInAnyOrderAndAddedWithoutTheirCrossing) {
  Cone cone(4);
  for (const Integers& normal :
       {Integers{0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}, {1, -1, 0, 0}, {1, 0, -1, 0}, {1, 0, 0, -1}})
    cone.add({normal});
  const Cone::Row row{{3, -2, -2, -2}};
  std::vector<Cone::Ray> fresh;
  const Cone::Crossing crossing(cone, row.normal);
  EXPECT_TRUE(crossing.cuts());
  for (int source = crossing.sources(); source-- > 0;) crossing.cross(source, fresh);
  EXPECT_EQ(fresh.size(), 6U);  // a hexagon
  Cone other = cone;
  other.add(row, fresh);
  cone.add(row);
  EXPECT_EQ(rays_of(other), rays_of(cone));
  EXPECT_FALSE(Cone::Crossing(cone, row.normal).cuts());
}

}  // namespace
}  // namespace coppice::cone_test
