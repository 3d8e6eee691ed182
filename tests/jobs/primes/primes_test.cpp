#include <numeric>
#include <set>

#include "engine/base/random.hpp"
#include "jobs/primes/answer.hpp"
#include "jobs/primes/dominance.hpp"
#include "tests/jobs/optimum.hpp"

namespace coppice::primes::trials {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::UnorderedElementsAreArray;
using Texts = std::vector<std::string>;
using Numbers = std::vector<int>;

constexpr auto kind = "enumerate primes";
constexpr std::array orders{"p1", "p2", "p3"};

/// Columns x1, x2, ...; a point is a number whose lowest bit is x1.
struct Model {
  struct Row {
    Numbers factors;
    std::string sense;
    int side = 0;
  };

  Numbers costs;
  std::vector<Row> rows{};
  bool maximize = false;
  std::string exponent{};  ///< of the rows' numbers

  [[nodiscard]] int size() const { return count_of(costs); }

  [[nodiscard]] std::string text() const {
    const auto sum = [](const Numbers& factors, const std::string& suffix) {
      std::string text;
      for (int at = 0; at < count_of(factors); ++at)
        text += (factors[at] < 0 ? " - " : " + ") + std::to_string(std::abs(factors[at])) + suffix + " x" +
                std::to_string(at + 1);
      return text;
    };
    std::string text = (maximize ? "Maximize\n" : "Minimize\n") + sum(costs, "") + "\nSubject To\n";
    for (const Row& row : rows)
      text += sum(row.factors, exponent) + " " + row.sense + " " + std::to_string(row.side) + exponent + "\n";
    return text + "Binaries\n " + name_of((1U << size()) - 1) + "\nEnd\n";
  }

  static std::string name_of(unsigned point) {
    std::string name;
    for (; point != 0; point &= point - 1)
      name += (name.empty() ? "x" : " x") + std::to_string(std::countr_zero(point) + 1);
    return name;
  }

  static int dot(const Numbers& factors, unsigned point) {
    int sum = 0;
    for (; point != 0; point &= point - 1) sum += factors[std::countr_zero(point)];
    return sum;
  }

