#include <gmock/gmock.h>

#include "engine/model/decimals.hpp"
#include "engine/model/integer.hpp"
#include "jobs/ratio/corner.hpp"
#include "jobs/ratio/question.hpp"
#include "jobs/ratio/relaxation.hpp"
#include "tests/io/reading.hpp"
#include "tests/jobs/ratio/models.hpp"

namespace coppice::ratio::test {
namespace {

Question question_of(const std::string& text) {
  return read_question({coppice::test::file_of(text, "input"), Options(), [](const std::string&) {}, {}});
}

/// As `a b >= c`, in the least whole numbers.
std::string text_of(const std::optional<ExactCut>& cut) {
  if (!cut) return "none";
  std::vector<Rational> numbers = cut->factors;
  numbers.push_back(cut->least);
  std::string text;
  for (const Integer& number : primitive(numbers)) text += " " + number.text();
  return text.insert(text.rfind(' '), " >=").substr(1);
}

/// The card's `one s1 + two s2 >= side`, where s1 and s2 are the slacks times t.
std::string transformed_cut(int one, int two, int side) {
  return text_of(ExactCut{{-3 * one + two - side, -2 * one - 2 * two - side}, 4 * side - 10 * one - 3 * two});
}

TEST(RatioCuts, AreThoseOfTheCard) {
  const Question question = question_of(fixture);
  Relaxation relaxation(relax(question.model), question.quotient, {});
  EXPECT_NEAR(relaxation.solve(0, 4).bound, -131.0 / 65, 1e-12);
  EXPECT_THAT(relaxation.lp().values()[0], testing::DoubleNear(7.0 / 4, 1e-12));
  EXPECT_THAT(relaxation.lp().values()[1], testing::DoubleNear(19.0 / 8, 1e-12));

  const Rational most = Rational(65) / 8;
  std::vector<Corner::Face> faces = Corner::faces_of(relaxation.lp());
  const Corner corner(faces, question.denominator);
  EXPECT_EQ(text_of(corner.cut_a(0)), transformed_cut(14, 48, 6));
  EXPECT_EQ(text_of(corner.cut_b(0, most)), transformed_cut(14, 48, 6));
  EXPECT_EQ(text_of(corner.cut_a(1)), transformed_cut(7, 24, 3));
  EXPECT_EQ(text_of(corner.cut_b(1, most)), transformed_cut(7, 24, 3));

  // As printed, the mixed cuts are 14 s1 - 51 s2 >= 6 and s1 + 22 s2 >= 3, which remove (0, 0) and (2, 2).
  for (Corner::Face& face : faces) face.step = 0;
  const Corner mixed(faces, question.denominator);
  EXPECT_EQ(text_of(mixed.mixed_cut(0, most)), transformed_cut(14, 51, 6));
  EXPECT_EQ(text_of(mixed.mixed_cut(1, most)), transformed_cut(7, 24, 3));
  EXPECT_EQ(text_of(mixed.cut_a(0)), "none");
  EXPECT_EQ(text_of(mixed.cut_b(0, most)), "none");
}

TEST(RatioCuts, TheGuardKeepsASolution) {
  const std::vector<Corner::Face> faces{{{{0, 2}, {1, 1}}, 5, true, false, 1, -1},
                                        {{{0, 2}, {1, 3}}, 5, true, false, 1, -1}};
  const Corner corner(faces, {"d", {{1, 1}}, 1});
  const Rational most = Rational(8) / 3;
  EXPECT_EQ(text_of(corner.cut_b(0, most)), "none");
  EXPECT_EQ(text_of(corner.mixed_cut(0, most)), "none");
  EXPECT_NE(text_of(corner.cut_a(0)), "none");
  const ExactCut unguarded = corner.cut_b(0, 1).value_or(ExactCut{{0, 0}, 0});
  EXPECT_LT(unguarded.factors[0] + unguarded.factors[1], unguarded.least);
}

/// A random model whose denominator is between 1 and `most` within the bounds of its columns.
struct Positive {
  Positive(std::uint64_t seed, bool continuous)
      : model(coppice::test::random_model(seed,
                                          {.continuous = continuous, .points = continuous ? 12.0 : 100.0})) {
    Random random(~seed);
    mip::Expression bottom = random_denominator(model, random);
    bottom.constant = random.between(1, 60);
    most = bottom.constant;
    for (const auto [column, value] : bottom.terms) {
      bottom.constant -= std::min(value * model.lower[column], value * model.upper[column]);
      most += std::abs(value) * (model.upper[column] - model.lower[column]);
    }
    quotient = Quotient(model, mip::objective_of(model), bottom);
  }

