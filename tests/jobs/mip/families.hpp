#pragma once

// Small random models with the structures that plug-ins look for, and all of their solutions.

#include "tests/io/reading.hpp"
#include "tests/jobs/mip/brute_force.hpp"

namespace coppice::test {

inline LinearModel with_binaries(int count, Random& random, int least_cost, int most_cost) {
  LinearModel model;
  for (int column = 0; column < count; ++column)
    model.add_column(random.between(least_cost, most_cost), 0, 1, true);
  return model;
}

/// Columns are numbered from 1, as in the papers.
inline void add_count(LinearModel& model, const std::vector<int>& columns, double lower, double upper) {
  std::vector<Term> terms;
  terms.reserve(columns.size());
  for (const int column : columns) terms.push_back({column - 1, 1});
  model.add_row(terms, lower, upper);
}

inline LinearModel partitioning(Random& random) {
  LinearModel model = with_binaries(14, random, 1, 9);
  for (int rows = random.between(4, 8); rows > 0; --rows) {
    std::vector<int> columns{random.between(1, 3)};
    for (int column = 4; column <= 14; ++column) {
      if (random.chance(0.33)) columns.push_back(column);
    }
    add_count(model, columns, random.chance(0.85) ? 1 : -infinity, 1);
  }
  for (int column = 0; column < 3; ++column) model.cost[column] += 15;
  return model;
}

inline LinearModel stable_set(Random& random) {
  LinearModel model = with_binaries(11, random, -5, -3);
  const double density = 0.15 + 0.3 * random.unit();
  for (int one = 1; one <= 11; ++one) {
    for (int other = 1; other < one; ++other) {
      if (random.chance(density)) add_count(model, {one, other}, -infinity, 1);
    }
  }
  return model;
}

/// With choice sets it is a generalised assignment.
inline LinearModel knapsacks(Random& random, bool has_sets) {
  LinearModel model = with_binaries(12, random, -30, -10);
  for (int first = 1; has_sets && first < 12; first += 4)
    add_count(model, {first, first + 1, first + 2, first + 3}, random.chance(0.8) ? 1 : -infinity, 1);
  for (int rows = random.between(2, 5); rows > 0; --rows) {
    std::vector<Term> terms;
    double total = 0;
    for (int column = 0; column < 12; ++column) {
      if (random.chance(0.85)) total += terms.emplace_back(Term{column, random.between(-4, 30) + 0.5}).value;
    }
    const double side = std::floor(total * (has_sets ? 0.25 : 0.45));
    random.chance(0.8) ? model.add_row(terms, -infinity, side) : model.add_row(terms, side, infinity);
  }
  return model;
}

/// Two flows, each with capacities to buy.
inline LinearModel fixed_charge(Random& random) {
  LinearModel model;
  for (int flow = 0; flow < 2; ++flow) {
    model.add_column(random.between(-9, -3), 0, random.between(5, 20), false);
  }
  for (int flow = 0; flow < 2; ++flow) {
    std::vector<Term> terms{{flow, 1}};
    for (int count = random.between(1, 2); count > 0; --count)
      terms.push_back({model.add_column(random.between(5, 30), 0, 1, true), -1.0 * random.between(4, 15)});
    model.add_row(terms, -infinity, 0);
  }
  if (random.chance(0.8)) model.add_row(std::array{Term{0, 1}, Term{1, 1}}, -infinity, random.between(4, 15));
  return model;
}

/// Items go into equal bins.
inline LinearModel symmetric(Random& random) {
  LinearModel model;
  const int bins = random.between(2, 3);
  std::vector<std::vector<Term>> loads(bins);
  for (int item = 0; item < 12 / bins; ++item) {
    const int profit = random.between(2, 4);
    const int weight = random.between(3, 6);
    std::vector<int> places;
    for (std::vector<Term>& load : loads) {
      load.push_back({model.add_column(-profit, 0, 1, true), 1.0 * weight});
      places.push_back(model.column_count());
    }
    add_count(model, places, -infinity, 1);
  }
  const int capacity = random.between(6, 11);
  for (const std::vector<Term>& load : loads)
    model.add_row(load, -infinity, random.chance(0.1) ? 7 : capacity);
  return model;
}

/// A minimisation of one family after another.
inline LinearModel structured_model(std::uint64_t seed) {
  Random random(seed);
  switch (seed % 8) {
    case 0: return partitioning(random);
    case 1: return stable_set(random);
    case 2: return knapsacks(random, false);
    case 3: return knapsacks(random, true);
    case 4: return fixed_charge(random);
    case 5: return symmetric(random);
    default: break;
  }
  LinearModel model =
      random_model(seed, {.continuous = seed % 8 == 6, .points = seed % 8 == 6 ? 16.0 : 300.0});
  model.maximize = false;
  return model;
}

inline bool is_pure(const Milp& model) { return std::ranges::count(model.integer, 0) == 0; }

/// Of a model of integers alone.
inline std::vector<std::vector<double>> all_solutions(const LinearModel& model) {
  std::vector<std::vector<double>> solutions;
  std::vector<double> x(model.cost.size());
  enumerate(model, x, 0, [&](const std::vector<double>& point) {
    if (is_feasible(model, point)) solutions.push_back(point);
  });
  return solutions;
}

/// Example 2.1 of Balas (paper 02).
inline LinearModel balas_example() {
  LinearModel model;
  for (const int cost : {5, 4, 3, 2, 2, 2, 3, 1, 2, 2, 1, 1, 1, 0, 0}) model.add_column(cost, 0, 1, true);
  for (const std::vector<int>& row : std::initializer_list<std::vector<int>>{{1, 6, 7, 8, 9, 13, 14},
                                                                             {1, 2, 10, 11, 15},
                                                                             {2, 3, 6, 7, 8, 12},
                                                                             {2, 3, 4, 8, 9, 11},
                                                                             {3, 4, 5, 7, 10, 12, 13}})
    add_count(model, row, 1, 1);
  return model;
}

/// Three sets of three, with 13 feasible choices. The best costs 15.
inline LinearModel three_sets() {
  return read(
      "min\n 2 a + 5 b + 9 c + d + 4 e + 8 f + 3 g + 6 h + 7 i\nst\n a + b + c = 1\n d + e + f = 1\n g + h + "
      "i = 1\n"
      " 6 a + 4 b + 2 c + 7 d + 3 e + f + 5 g + 4 h + 2 i <= 11\n a + 3 b + 4 c + 2 d + 2 e + 5 f + 3 h + 4 "
      "i >= 8\n"
      "bin\n a b c d e f g h i\nend");
}

}  // namespace coppice::test
