#include <numeric>

#include "jobs/tsp/assignment.hpp"
#include "jobs/tsp/cuts/branch_and_cut.hpp"
#include "jobs/tsp/enumeration.hpp"
#include "jobs/tsp/question.hpp"
#include "tests/jobs/optimum.hpp"

namespace coppice::test {
namespace {

using tsp::Instance;

/// Dynamic programming over sets of cities. Fixed edges are counted, since a tour has each at most once.
double shortest_tour(const Instance& instance) {
  const int size = instance.size;
  if (size == 1) return 0;
  using Value = std::pair<int, double>;  // minus the fixed edges so far, and the length
  const auto step = [&](Value value, int from, int to) {
    const auto count = [&](int a, int b) {
      return static_cast<int>(std::ranges::count(instance.fixed, tsp::Edge{a, b}));
    };
    const double length = value.second + instance.length(from, to);
    return length == infinity ? Value(1, infinity)
                              : Value(value.first - count(from, to) -
                                          (instance.is_symmetric && size > 2 ? count(to, from) : 0),
                                      length);
  };
  std::vector table(std::size_t{1} << size, std::vector(size, Value(1, infinity)));
  table[1][0] = {0, 0};
  for (std::size_t set = 1; set < table.size(); set += 2) {
    for (int last = 0; last < size; ++last) {
      for (int next = 1; next < size && table[set][last].second < infinity; ++next) {
        if (((set >> next) & 1) == 0)
          table[set | (1 << next)][next] =
              std::min(table[set | (1 << next)][next], step(table[set][last], last, next));
      }
    }
  }
  Value best(1, infinity);
  for (int last = 1; last < size; ++last) best = std::min(best, step(table.back()[last], last, 0));
  return -best.first == count_of(instance.fixed) ? best.second : infinity;
}

std::vector<int> in_order(int size) {
  std::vector<int> cities(size);
  std::iota(cities.begin(), cities.end(), 0);
  return cities;
}

/// With ties, negative and real lengths, clusters, and missing and fixed edges.
std::string random_file(Random& random, int size, bool is_symmetric, bool has_traps = true) {
  const int style = random.below(5);
  std::vector<Point> points(size);
  for (Point& point : points)
    point = {random.below(30) + 100.0 * random.below(style == 4 ? 3 : 1), 1.0 * random.below(30)};
  std::vector lengths(size, std::vector<double>(size));
  std::string text = std::string("TYPE: ") + (is_symmetric ? "TSP" : "ATSP") +
                     "\nDIMENSION: " + std::to_string(size) +
                     "\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n";
  for (int from = 0; from < size; ++from) {
    for (int to = 0; to < size; ++to) {
      const double apart = std::sqrt(squared_distance(points[from], points[to]));
      const std::array choices{1.0 * random.below(4), 1.0 * random.between(-50, 50), apart + random.unit(),
                               std::round(apart), std::round(apart) + random.below(3)};
      lengths[from][to] = is_symmetric && to < from ? lengths[to][from] : choices[style];
      text += io::format_number(lengths[from][to]) + (to + 1 < size ? " " : "\n");
    }
  }
  if (has_traps && size > 3 && random.chance(0.3))
    text += "FIXED_EDGES_SECTION\n1 3\n" + std::string(random.chance(0.5) ? "3 4\n" : "2 4\n") + "-1\n";
  if (has_traps && size > 2 && random.chance(0.3)) {
    text += "EDGE_DATA_SECTION\n";
    for (int edge = 0; edge < (is_symmetric ? 3 : 5) * size; ++edge)
      text.append(std::to_string(random.between(1, size)))
          .append(" ")
          .append(std::to_string(random.between(1, size)))
          .append("\n");
  }
  return text;
}

Instance instance_of(const std::string& text) {
  return tsp::read_question({"input", text}, {}, [](const std::string&) {}).instance;
}

double by_cuts(const Instance& instance, int ranks = 1) {
  return best_alone(start_tree(tsp::BranchAndCut{{instance}, in_order(instance.size)}, {}), ranks).cost;
}

TEST(Tsp, EachSearchAloneAgreesWithDynamicProgramming) {
  int infeasible = 0;
  for (std::uint64_t seed = 0; seed < 400 * effort(); ++seed) {
    Random random(seed);
    const std::string text = random_file(random, random.between(4, 12), seed % 2 == 0);
    SCOPED_TRACE(text);
    const Instance instance = instance_of(text);
    const double shortest = shortest_tour(instance);
    const int ranks = random.between(1, 3);
    infeasible += shortest == infinity ? 1 : 0;
    EXPECT_COST(by_cuts(instance, ranks), shortest);
    if (instance.is_symmetric) {
      EXPECT_COST(best_alone(start_tree(tsp::Enumeration{{instance}}, {}), ranks).cost, shortest);
    }
    if (instance.is_symmetric && (instance.size > 9 || !instance.fixed.empty())) continue;
    for (const tsp::Rule rule : {tsp::Rule::arcs, tsp::Rule::binary, tsp::Rule::cities})
      EXPECT_COST(best_alone(start_tree(tsp::Assignment{{instance}, rule}, {}), ranks).cost, shortest);
  }
  EXPECT_GT(infeasible, 5);
}

TEST(Tsp, TheJobAgreesWithDynamicProgramming) {
  for (std::uint64_t seed = 0; seed < 300 * effort(); ++seed) {
    Random random(seed + 1'000'000);
    const std::string text = random_file(random, random.between(1, 11), seed % 2 == 0);
    SCOPED_TRACE(text);
    const double shortest = shortest_tour(instance_of(text));
    for (const char* method : {"auto", "cuts"})
      EXPECT_COST(optimum_of("tsp", text, {{"method", method}}, random.between(1, 3)), shortest);
  }
}

TEST(Tsp, HugeLengthsDoNotSpoilShortTours) {
  for (std::uint64_t seed = 0; seed < 200 * effort(); ++seed) {
    Random random(seed);
    const int size = random.between(5, 12);
    std::string text = "from,to,length\n";
    for (int from = 0; from < size; ++from) {
      for (int to = seed % 2 == 0 ? from + 1 : 0; to < size; ++to)
        text.append(std::to_string(from))
            .append(",")
            .append(std::to_string(to))
            .append(random.chance(0.5) ? ",1e15" : ",1." + std::to_string(random.between(10, 30)))
            .append("\n");
    }
    const Instance instance = instance_of(text);
    const double shortest = shortest_tour(instance);
    EXPECT_COST(by_cuts(instance), shortest) << text;
    EXPECT_COST(optimum_of("tsp", text), shortest) << text;
  }
}

/// These are large enough for combs and pricing.
TEST(Tsp, CutsAgreeWithTheSearchesThatUseNoLp) {
  for (std::uint64_t seed = 0; seed < 60 * effort(); ++seed) {
    Random random(seed);
    const bool is_symmetric = seed % 3 != 0;
    const std::string text = random_file(
        random, is_symmetric ? random.between(20, 32) : random.between(13, 15), is_symmetric, false);
    SCOPED_TRACE(text);
    const double shortest = optimum_of("tsp", text, {{"method", is_symmetric ? "one-tree" : "assignment"}});
    EXPECT_COST(by_cuts(instance_of(text), 2), shortest);
  }
}

/// Tutte's graph has no Hamiltonian cycle, but the subtour LP does not see that.
std::string tutte_graph(bool has_other_edges) {
  std::string text = io::decode_text(io::read_file(TEST_DATA "/tutte.tsp")).content;
  if (has_other_edges) return text;
  const Instance instance = instance_of(text);
  text = "from,to,distance\n";
  for (int from = 0; from < instance.size; ++from) {
    for (int to = 0; to < from; ++to) {
      if (instance.length(from, to) == 0)
        text.append(std::to_string(from)).append(",").append(std::to_string(to)).append(",0\n");
    }
  }
  return text;
}

TEST(Tsp, TheKnownAnswersHold) {
  const std::string triangles = ",2,2,1,9,9\n2,,2,9,1,9\n2,2,,9,9,1\n1,9,9,,2,2\n9,1,9,2,,2\n9,9,1,2,2,\n";
  for (const char* method : {"auto", "one-tree", "cuts"}) {
    EXPECT_EQ(optimum_of("tsp", triangles, {{"method", method}}), 10);
    EXPECT_EQ(optimum_of("tsp", tutte_graph(true), {{"method", method}}), 1);
    EXPECT_EQ(optimum_of("tsp", tutte_graph(false), {{"method", method}}), infinity);
  }
  const std::string one_way =
      "-,18,5,13,2,8\n13,-,18,11,18,17\n1,11,-,19,7,14\n5,7,5,-,13,18\n15,14,18,11,-,2\n6,20,19,19,10,-\n";
  for (const char* rule : {"arcs", "binary", "cities"}) {
    const io::Result result =
        job_of("tsp", one_way, {{"method", "assignment"}, {"branching", rule}}).finish();
    EXPECT_EQ(number(result, "objective"), 41);
    EXPECT_EQ(listed(result, "tour"), (std::vector<double>{1, 5, 6, 2, 4, 3}));
  }
}

TEST(Tsp, AStoppedSearchBracketsTheOptimumAndGoesOn) {
  for (const char* method : {"one-tree", "cuts"})
    EXPECT_GT(stops_on_the_way(job_of("tsp", tutte_graph(true), {{"method", method}}), 1, 2), 1) << method;
  Random random(4);
  int stops = 0;
  for (int round = 0; round < 10; ++round) {
    const std::string text = random_file(random, 12, false, false);
    stops += stops_on_the_way(job_of("tsp", text, {{"method", "assignment"}}),
                              shortest_tour(instance_of(text)), 2);
  }
  EXPECT_GT(stops, 10);
}

TEST(Tsp, TheHeuristicMethodClaimsNoMoreThanItProves) {
  const io::Result result = job_of("tsp", tutte_graph(true), {{"method", "heuristic"}}).finish();
  EXPECT_EQ(result.status(), "estimate");
  EXPECT_EQ(number(result, "bound"), 0);
}

TEST(Tsp, TheCheckerRefusesWrongAnswers) {
  const SimulatedJob job = job_of("tsp",
                                  "DIMENSION: 4\nEDGE_WEIGHT_TYPE: MAN_2D\nFIXED_EDGES_SECTION\n1 "
                                  "2\n-1\nNODE_COORD_SECTION\n1 0 0\n2 0 1\n3 1 1\n4 1 0\n");
  io::Result result = job.finish();
  const auto fault = [&](const io::Result& changed) { return job.load()->fault_in(changed).value_or(""); };
  EXPECT_THAT(fault(with_cell(result, "tour", "city", 1, 3.0)), testing::HasSubstr("twice"));
  EXPECT_THAT(fault(with_cell(result, "tour", "city", 1, 7.0)), testing::HasSubstr("has no city '7'"));
  EXPECT_THAT(fault(with_cell(with_cell(result, "tour", "city", 1, 3.0), "tour", "city", 2, 2.0)),
              testing::HasSubstr("fixed edge"));
  result.set("bound", 3.0);
  EXPECT_THAT(fault(result), testing::HasSubstr("a gap is left"));
  result.set("objective", 3.0);
  EXPECT_THAT(fault(result), testing::HasSubstr("costs 4, not 3"));
}

}  // namespace
}  // namespace coppice::test
