#include <bit>

#include "engine/base/random.hpp"
#include "engine/model/rational.hpp"
#include "tests/jobs/vertices/lists.hpp"

namespace coppice::vertices_test {
namespace {

using Numbers = std::vector<Rational>;

/// Rows b + a x >= 0, of which the first say x >= 0, and limits on sets of them.
struct System {
  struct Limit {
    std::string mark;
    int count = 0;
    unsigned rows = 0;
  };

  int size = 0;
  std::vector<Numbers> rows;
  unsigned equations = 0;
  std::vector<Limit> limits;
  Numbers objective;
};

Rational value_at(const Numbers& row, const Numbers& point) {
  Rational sum = row[0];
  for (std::size_t at = 0; at < point.size(); ++at) sum += row[at + 1] * point[at];
  return sum;
}

std::string joined(const Numbers& numbers) {
  std::string text;
  for (const Rational& number : numbers) text += (text.empty() ? "" : " ") + number.text();
  return text;
}

System random_system(Random& random, int size, int rows, bool is_bounded) {
  System system;
  system.size = size;
  const int reach = random.chance(0.5) ? 2 : 30;
  const auto draw = [&] {
    Numbers row{random.between(-reach / 2, 2 * reach)};
    while (count_of(row) <= size) row.emplace_back(random.between(-reach, reach));
    return row;
  };
  for (int at = 0; at < size; ++at) system.rows.emplace_back(size + 1)[at + 1] = 1;
  if (is_bounded) system.rows.emplace_back(size + 1, -1)[0] = 9;
  for (int left = rows; left > 0; --left) {
    if (random.chance(0.1)) system.equations |= 1U << system.rows.size();
    system.rows.push_back(draw());
  }
  for (int left = random.below(4); left > 0; --left) {
    const unsigned set = random.between(1, (1 << system.rows.size()) - 1);
    const char* mark = std::array{"", "", "", "=", ">="}[random.below(5)];
    system.limits.push_back({mark, random.between(std::popcount(set) / 3, std::popcount(set)), set});
  }
  system.objective = draw();
  return system;
}

std::string text_of(const System& system) {
  std::string text = "linearity " + std::to_string(std::popcount(system.equations));
  std::string matrix;
  for (std::size_t row = 0; row < system.rows.size(); ++row) {
    if ((system.equations >> row & 1) != 0) text += " " + std::to_string(row + 1);
    matrix += joined(system.rows[row]) + "\n";
  }
  return text + "\nbegin\n***** " + std::to_string(system.size + 1) + " integer\n" + matrix +
         "end\nmaximize " + joined(system.objective) + "\n";
}

test::Settings settings_of(const System& system, test::Settings more) {
  Options options(std::move(more));
  for (const auto& [mark, count, rows] : system.limits) {
    std::string text = mark + std::to_string(count) + ":";
    for (int row = 0; row < count_of(system.rows); ++row) {
      if ((rows >> row & 1) != 0) text += (row < system.size ? " x" : " r") + std::to_string(row + 1) + ",";
    }
    options.set({"limit", OptionType::texts, OptionRole::defines_run, ""}, text);
  }
  return options.values();
}

/// The one point at which the chosen rows are 0, if there is one.
std::optional<Numbers> solve(const System& system, unsigned chosen) {
  std::vector<Numbers> rows;
  for (std::size_t row = 0; row < system.rows.size(); ++row) {
    if ((chosen >> row & 1) != 0) rows.push_back(system.rows[row]);
  }
  for (int at = 0; at < system.size; ++at) {
    const auto pivot =
        std::find_if(rows.begin() + at, rows.end(), [&](const Numbers& row) { return row[at + 1] != 0; });
    if (pivot == rows.end()) return {};
    std::swap(rows[at], *pivot);
    for (int other = 0; other < system.size; ++other) {
      const Rational times = other == at ? 0 : -rows[other][at + 1] / rows[at][at + 1];
      for (int column = 0; column <= system.size; ++column) rows[other][column] += times * rows[at][column];
    }
  }
  Numbers point(system.size);
  for (int at = 0; at < system.size; ++at) point[at] = -rows[at][0] / rows[at][at + 1];
  return point;
}

std::vector<Numbers> by_all_bases(const System& system) {
  std::vector<Numbers> points;
  for (unsigned chosen = 0; chosen < 1U << system.rows.size(); ++chosen) {
    const std::optional<Numbers> point =
        std::popcount(chosen) == system.size ? solve(system, chosen) : std::nullopt;
    if (!point ||
        std::ranges::any_of(system.rows, [&](const Numbers& row) { return value_at(row, *point) < 0; }))
      continue;
    unsigned positive = 0;
    for (std::size_t row = 0; row < system.rows.size(); ++row)
      positive |= value_at(system.rows[row], *point).sign() << row;
    const auto is_kept = [&](const System::Limit& limit) {
      const int count = std::popcount(positive & limit.rows);
      return count == limit.count || limit.mark == (count < limit.count ? "" : ">=");
    };
    if ((positive & system.equations) == 0 && std::ranges::all_of(system.limits, is_kept))
      points.push_back(*point);
  }
  return points;
}

Texts texts_of(const std::vector<Numbers>& points) {
  Texts texts;
  for (const Numbers& point : points) texts.insert(joined(point));
  return texts;
}

std::optional<Rational> best_of(const System& system) {
  std::optional<Rational> best;
  for (const Numbers& point : by_all_bases(system))
    best = std::max(best, std::optional(value_at(system.objective, point)));
  return best;
}

TEST(VerticesRandom, ListsAgreeWithAllBases) {
  for (std::uint64_t seed = 0; seed < 600 * test::effort(); ++seed) {
    Random random(seed);
    const int size = random.between(1, 5);
    const System system = random_system(random, size, random.between(1, 5), seed % 2 == 0);
    const auto settings =
        settings_of(system, {{"order", std::array{"auto", "auto", "lex", "random", "input"}[seed % 5]}});
    const io::Result result = seed % 3 == 0 ? shared_job(text_of(system), settings).finish(3)
                                            : answer_to(text_of(system), settings);
    ASSERT_EQ(exact(result), texts_of(by_all_bases(system))) << "seed " << seed;
  }
}

TEST(VerticesRandom, OptimaAgreeWithAllBases) {
  for (std::uint64_t seed = 0; seed < 500 * test::effort(); ++seed) {
    Random random(seed);
    const int size = random.between(2, 5);
    const System system = random_system(random, size, random.between(1, 5), seed % 2 == 0);
    const io::Result result = answer_to(text_of(system), settings_of(system, {{"optimize", "true"}}));
    const auto rays = answer_to(text_of(system), settings_of(system, {})).at<io::Table>("rays");
    bool is_unbounded = false;
    for (std::size_t row = 0; row < rays.rows(); ++row) {
      const io::Table::Vector& ray = rays.at<io::Table::Vector>("values", row);
      is_unbounded |= value_at(system.objective, Numbers(ray.begin(), ray.end())) > system.objective[0];
    }
    const std::optional<Rational> best = best_of(system);
    ASSERT_EQ(result.status(), !best ? "infeasible" : (is_unbounded ? "unbounded" : "optimal"))
        << "seed " << seed;
    if (best && !is_unbounded) {
      ASSERT_EQ(result.at<std::string>("objective_exact"), best->text()) << "seed " << seed;
    }
  }
}

TEST(VerticesRandom, ComplementarityAgreesWithAllBases) {
  for (std::uint64_t seed = 0; seed < 150 * test::effort(); ++seed) {
    Random random(seed);
    const int size = random.between(1, 5);
    System system = random_system(random, size, size, false);
    system.equations = 0;
    system.limits.clear();
    std::string table;
    for (int at = 0; at < size; ++at) {
      system.limits.push_back({"", 1, 1U << at | 1U << (size + at)});
      const Numbers& row = system.rows[size + at];
      table += joined({row.begin() + 1, row.end()}) + " " + row[0].text() + "\n";
    }
    ASSERT_EQ(exact(answer_to(table, {{"lcp", "true"}})), texts_of(by_all_bases(system))) << "seed " << seed;
  }
}

TEST(VerticesRandom, StoppedRunsClaimNoListAndGoOn) {
  int stops = 0;
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    Random random(seed);
    const System system = random_system(random, 5, 5, true);
    const test::SimulatedJob job = shared_job(text_of(system), settings_of(system, {}));
    test::MemorySink sink;
    io::Result result;
    do {
      result = job.sit(
          {.ranks = 1 + stops++ % 3, .settings = {.threads = 1, .node_limit = 3}, .slice_nodes = 2}, sink);
      ASSERT_EQ(result.status() == "stopped", result.find<io::Table>("vertices") == nullptr);
    } while (result.status() == "stopped" && stops < 5000);
    EXPECT_EQ(exact(result), texts_of(by_all_bases(system)));
    EXPECT_EQ(test::number(result, "nodes"), test::number(job.finish(), "nodes"));
  }
  EXPECT_GT(stops, 120);
}

TEST(VerticesRandom, StoppedRunsBracketTheOptimum) {
  int stops = 0;
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    Random random(seed);
    System system = random_system(random, 5, 5, true);
    const std::optional<Rational> best = best_of(system);
    if (!best) continue;
    for (Rational& factor : system.objective) factor = -factor;
    const std::string text = io::replace_all(text_of(system), "maximize", "minimize");
    stops += test::stops_on_the_way(shared_job(text, settings_of(system, {{"optimize", "true"}})),
                                    -static_cast<double>(*best), 1);
  }
  EXPECT_GT(stops, 100);
}

}  // namespace
}  // namespace coppice::vertices_test