  [[nodiscard]] bool allows(unsigned point) const {
    return std::ranges::all_of(rows, [&](const Row& row) {
      const int sum = dot(row.factors, point);
      return sum == row.side || row.sense == (sum > row.side ? ">=" : "<=");
    });
  }
};

/// Definitions 2 and 4 of the paper, to the letter. `ranking` is its j, from 1.
Numbers vector_of(int order, unsigned point, const Numbers& ranking) {
  const int size = count_of(ranking);
  Numbers entries;
  for (int at = 0; at < size; ++at) {
    const int bit = static_cast<int>(point >> at & 1);
    if (order < 2) entries.push_back(order == 0 ? bit : bit * (at + 1));
    if (order == 2) entries.insert(entries.end(), std::popcount(point >> (ranking[at] - 1)), at + 1);
  }
  if (order == 2) entries.resize(size * (size + 1) / 2);
  if (order > 0) std::ranges::sort(entries);
  return entries;
}

bool is_at_most(const Numbers& one, const Numbers& other) {
  return std::ranges::equal(one, other, std::less_equal());
}

Texts brute_force(const Model& model, int order) {
  Numbers ranked(model.size());
  std::iota(ranked.begin(), ranked.end(), 0);
  Numbers ranking = ranked;
  const auto price = [&](int column) { return std::abs(model.costs[column]); };
  std::ranges::stable_sort(ranked, {}, price);
  std::ranges::stable_sort(ranking, {},
                           [&](int at) { return price(ranked[at]) - (at > 0 ? price(ranked[at - 1]) : 0); });
  for (int& index : ranking) ++index;
  std::vector<std::tuple<int, Numbers, unsigned>> solutions;
  for (unsigned normal = 0; normal < 1U << model.size(); ++normal) {
    unsigned point = 0;
    for (int at = 0; at < model.size(); ++at) {
      const unsigned flip = model.costs[ranked[at]] * (model.maximize ? -1 : 1) < 0 ? 1 : 0;
      point |= ((normal >> at & 1) ^ flip) << ranked[at];
    }
    if (!model.allows(point)) continue;
    const Numbers entries = vector_of(order, normal, ranking);
    solutions.emplace_back(std::reduce(entries.begin(), entries.end()), entries, point);
  }
  std::ranges::sort(solutions);
  std::vector<Numbers> least;
  Texts primes;
  for (const auto& [sum, entries, point] : solutions) {
    if (std::ranges::any_of(least, [&, &own = entries](const Numbers& old) { return is_at_most(old, own); }))
      continue;
    least.push_back(entries);
    primes.push_back(Model::name_of(point));
  }
  return primes;
}

enum class Shape : std::uint8_t { mixed, covering, one_sign, regular };

Model random_model(Random& random, int size, Shape shape) {
  Model model{Numbers(size)};
  const int spread = random.chance(0.3) ? 3 : 50;
  for (int& cost : model.costs) cost = random.between(shape == Shape::mixed ? -spread : 0, spread);
  if (shape == Shape::regular) std::ranges::sort(model.costs);
  model.maximize = shape == Shape::mixed && random.chance(0.5);
  model.exponent = random.chance(0.3) ? "e-1" : "";
  const auto planted = static_cast<unsigned>(random.below(1 << size));
  for (int left = random.between(1, shape == Shape::covering ? 2 * size : 3); left > 0; --left) {
    Numbers factors(size);
    for (int& factor : factors) {
      if (random.chance(shape == Shape::covering ? 0.35 : 0.8))
        factor = shape == Shape::covering ? 1 : random.between(shape == Shape::mixed ? -9 : 1, 9);
    }
    if (shape == Shape::regular) std::ranges::sort(factors);
    const int side = Model::dot(factors, planted) + random.between(-1, 1);
    model.rows.push_back({factors, std::array{">=", ">=", ">=", "<=", "="}[random.below(5)], side});
    if (shape == Shape::covering) model.rows.back() = {factors, ">=", random.chance(0.96) ? 1 : 2};
  }
  return model;
}

Texts texts_of(const io::Result& result, const char* key = "primes") {
  const auto cells = cells_of<std::string>(result, key);
  return {cells.begin(), cells.end()};
}

Texts primes_of(const std::string& text, const std::string& order = "p1") {
  return texts_of(test::job_of(kind, text, {{"order", order}}).finish());
}

Model example() { return {{1, 2, 3, 4}, {{{1, 3, 1, 0}, ">=", 2}, {{2, -1, 1, 1}, ">=", 1}}}; }

/// Rows of both signs, and some hundreds of primes under P1.
Model large_model(int size) {
  Random random(5);
  Model model{Numbers(size)};
  for (int& cost : model.costs) cost = random.between(10, 99);
  for (int row = 0; row < 2; ++row) {
    Numbers factors = model.costs;
    for (int& factor : factors) factor = random.chance(0.1) ? -factor : factor + random.between(-9, 9);
    model.rows.push_back({factors, ">=", 17 * size});
  }
  return model;
}

/// Which points come before which, by the job's keys. The definitions must agree.
std::set<std::pair<unsigned, unsigned>> pairs_of(int order, const Numbers& ranking) {
  System system;
  system.ordering = static_cast<Ordering>(order);
  system.costs.resize(ranking.size());
  for (const int index : ranking) system.steps.insert(system.steps.begin(), index - 1);
  Keys keys(system);
  std::vector<Words> all;
  for (unsigned point = 0; point < 1U << ranking.size(); ++point) {
    Numbers ones;
    for (unsigned rest = point; rest != 0; rest &= rest - 1) ones.push_back(std::countr_zero(rest));
    const Key key = keys.of(ones);
    all.emplace_back(key.begin(), key.end());
  }
  std::set<std::pair<unsigned, unsigned>> pairs;
  for (unsigned one = 0; one < all.size(); ++one) {
    for (unsigned other = 0; other < all.size(); ++other) {
      const bool is_before = keys.is_before(all[one].data(), all[other]);
      EXPECT_EQ(is_before, is_at_most(vector_of(order, one, ranking), vector_of(order, other, ranking)));
      if (is_before && one != other) pairs.emplace(one, other);
    }
  }
  return pairs;
}

TEST(PrimesPaper, TheExampleLacksThePrimeThatIsNoSolution) {
  const io::Result result = test::job_of(kind, example().text()).finish();
  EXPECT_EQ(result.status(), "exact");
  EXPECT_EQ(test::number(result, "objective"), 3);
  // Table 2 has x1 x4 too, and the printed generator misses the last.
  EXPECT_THAT(texts_of(result), ElementsAre("x1 x2", "x1 x3", "x2 x3 x4"));
  EXPECT_THAT(test::listed(result, "objectives"), ElementsAre(3, 4, 9));
  EXPECT_THAT(primes_of(example().text(), "p2"), ElementsAre("x1 x2"));
  EXPECT_THAT(primes_of(example().text(), "p3"), ElementsAre("x1 x2"));
}

TEST(PrimesPaper, TheFirstTwoOrdersOnFourColumns) {
  EXPECT_EQ(pairs_of(0, {1, 2, 3, 4}).size(), 65U);
  const auto pairs = pairs_of(1, {1, 2, 3, 4});
  EXPECT_EQ(pairs.size(), 110U);
  for (unsigned point = 0; point < 16; ++point)
    EXPECT_EQ(pairs.contains({point, 3}) || pairs.contains({3, point}),
              point != 3 && point != 4 && point != 8);
}

TEST(PrimesPaper, TheRankingsOfFourDifferencesGiveEightOrders) {
  EXPECT_THAT(vector_of(2, 0b0101, {2, 1, 4, 3}), ElementsAre(0, 0, 0, 0, 0, 0, 1, 2, 2, 4));
  std::map<std::set<std::pair<unsigned, unsigned>>, std::string> groups;
  Numbers ranking{1, 2, 3, 4};
  do {
    std::string& group = groups[pairs_of(2, ranking)];
    for (const int index : ranking) group += std::to_string(index);
    group += ' ';
  } while (std::ranges::next_permutation(ranking).found);
  Texts found;
  for (const auto& [pairs, group] : groups) {
    const bool is_open = !pairs.contains({3, 8}) && !pairs.contains({8, 3});
    found.push_back(group + "has " + std::to_string(pairs.size()) + (is_open ? " and 0001 beside 1100" : ""));
  }
  EXPECT_THAT(found, UnorderedElementsAreArray({"1234 1243 1324 2134 2143 has 117", "2314 3124 3214 has 117",
                                                "3412 3421 4231 4312 4321 has 118 and 0001 beside 1100",
                                                "2341 2431 3241 has 118 and 0001 beside 1100",
                                                "1342 1423 1432 has 120", "4123 4132 4213 has 120",
                                                "2413 has 120", "3142 has 120"}));
}

TEST(PrimesPaper, TheKeysAgreeWithTheDefinitionsOnSixColumns) {
  EXPECT_LT(pairs_of(1, {1, 2, 3, 4, 5, 6}).size(), pairs_of(2, {4, 1, 6, 2, 5, 3}).size());
}

TEST(PrimesPaper, Traps) {
  EXPECT_THAT(primes_of(Model{{1, 2}, {{{1, 1}, ">=", 0}}}.text()), ElementsAre(""));
  EXPECT_EQ(test::job_of(kind, Model{{1, 2}, {{{1, 1}, ">=", 3}}}.text()).finish().status(), "infeasible");
  // No solution is just before x1 x2 x3, and yet it is not prime.
  EXPECT_THAT(primes_of(Model{{1, 2, 3}, {{{1, -1, 0}, "=", 0}, {{0, 1, 1}, ">=", 1}}}.text()),
              ElementsAre("x1 x2", "x3"));
  // Of two optima that tie, P2 keeps the earlier column.
  EXPECT_THAT(primes_of(Model{{5, 5}, {{{1, 1}, ">=", 1}}}.text(), "p2"), ElementsAre("x1"));
}

TEST(PrimesSearch, AgreesWithBruteForce) {
  Random random(1);
  for (int round = 0; std::cmp_less(round, 400 * test::effort()); ++round) {
    const Model model = random_model(random, random.between(1, 11), static_cast<Shape>(round % 4));
    SCOPED_TRACE(model.text());
    for (int order = 0; order < 3; ++order) {
      const io::Result result =
          test::job_of(kind, model.text(), {{"order", orders[order]}}).finish(1 + round % 3);
      ASSERT_THAT(texts_of(result), UnorderedElementsAreArray(brute_force(model, order))) << orders[order];
    }
  }
}

TEST(PrimesSearch, StopsAndResumesAndListsOnlyPrimes) {
  Model cover = large_model(13);
  cover.rows = {{cover.costs, ">=", 300}};
  for (const Model& model : {large_model(14), cover}) {
    for (int order = 0; order < 3; ++order) {
      const Texts primes = brute_force(model, order);
      const test::SimulatedJob job = test::job_of(kind, model.text(), {{"order", orders[order]}});
      const auto limit = static_cast<std::uint64_t>(test::number(job.finish(), "nodes") / 12) + 1;
      test::MemorySink sink;
      io::Result result;
      int sittings = 0;
      do {
        result = job.sit(
            {.ranks = 1 + sittings % 3, .settings = {.threads = 1, .node_limit = limit}, .slice_nodes = 7},
            sink);
        for (const std::string& prime : texts_of(result))
          ASSERT_NE(std::ranges::find(primes, prime), primes.end());
      } while (result.status() == "stopped" && ++sittings < 1000);
      EXPECT_GT(sittings, 3);
      EXPECT_EQ(texts_of(result), texts_of(job.finish()));
      EXPECT_EQ(texts_of(result).size(), primes.size());
    }
  }
}

TEST(PrimesSearch, CandidatesThatTheSubsetSearchLeavesOpenAreSieved) {
  // Equations of large numbers leave nothing to propagate.
  Random random(3);
  Model model{Numbers(17, 1), {{Numbers(17), "=", 1}}};
  for (int& factor : model.rows[0].factors) factor = random.between(-400, 400);
  const Texts primes = brute_force(model, 0);
  const test::SimulatedJob job = test::job_of(kind, model.text());
  test::MemorySink sink;
  const auto limit = static_cast<std::uint64_t>(test::number(job.finish(), "nodes") * 0.9);
  const io::Result stopped = job.sit({.settings = {.threads = 1, .node_limit = limit}}, sink);
  EXPECT_GT(stopped.at<std::int64_t>("count"), 0);
  EXPECT_GT(stopped.at<std::int64_t>("candidate_count"), 0);
  EXPECT_THAT(texts_of(job.sit({}, sink)), UnorderedElementsAreArray(primes));
}

TEST(PrimesSearch, TransversalsOfManyRowsAndColumns) {
  // All pairs among the first 70 columns, and one of the last three.
  std::string rows = "x71 + x72 + x73 >= 1\n";
  std::string names;
  for (int one = 1; one <= 73; ++one) {
    names += " x" + std::to_string(one);
    for (int other = 1; other < one && one <= 70; ++other)
      rows += "x" + std::to_string(one) + " + x" + std::to_string(other) + " >= 1\n";
  }
  EXPECT_EQ(primes_of("Minimize\n x1\nSubject To\n" + rows + "Binaries\n" + names + "\nEnd\n").size(),
            70U * 3);
}

TEST(PrimesSearch, BestListsTheHeadAndCountsAll) {
  Model cover = large_model(16);
  cover.rows = {{cover.costs, ">=", 400}};
  for (const Model& model : {large_model(15), cover}) {
    Texts all = primes_of(model.text());
    const io::Result best =
        test::job_of(kind, model.text(), {{"best", "7"}, {"deterministic", ""}}).finish(2);
    EXPECT_EQ(best.at<std::int64_t>("count"), std::ssize(all));
    ASSERT_GT(all.size(), 300U);
    all.resize(7);
    EXPECT_EQ(texts_of(best), all);
  }
}

TEST(PrimesSearch, ManyColumnsTakeSeveralWords) {
  // A chain of 75 pairs, of which one must be taken whole.
  std::string costs;
  std::string rows;
  std::string firsts;
  std::string names;
  for (int pair = 1; pair <= 75; ++pair) {
    const std::string a = " a" + std::to_string(pair);
    const std::string b = " b" + std::to_string(pair);
    costs.append(" + " + std::to_string(pair)).append(a).append(" + " + std::to_string(200 - pair)).append(b);
    rows.append(a).append(" -").append(b).append(" = 0\n");
    firsts += " +" + a;
    names += a + b;
  }
  const std::string text =
      "Minimize\n" + costs + "\nSubject To\n" + rows + firsts + " >= 1\nBinaries\n" + names + "\nEnd\n";
  for (const char* order : {"p1", "p2"}) EXPECT_EQ(primes_of(text, order).size(), 75U);
  // The small gaps tie, and the later counts as the greater.
  EXPECT_THAT(primes_of(text, "p3"), ElementsAre("a75 b75"));
}

TEST(PrimesSearch, AListThatIsTooLongWaitsForMemory) {
  test::SimulatedJob job = test::job_of(kind, large_model(14).text());
  const Texts all = texts_of(job.finish());
  test::MemorySink sink;
  job.memory = 1000;
  EXPECT_EQ(job.sit({}, sink).status(), "stopped");
  job.memory = infinity;
  const io::Result result = job.sit({}, sink);
  EXPECT_EQ(result.status(), "exact");
  EXPECT_EQ(texts_of(result), all);
}

std::string lp(const std::string& objective, const std::string& rows,
               const std::string& rest = "Binaries\n a b c") {
  return "Minimize\n " + objective + "\nSubject To\n " + rows + "\n" + rest + "\nEnd\n";
}

TEST(PrimesInput, RowsAreExactAsWritten) {
  EXPECT_THAT(primes_of(lp("a + b + c", "0.1 a + 0.2 b + 0.2999999999 c = 0.3")), ElementsAre("a b"));
  EXPECT_THAT(primes_of(lp("a + b + c", "1e15 a + 1e-15 b + 1e-15 c >= 2e-15")), ElementsAre("a", "b c"));
  const io::Result result = test::job_of(kind, lp("0.1 a + 0.2 b + 1e-30 c + 7", "a + b >= 2")).finish();
  EXPECT_EQ(test::number(result, "objective"), 7.3);
  const std::string costs = "-246913578024690 a + 7 b + 1e-9 c";
  EXPECT_EQ(test::number(test::job_of(kind, lp(costs, "a + b + c >= 3")).finish(), "objective"),
            -246913578024683.0);
}

TEST(PrimesInput, NumbersThatReadingMayRoundGetAWarning) {
  const auto warnings_of = [](const std::string& row) {
    const test::SimulatedJob job = test::job_of(kind, lp("a + b + c", row));
    Texts warnings;
    const io::Warn note = [&](const std::string& warning) { warnings.push_back(warning); };
    std::ignore = load_job(job.kind, {job.input, job.options, note, {}});
    return warnings;
  };
  EXPECT_THAT(warnings_of("sum: 10000000000000001 a + b = 10000000000000002"),
              ElementsAre(HasSubstr("row 'sum'")));
  EXPECT_THAT(warnings_of("1000000000000001 a + b = 1000000000000002"), IsEmpty());
}

TEST(PrimesInput, FixedColumnsKeepTheirValues) {
  const std::string bounds = "Bounds\n a = 1\n b <= 1\n c <= 1.5\n d = 0\n";
  EXPECT_THAT(primes_of(lp("9 a + b + 2 c - d", "a + b + c + d >= 2", bounds + "Generals\n b c")),
              ElementsAre("a b", "a c"));
  EXPECT_THAT(primes_of(lp("a", "a >= 0", "Bounds\n 0.2 <= a <= 0.8\nGenerals\n a")), IsEmpty());
  EXPECT_THAT(primes_of(lp("a", "a >= 1", "Bounds\n a = 1"), "p3"), ElementsAre("a"));
}

TEST(PrimesInput, NamesWithBlanksAreQuoted) {
  LinearModel model;
  model.column_names = {"plain", "two words", "5\""};
  const Texts spellings = spellings_of(model);
  EXPECT_THAT(spellings, ElementsAre("plain", "\"two words\"", "\"5\"\"\""));
  const std::string point = spellings[2] + " " + spellings[1] + " " + spellings[0];
  std::vector<std::string_view> words;
  split_point(point, words);
  EXPECT_THAT(words, ElementsAre(spellings[2], spellings[1], spellings[0]));
}

TEST(PrimesInput, Refusals) {
  const auto refusal = [](const std::string& text) { return test::refusal_of(kind, text); };
  EXPECT_THAT(refusal(lp("a", "a + d >= 1")), HasSubstr("column 'd' is not binary"));
  EXPECT_THAT(refusal(lp("a", "a >= 1", "Bounds\n a <= 2\nGenerals\n a")),
              HasSubstr("column 'a' is not binary"));
  EXPECT_THAT(refusal(lp("a", "wide: 1e19 a + 1e-19 b >= 1")),
              HasSubstr("row 'wide' needs more than 36 digits"));
  EXPECT_THAT(refusal(lp("a + 1e-40 b", "a >= 1")), HasSubstr("the objective needs more than 36 digits"));
  EXPECT_THAT(refusal(lp("a", "c = 1 -> a + b >= 1")), HasSubstr("write them as rows"));
  EXPECT_THAT(test::refusal_of(kind, example().text(), {{"order", "p4"}}), HasSubstr("is p1, p2 or p3"));
}

/// What the checker says if a finished run lists these points.
std::string fault_of(const Model& model, const std::string& order, const Texts& points) {
  const test::SimulatedJob job = test::job_of(kind, model.text(), {{"order", order}});
  io::Result result = job.finish();
  io::Table primes;
  io::Table objectives;
  std::vector<std::string_view> words;
  for (const std::string& point : points) {
    split_point(point, words);
    double cost = 0;
    for (const std::string_view word : words)
      cost += model.costs.at(std::stoi(std::string(word.substr(1))) - 1);
    primes.add("ones", point);
    objectives.add("objective", cost);
  }
  result.set("count", std::ssize(points));
  result.set("primes", primes);
  result.set("objectives", objectives);
  return job.load()->fault_in(result).value_or("");
}

TEST(PrimesChecker, RejectsFalseLists) {
  const Model model = example();
  EXPECT_EQ(fault_of(model, "p1", {"x1 x2", "x1 x3", "x2 x3 x4"}), "");
  EXPECT_THAT(fault_of(model, "p1", {"x1 x2", "x1 x3", "x1 x4", "x2 x3 x4"}),
              HasSubstr("'x1 x4' is no solution"));
  EXPECT_THAT(fault_of(model, "p1", {"x1 x2", "x1 x3"}), HasSubstr("a prime is missing"));
  EXPECT_THAT(fault_of(model, "p1", {"x1 x2", "x1 x2"}), HasSubstr("listed twice"));
  EXPECT_THAT(fault_of(model, "p1", {"x1 x2", "x1 x2 x3"}), HasSubstr("is not prime"));
  EXPECT_THAT(fault_of(model, "p1", {"x1 x3"}), HasSubstr("not that of the first prime"));
  for (const char* order : {"p2", "p3"})
    EXPECT_THAT(fault_of(model, order, {"x1 x2", "x1 x3"}), HasSubstr("another solution comes before it"));
}

TEST(PrimesChecker, ProbesLargeModels) {
  const Model model = large_model(15);
  Texts primes = primes_of(model.text());
  EXPECT_THAT(fault_of(model, "p2", primes), HasSubstr("is not prime"));
  primes.resize(primes.size() * 9 / 10);
  EXPECT_THAT(fault_of(model, "p1", primes), HasSubstr("a prime is missing"));
}

TEST(PrimesChecker, RejectsFalseClaims) {
  const test::SimulatedJob job = test::job_of(kind, example().text());
  const io::Result right = job.finish();
  const auto fault_with = [&](const char* key, const io::Value& value) {
    io::Result result = right;
    result.set(key, value);
    return job.load()->fault_in(result).value_or("");
  };
  EXPECT_THAT(fault_with("count", std::int64_t{4}), HasSubstr("count"));
  EXPECT_THAT(fault_with("status", "infeasible"), HasSubstr("status"));
  EXPECT_THAT(fault_with("bound", 2.0), HasSubstr("bound"));
  EXPECT_THAT(fault_with("solution", io::NamedValues{{"x1", "x3"}, {1, 1}}), HasSubstr("objective 4, not 3"));
  EXPECT_THAT(job.load()->fault_in(test::with_cell(right, "objectives", "objective", 2, 8.0)).value_or(""),
              HasSubstr("objective 9, not 8"));
}

}  // namespace
}  // namespace coppice::primes::trials
