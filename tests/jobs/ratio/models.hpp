#pragma once

#include "jobs/mip/model_io.hpp"
#include "tests/jobs/mip/brute_force.hpp"

namespace coppice::ratio::test {

/// The example of the card. Its relaxation has 131/65 at (7/4, 19/8), and its optimum is 15/8 at (2, 2).
inline constexpr auto fixture =
    "Maximize\n 2 x1 + 5 x2 + 1\nSubject To\n d: x1 + x2 + 4 >= -inf\n 3 x1 + 2 x2 <= 10\n -x1 + 2 x2 <= 3\n"
    "Generals\n x1 x2\nEnd\n";

/// Without a constant.
inline mip::Expression random_denominator(const LinearModel& model, Random& random) {
  mip::Expression denominator{"d", {}, 0};
  const double unit = random.chance(0.7) ? 1 : 0.25;
  for (int column = 0; column < model.column_count(); ++column) {
    if (const int value = random.between(-4, 12); value != 0)
      denominator.terms.push_back({column, unit * value});
  }
  return denominator;
}

/// The least value of `top - level bottom` among the solutions, by enumeration.
inline double least_excess(LinearModel model, const mip::Expression& top, double level,
                           const mip::Expression& bottom) {
  model.maximize = false;
  model.offset = top.constant - level * bottom.constant;
  std::ranges::fill(model.cost, 0);
  for (const auto [column, value] : top.terms) model.cost[column] += value;
  for (const auto [column, value] : bottom.terms) model.cost[column] -= level * value;
  return coppice::test::least_cost(model);
}

}  // namespace coppice::ratio::test
