#include <gmock/gmock.h>

#include "jobs/mip/heuristics/heuristics.hpp"
#include "jobs/mip/presolve/presolve.hpp"
#include "jobs/mip/solve_node.hpp"
#include "jobs/mip/structure/symmetry.hpp"
#include "tests/jobs/mip/families.hpp"
#include "tests/jobs/simulated_job.hpp"

namespace coppice::test {
namespace {

using namespace mip;

Switches only(const std::string& list) { return {std::array{list}, std::array<std::string, 1>{"all"}}; }

io::Result solve_with(const LinearModel& model, const std::string& list) {
  const Options options({{"with", list}, {"without", "all"}, {"statistics", "true"}});
  return SimulatedJob{*find_job_kind("solve"), file_of(lp_text(model)), options}.finish();
}

TEST(Plugins, EachAloneKeepsTheOptimumAndCountsItsFinds) {
  std::map<std::string, double> found;
  for (std::uint64_t seed = 0; seed < 400 * effort(); ++seed) {
    const LinearModel model = structured_model(seed);
    const double least = least_cost(model);
    for (const PluginFacts& facts : all_plugins()) {
      if (facts.kind == "heuristic") continue;
      const std::string name(facts.name);
      const io::Result result = solve_with(model, name);
      ASSERT_THAT(number(result, "objective", infinity), testing::DoubleNear(least, 1e-5))
          << name << ", seed " << seed;
      const auto& table = *result.find<io::Table>("plugins");
      ASSERT_EQ(table.rows(), 1);
      found[name] += table.at<double>("found", 0);
    }
  }
  EXPECT_THAT(found, testing::Each(testing::Pair(testing::_, testing::Gt(0))));
}

TEST(Plugins, AnyMixKeepsTheOptimum) {
  for (std::uint64_t seed = 0; seed < 3000 * effort(); ++seed) {
    const LinearModel model = structured_model(seed);
    Random random(seed);
    const double share = random.unit();
    std::string list = "diving";
    for (const PluginFacts& facts : all_plugins())
      list += random.chance(share) ? "," + std::string(facts.name) : "";
    ASSERT_THAT(number(solve_with(model, list), "objective", infinity),
                testing::DoubleNear(least_cost(model), 1e-5))
        << list << ", seed " << seed;
  }
}

TEST(Plugins, AreNamedOneByOneOrByKind) {
  const Switches switches(std::array<std::string, 2>{"odd-holes, mir", "rins"},
                          std::array<std::string, 1>{"separators,heuristics"});
  EXPECT_TRUE(switches[Plugin::odd_holes] && switches[Plugin::mir] && switches[Plugin::rins] &&
              switches[Plugin::probing]);
  EXPECT_FALSE(switches[Plugin::gomory] || switches[Plugin::diving]);
  EXPECT_THAT([] { only("holes"); },
              testing::ThrowsMessage<io::InputError>(testing::HasSubstr("no plug-in 'holes'")));
}

TEST(Presolve, ForAListKeepsEverySolution) {
  for (std::uint64_t seed = 0; seed < 1000 * effort(); ++seed) {
    const LinearModel model = structured_model(seed);
    if (!is_pure(model)) continue;
    Reduced reduced(model);
    Toolbox tools{only("all")};
    std::vector<std::vector<double>> kept;
    if (presolve(reduced, {.all_integer_choices = true}, tools)) {
      LinearModel small;
      static_cast<Milp&>(small) = reduced.model;
      for (const std::vector<double>& point : all_solutions(small))
        kept.push_back(reduced.postsolve.expand(point));
    }
    std::ranges::sort(kept);
    ASSERT_EQ(kept, all_solutions(model)) << seed;
  }
}

TEST(Presolve, RestatedCutsHaveTheSameSlack) {
  for (std::uint64_t seed = 0; seed < 500; ++seed) {
    const LinearModel model = structured_model(seed);
    Reduced reduced(model);
    const Postsolve before = reduced.postsolve;
    if (!presolve(reduced)) continue;
    const Cut cut{{{0, 2}, {1, -3}, {model.column_count() - 1, 1}}, 4};
    std::array restated{cut};
    reduced.postsolve.restate(before, restated);
    const std::vector<double> point(reduced.model.cost.size(), 0.3);
    ASSERT_NEAR(restated[0].upper - dot(restated[0].terms, point),
                cut.upper - dot(cut.terms, reduced.postsolve.expand(point)), 1e-9);
  }
}

TEST(Presolve, SolvesAllComponentsButOne) {
  LinearModel whole;
  double least = 0;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    const LinearModel part = structured_model(seed);
    if (least_cost(part) == infinity) continue;
    least += least_cost(part) - part.offset;
    const int first = whole.column_count();
    for (int column = 0; column < part.column_count(); ++column)
      whole.add_column(part.cost[column], part.lower[column], part.upper[column], part.is_integer(column));
    for (int row = 0; row < part.row_count(); ++row) {
      std::vector<Term> terms(part.rows[row].begin(), part.rows[row].end());
      for (Term& term : terms) term.index += first;
      whole.add_row(terms, part.row_lower[row], part.row_upper[row]);
    }
  }
  const io::Result result = solve_with(whole, "components");
  EXPECT_NEAR(number(result, "objective"), least, 1e-6);
  EXPECT_LT(number(result, "nodes"), 200);
}

TEST(Symmetry, FindsTheStabiliserChainOfAPentagon) {
  Random random(0);
  LinearModel model = with_binaries(5, random, -1, -1);
  for (int rim = 1; rim <= 5; ++rim) add_count(model, {rim, rim % 5 + 1}, -infinity, 1);
  EXPECT_THAT(find_orbit_chain(model), testing::ElementsAre(testing::SizeIs(5), testing::SizeIs(2)));
  model.cost = {-1, -1, -2, -1, -3};
  EXPECT_THAT(find_orbit_chain(model), testing::IsEmpty());
}

/// A root without presolve or cuts.
struct Bench {
  Bench(const LinearModel& model, const std::string& plugins)
      : problem{model, 0, 0},
        strengthened{Reduced(model), model.row_count(), Objective(model), only(plugins)},
        node(problem, strengthened, {}, SolveNode::Publish([](const Knowledge&) {})) {}

