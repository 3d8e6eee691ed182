// Ranges against their definition: inside, enumeration finds nothing better than the solution; just past an
// exact end, it does, or the solution is infeasible.

#include "jobs/mip/model_io.hpp"
#include "tests/jobs/mip/brute_force.hpp"
#include "tests/jobs/sweep/sweeping.hpp"

namespace coppice::test {
namespace {

struct Tally {
  int exact = 0;
  int inner = 0;
  int wide_inner = 0;  ///< ends that are not exact, and not the number itself either
};

class RangeTest {
 public:
  RangeTest(const LinearModel& model, const io::Result& result, Oracle least, Tally& tally)
      : model_(read(lp_text(model))),
        result_(result),
        least_(std::move(least)),
        tally_(tally),
        is_pure_(model.is_integer(0)),
        point_(mip::NameIndex(model_.column_names).point_of(*result.find<io::NamedValues>("solution"))) {}

  void run() {
    const auto number_in = [](const std::string& name) { return std::stoi(name.substr(1)); };
    for_each_row("costs", [&](const io::Table& table, std::size_t at) {
      const int column = number_in(table.at<std::string>("name", at));
      expect_range(table, at, model_.cost[column],
                   [&](LinearModel& moved, double step) { moved.cost[column] += step; });
    });
    for_each_row("rows", [&](const io::Table& table, std::size_t at) {
      const int row = number_in(table.at<std::string>("name", at));
      expect_range(table, at, table.at<double>("rhs", at), [&](LinearModel& moved, double step) {
        moved.row_lower[row] += step;
        moved.row_upper[row] += step;
      });
    });
    for_each_row("entries", [&](const io::Table& table, std::size_t at) {
      const int row = number_in(table.at<std::string>("row", at));
      const int column = number_in(table.at<std::string>("column", at));
      expect_range(table, at, table.at<double>("coefficient", at), [&](LinearModel& moved, double step) {
        std::ranges::find(moved.rows.edit(row), column, &Term::index)->value += step;
      });
    });
    for_each_row("flips", [&](const io::Table& table, std::size_t at) {
      LinearModel flipped = model_;
      const double value = table.at<double>("value", at);
      flipped.add_row(std::array{Term{number_in(table.at<std::string>("name", at)), 1}}, value, value);
      const double least = least_(flipped);
      EXPECT_LE(model_.sign() * table.at<double>("bound", at), least + 1e-5);
      EXPECT_GE(model_.sign() * table.at<double>("objective", at), least - 1e-5);
      EXPECT_TRUE(table.at<std::string>("status", at) == "stopped" ||
                  table.at<double>("bound", at) == table.at<double>("objective", at));
    });
  }

 private:
  using Move = std::function<void(LinearModel&, double)>;

  void for_each_row(const char* key, const std::function<void(const io::Table&, std::size_t)>& visit) const {
    const io::Table& table = *result_.find<io::Table>(key);
    for (std::size_t at = 0; at < table.rows() && !testing::Test::HasFailure(); ++at) {
      SCOPED_TRACE(key + (" " + std::to_string(at)) + "\n" + io::to_csv(table));
      visit(table, at);
    }
  }

  /// By how much the solution misses the optimum after the move; infinity if it is infeasible.
  [[nodiscard]] double loss(const Move& move, double step) const {
    LinearModel moved = model_;
    move(moved, step);
    return is_feasible(moved, point_) ? moved.sign() * moved.cost_of(point_) - least_(moved) : infinity;
  }

  void expect_range(const io::Table& table, std::size_t at, double value, const Move& move) {
    const double nudge = is_pure_ ? 1e-6 : 1e-3;
    const double tolerance = is_pure_ ? 1e-9 : 2e-5;
    for (const auto& [end, way] : {std::pair<std::string, int>("low", -1), {"high", 1}}) {
      const double distance = way * (table.at<double>(end, at) - value);
      const bool is_exact = table.at<bool>(end + "_exact", at);
      ++(is_exact ? tally_.exact : tally_.inner);
      tally_.wide_inner += !is_exact && distance > 0 ? 1 : 0;
      const double inside = std::isinf(distance) ? 1000.25 : std::max(distance - nudge, 0.0);
      for (const double step : {inside, inside / 3})
        EXPECT_LE(loss(move, way * step), tolerance) << end << step;
      if (std::isinf(distance)) continue;
      if (table.at<bool>(end + "_closed", at)) {
        EXPECT_TRUE(!is_pure_ || loss(move, way * distance) <= tolerance) << end;
        EXPECT_TRUE(!is_exact || loss(move, way * (distance + nudge)) > 1e-10) << end;
      } else {
        EXPECT_TRUE(!is_exact || loss(move, way * distance) > 1e-10 ||
                    (!is_pure_ && loss(move, way * (distance + nudge)) > 1e-10))
            << end;
      }
    }
  }