  LinearModel model;
  Quotient quotient;
  double most = 0;
};

/// Charnes and Cooper's LP as they wrote it. Its last column is t.
Milp transformed_lp(const Milp& model, const Quotient& quotient) {
  Milp lp;
  for (int column = 0; column < model.column_count(); ++column) lp.add_column(0, -infinity, infinity, false);
  for (const auto [column, value] : quotient.top.terms) lp.cost[column] = value;
  const int t = lp.add_column(quotient.top.constant, 0, infinity, false);
  const auto add = [&](Terms terms, double factor, double low, double high) {
    if (std::isinf(factor)) return;
    std::vector<Term> row(terms.begin(), terms.end());
    if (factor != 0) row.push_back({t, factor});
    lp.add_row(row, low, high);
  };
  const auto add_sides = [&](Terms terms, double low, double high) {
    add(terms, -low, 0, infinity);
    add(terms, -high, -infinity, 0);
  };
  for (int column = 0; column < t; ++column)
    add_sides(std::array{Term{column, 1}}, model.lower[column], model.upper[column]);
  for (int row = 0; row < model.row_count(); ++row)
    add_sides(model.rows[row], model.row_lower[row], model.row_upper[row]);
  add(quotient.bottom.terms, quotient.bottom.constant, 1, 1);
  return lp;
}

TEST(RatioCuts, TheRelaxationIsThatOfCharnesAndCooper) {
  for (std::uint64_t seed = 0; seed < 200 * coppice::test::effort(); ++seed) {
    const Positive random(seed, seed % 2 == 0);
    Lp lp(transformed_lp(random.model, random.quotient));
    const Relaxation::Optimum optimum = Relaxation(relax(random.model), random.quotient, {}).solve(0, 1);
    ASSERT_EQ(optimum.status, lp.solve()) << seed;
    if (optimum.status == LpStatus::optimal) {
      EXPECT_NEAR(optimum.bound, lp.objective(), 1e-7) << seed;
    }
  }
}

void expect_valid(const LinearModel& model, const ExactCut& cut, std::span<const double> vertex) {
  EXPECT_LT(exact_dot(cut.factors, vertex), cut.least);
  if (model.is_integer(0)) {
    std::vector<double> start(model.cost.size());
    coppice::test::enumerate(model, start, 0, [&](const std::vector<double>& point) {
      EXPECT_TRUE(!coppice::test::is_feasible(model, point) || exact_dot(cut.factors, point) >= cut.least);
    });
  }
  if (const std::optional<Cut> rounded = cut.rounded(model)) {
    EXPECT_GE(least_excess(model, {{}, {}, rounded->upper}, 1, {{}, rounded->terms, 0}), -1e-6);
  }
}

TEST(RatioCuts, RemoveTheVertexAndNoSolution) {
  std::array<int, 4> counts{};  // the last is of mixed cuts in models with continuous columns
  for (std::uint64_t seed = 0; seed < 1200 * coppice::test::effort(); ++seed) {
    SCOPED_TRACE(seed);
    const bool continuous = seed % 3 == 0;
    const Positive random(seed, continuous);
    Relaxation relaxation(relax(random.model), random.quotient, {});
    if (relaxation.solve(0, 1).status != LpStatus::optimal) continue;
    const Corner corner(Corner::faces_of(relaxation.lp()), random.quotient.bottom);
    const Rational most(random.most);
    for (int column = continuous ? 2 : 0; column < random.model.column_count(); ++column) {
      const std::array cuts{corner.cut_a(column), corner.cut_b(column, most), corner.mixed_cut(column, most)};
      for (int kind = 0; const std::optional<ExactCut>& cut : cuts) {
        counts.at(continuous && kind == 2 ? 3 : kind) += cut ? 1 : 0;
        if (cut) expect_valid(random.model, *cut, relaxation.lp().values());
        ++kind;
      }
    }
  }
  EXPECT_THAT(counts, testing::Each(testing::Gt(50)));
}

}  // namespace
}  // namespace coppice::ratio::test