  Problem problem;
  Strengthened strengthened;
  SolveNode node;
};

/// Depth first, and with an LP at each node.
void list_leaves(Subproblem& node, std::vector<std::vector<double>>& leaves) {
  Domain& domain = node.domain();
  if (node.solve() != LpStatus::optimal) return;
  std::vector<int> open = node.integers();
  std::erase_if(open, [&](int column) { return domain.is_fixed(column); });
  if (open.empty()) return void(leaves.emplace_back(domain.lowers().begin(), domain.lowers().end()));
  const int column = open[node.random().below(count_of(open))];
  const double split = domain.lower(column);
  for (const Domain::Mark mark = domain.mark(); const bool down : {false, true}) {
    domain.tighten({column, down, down ? split : split + 1});
    list_leaves(node, leaves);
    domain.undo(mark);
  }
}

TEST(Propagators, KeepEverySolutionUnderTheCutoff) {
  Statistics statistics;
  for (std::uint64_t seed = 0; seed < 1200 * effort(); ++seed) {
    const LinearModel model = structured_model(seed);
    if (!is_pure(model)) continue;
    Bench bench(model, "propagators");
    bench.node.tools().switches.is_timed = true;
    const double cutoff = least_cost(model) + static_cast<double>(seed % 7) + 0.01;
    bench.node.keep_to({}, cutoff);
    bench.node.learn_clauses_from_here();
    std::vector<std::vector<double>> wanted = all_solutions(model);
    std::erase_if(wanted, [&](const std::vector<double>& point) { return model.cost_of(point) >= cutoff; });
    // The second pass has the clauses of the first.
    for (int pass = 0; pass < 2 && bench.node.propagate(cutoff); ++pass) {
      std::vector<std::vector<double>> leaves;
      const Domain::Mark root = bench.node.domain().mark();
      list_leaves(bench.node, leaves);
      bench.node.domain().undo(root);
      std::ranges::sort(leaves);
      ASSERT_EQ(leaves, wanted) << seed;
    }
    statistics.merge(bench.node.tools().statistics);
  }
  EXPECT_GT(statistics[Plugin::clauses].found, 100);
  EXPECT_GT(statistics[Plugin::set_propagation].found, 100);
}

TEST(Propagators, SetsDeduceWhatRowsCannot) {
  for (const bool has_sets : {false, true}) {
    Bench bench(three_sets(), has_sets ? "set-propagation" : "clauses");
    bench.node.domain().fix(0, 1);
    ASSERT_TRUE(bench.node.propagate(infinity));
    // With weights of 6 and at least 1, the last set may not take 5.
    EXPECT_EQ(bench.node.domain().upper(6), has_sets ? 0 : 1);
  }
}

TEST(Heuristics, EachFindsSolutionsAndLeavesTheNode) {
  std::map<std::string, int> gains;
  for (std::uint64_t seed = 0; seed < 400 * effort(); ++seed) {
    const LinearModel model = structured_model(seed);
    const double least = least_cost(model);
    std::vector<std::vector<double>> solutions =
        is_pure(model) ? all_solutions(model) : decltype(solutions)();
    for (int number = 0; const PluginFacts& facts : all_plugins()) {
      const auto plugin = static_cast<Plugin>(number++);
      if (facts.kind != "heuristic") continue;
      Bench bench(model, "all");
      SolveNode& node = bench.node;
      if (!solutions.empty() && seed % 3 > 0) node.offer(solutions[seed % solutions.size()]);
      if (node.solve() != LpStatus::optimal || node.fractional().empty()) continue;
      const Domain::Mark mark = node.domain().mark();
      Attempt attempt{.budget = 5000, .fixed_share = 0.3};
      gains[std::string(facts.name)] += run_heuristic(plugin, node, attempt) ? 1 : 0;
      ASSERT_EQ(node.domain().mark(), mark) << facts.name << ", seed " << seed;
      ASSERT_GE(node.best_cost(), least - 1e-6) << facts.name << ", seed " << seed;
      ASSERT_TRUE(!attempt.closes_node || node.best_cost() <= least + 1e-6)
          << facts.name << ", seed " << seed;
      if (plugin == Plugin::state_enumeration) {
        ASSERT_EQ(attempt.closes_node, is_pure(model)) << seed;
      }
    }
  }
  EXPECT_THAT(gains, testing::Each(testing::Pair(testing::_, testing::Gt(5))));
}

TEST(Heuristics, TheSearchOverSetsSolvesTheCardsExamples) {
  for (const auto& [model, optimum] : {std::pair(three_sets(), 15), std::pair(balas_example(), 2)}) {
    Bench bench(model, "set-enumeration,set-propagation");
    ASSERT_EQ(bench.node.solve(), LpStatus::optimal);
    Attempt attempt{.budget = 100};
    run_heuristic(Plugin::set_enumeration, bench.node, attempt);
    EXPECT_TRUE(attempt.closes_node);
    EXPECT_EQ(bench.node.best_cost(), optimum);
  }
}

}  // namespace
}  // namespace coppice::test