  LinearModel model_;
  const io::Result& result_;
  Oracle least_;
  Tally& tally_;
  bool is_pure_;
  std::vector<double> point_;
};

SimulatedJob job_of(const LinearModel& model, std::map<std::string, std::string> options = {}) {
  return {*find_job_kind("sensitivity"), file_of(lp_text(model)), Options(std::move(options))};
}

Tally expect_like_brute_force(const Recipe& recipe, std::uint64_t cases,
                              const std::map<std::string, std::string>& options = {}) {
  Tally tally;
  cases *= effort();
  for (std::uint64_t seed = 0; seed < cases && !testing::Test::HasFailure(); ++seed) {
    const LinearModel model = random_model(seed, recipe);
    SCOPED_TRACE(lp_text(model));
    const io::Result result = job_of(model, options).finish(seed % 4 == 0 ? 3 : 1);
    EXPECT_EQ(result.status(), least_cost(model) < infinity ? "optimal" : "infeasible");
    if (result.status() == "optimal") RangeTest(model, result, least_cost, tally).run();
  }
  EXPECT_GT(tally.exact, 10 * cases);
  return tally;
}

TEST(Sensitivity, RangesOfIntegerModelsAreExact) {
  EXPECT_EQ(expect_like_brute_force({.points = 150}, 200).inner, 0);
}

TEST(Sensitivity, RangesOfIntegerModelsWithLogicAreExact) {
  EXPECT_EQ(expect_like_brute_force({.logic = true, .points = 100}, 200).inner, 0);
}

TEST(Sensitivity, RangesOfMixedModelsAreExact) {
  EXPECT_EQ(expect_like_brute_force({.continuous = true, .points = 10}, 100).inner, 0);
  EXPECT_EQ(expect_like_brute_force({.continuous = true, .logic = true, .points = 10}, 100).inner, 0);
}

TEST(Sensitivity, TheScreenAloneGivesInnerRanges) {
  for (const char* order : {"1", "12", "4096"}) {
    EXPECT_GT(
        expect_like_brute_force({.points = 150}, 150, {{"exact", "none"}, {"max-group", order}}).wide_inner,
        500);
  }
  EXPECT_GT(
      expect_like_brute_force({.continuous = true, .logic = true, .points = 10}, 150, {{"exact", "none"}})
          .wide_inner,
      20);
}

TEST(Sensitivity, CostRangesEndAtRays) {
  Tally tally;
  for (std::uint64_t seed = 0; seed < 60 && !HasFailure(); ++seed) {
    LinearModel model = random_model(seed, {.continuous = true, .points = 4});
    model.upper[0] = infinity;
    if (seed % 3 == 0) model.lower[1] = -infinity;
    SCOPED_TRACE(lp_text(model));
    const io::Result result = job_of(model, {{"exact", "costs,rows"}}).finish();
    if (result.status() == "optimal") RangeTest(model, result, solved_cost, tally).run();
  }
  EXPECT_GT(tally.exact, 500);
}

TEST(Sensitivity, AStoppedOneHasInnerRangesAndGoesOn) {
  Tally stopped;
  Tally finished;
  for (std::uint64_t seed = 0; seed < 80 && !HasFailure(); ++seed) {
    const LinearModel model = random_model(seed, {.points = 200});
    SCOPED_TRACE(lp_text(model));
    MemorySink sink;
    for (bool is_stopped = true; is_stopped;) {
      const io::Result result =
          job_of(model, {{"max-group", "2"}})
              .sit({.ranks = 2, .settings = {.threads = 1, .node_limit = 6}, .slice_nodes = 2}, sink);
      is_stopped = result.status() == "stopped";
      if (result.find<io::Table>("costs") != nullptr)
        RangeTest(model, result, least_cost, is_stopped ? stopped : finished).run();
    }
  }
  EXPECT_GT(stopped.inner, 100);
  EXPECT_EQ(finished.inner, 0);
}

}  // namespace
}  // namespace coppice::test
