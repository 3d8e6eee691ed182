#include <numeric>

#include "engine/relax/lp.hpp"
#include "jobs/location/ascent.hpp"
#include "jobs/location/benders.hpp"
#include "jobs/location/dantzig_wolfe.hpp"
#include "jobs/location/heuristics.hpp"
#include "jobs/location/search.hpp"
#include "tests/jobs/optimum.hpp"

namespace coppice::test {
namespace {

using location::Instance;
using testing::HasSubstr;
using Rows = std::vector<std::vector<double>>;

const std::function<bool()> never = [] { return false; };

Instance instance_of(const std::vector<double>& opening, const Rows& rows, int most_open = 0) {
  Instance instance;
  instance.sites = count_of(rows);
  instance.customers = count_of(rows.front());
  instance.most_open = most_open > 0 ? most_open : instance.sites;
  instance.opening = opening;
  for (const std::vector<double>& row : rows)
    instance.matrix.insert(instance.matrix.end(), row.begin(), row.end());
  instance.finish();
  return instance;
}

SimulatedJob job_for(const Instance& instance, Settings settings = {}) {
  std::string text = "site,opening cost";
  for (int customer = 0; customer < instance.customers; ++customer) text += ",c" + std::to_string(customer);
  for (int site = 0; site < instance.sites; ++site) {
    text.append("\n")
        .append(std::to_string(site + 1))
        .append(",")
        .append(io::format_number(instance.opening[site]));
    for (int customer = 0; customer < instance.customers; ++customer)
      text += "," + io::format_number(instance.cost(site, customer));
  }
  settings["max-sites"] = std::to_string(instance.most_open);
  return job_of("locate", text, settings);
}

double cheapest_choice(const Instance& instance) {
  double least = infinity;
  for (unsigned set = 1; set < 1U << instance.sites; ++set) {
    if (std::popcount(set) > instance.most_open) continue;
    std::vector<double> paid(instance.customers, infinity);
    double cost = 0;
    for (int site = 0; site < instance.sites; ++site) {
      if (((set >> site) & 1) == 0) continue;
      cost += instance.opening[site];
      for (int customer = 0; customer < instance.customers; ++customer)
        paid[customer] = std::min(paid[customer], instance.cost(site, customer));
    }
    least = std::min(least, std::accumulate(paid.begin(), paid.end(), cost));
  }
  return least;
}

/// Of the strong formulation, written out.
double relaxed_cost(const Instance& instance) {
  Milp model;
  std::vector<Term> sites;
  sites.reserve(instance.sites);
  for (const double cost : instance.opening) sites.push_back({model.add_column(cost, 0, 1, false), 1});
  model.add_row(sites, 1, instance.most_open);
  for (int customer = 0; customer < instance.customers; ++customer) {
    std::vector<Term> shares;
    for (int site = 0; site < instance.sites; ++site) {
      shares.push_back({model.add_column(instance.cost(site, customer), 0, 1, false), 1});
      model.add_row(std::array{shares.back(), Term{site, -1}}, -infinity, 0);
    }
    model.add_row(shares, 1, 1);
  }
  Lp lp(model);
  EXPECT_EQ(lp.solve(), LpStatus::optimal);
  return lp.objective();
}

/// With ties, real and negative costs, barred pairs, and limits on the sites.
Instance random_instance(Random& random, int sites, int customers, bool may_bar = true) {
  const int style = random.below(may_bar ? 5 : 4);
  std::vector<double> opening(sites);
  Rows rows(sites, std::vector<double>(customers));
  const int dearest = random.chance(0.2) ? 1 : random.between(5, 150);
  for (double& cost : opening)
    cost = random.below(dearest) + (style == 1 ? -5 : (style == 2 ? random.unit() : 0));
  for (std::vector<double>& row : rows) {
    for (double& cost : row)
      cost = std::array{10.0 * random.below(4), 1.0 * random.between(-40, 40), 80 * random.unit(),
                        random.below(8000) / 100.0, random.chance(0.6) ? infinity : random.below(4)}[style];
  }
  return instance_of(opening, rows, random.chance(0.5) ? random.between(1, sites) : sites);
}

TEST(Locate, EachSearchAloneAgreesWithEnumeration) {
  int infeasible = 0;
  for (std::uint64_t seed = 0; seed < 500 * effort(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Instance instance = random_instance(random, random.between(1, 12), random.between(1, 35));
    const double least = cheapest_choice(instance);
    infeasible += least == infinity ? 1 : 0;
    const location::Branch root = location::whole_problem(location::Costs(instance));
    const int ranks = random.between(1, 3);
    for (const location::Rule rule : {location::Rule::share, location::Rule::first, location::Rule::slack})
      EXPECT_COST(best_alone(start_tree(location::Search{{instance}, rule}, root), ranks).cost, least);
    EXPECT_COST(best_alone(start_tree(location::Benders{{instance}}, {root}), ranks).cost, least);
    for (const char* method : {"auto", "ascent", "benders"})
      EXPECT_COST(number(job_for(instance, {{"method", method}}).finish(ranks), "objective", infinity),
                  least);
  }
  EXPECT_GT(infeasible, 5);
}

/// What a bound fixes, no solution under the cutoff may contradict.
TEST(Locate, FixingKeepsEverySolutionUnderTheCutoff) {
  int fixed = 0;
  for (std::uint64_t seed = 0; seed < 300 * effort(); ++seed) {
    Random random(seed);
    const Instance instance = random_instance(random, 8, 12, false);
    const location::Costs costs(instance);
    location::Branch branch = location::whole_problem(costs);
    branch.fewest = random.between(1, instance.most_open);
    branch.prices = location::greedy(costs, never).prices;
    const location::Branch before = branch;
    const location::Lagrangian lagrangian(costs, branch);
    const double cutoff = lagrangian.bound() + 1 + random.below(100);
    fixed += lagrangian.fix(branch, cutoff);
    for (unsigned set = 1; set < 256; ++set) {
      std::vector<int> open;
      bool obeys = std::popcount(set) >= branch.fewest && std::popcount(set) <= branch.most;
      for (int site = 0; site < 8; ++site) {
        const bool is_open = ((set >> site) & 1) != 0;
        if (is_open) open.push_back(site);
        obeys = obeys && branch.states[site] != (is_open ? location::State::closed : location::State::open);
      }
      if (count_of(open) < before.fewest || count_of(open) > before.most) continue;
      ASSERT_GE(costs.total(open), (obeys ? lagrangian.bound() : cutoff) - 1e-9) << seed;
    }
  }
  EXPECT_GT(fixed, 100);
}

TEST(Locate, TheBoundsOfTheDecompositionAndOfGreedyKeepTheirPromises) {
  for (std::uint64_t seed = 0; seed < 150 * effort(); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const int sites = random.between(5, 12);
    const Instance instance = random_instance(random, sites, random.between(10, 30), false);
    const double relaxed = relaxed_cost(instance);
    const location::Costs costs(instance);
    const Best decomposed =
        best_alone(start_tree(location::DantzigWolfe{{instance}}, {location::greedy(costs, never).prices}));
    if (decomposed.floor < infinity) {
      EXPECT_NEAR(decomposed.floor, relaxed, 1e-6 * (1 + std::abs(relaxed)));
    }
    const double bound = number(job_for(instance, {{"method", "dantzig-wolfe"}}).finish(), "bound");
    EXPECT_GE(bound, relaxed - 1e-6 * (1 + std::abs(relaxed)));
    EXPECT_LE(bound, cheapest_choice(instance) + 1e-9);
    const io::Result quick = job_for(instance, {{"method", "heuristic"}}).finish();
    EXPECT_LE(number(quick, "greedy_bound"), relaxed + 1e-7);
    EXPECT_LE(number(quick, "objective"), number(quick, "greedy_objective") + 1e-9);
    EXPECT_LE(number(quick, "greedy_ratio", 0), number(quick, "greedy_guarantee") + 1e-9);
  }
}

double ascent_bound(const Instance& instance, std::vector<double>* prices = nullptr,
                    std::vector<double>* slacks = nullptr) {
  const location::Costs costs(instance);
  location::Ranking ranking(costs);
  const location::Branch root = location::whole_problem(costs);
  const location::Ascent ascent(costs, ranking, root, never);
  for (int customer = 0; prices != nullptr && customer < instance.customers; ++customer)
    prices->push_back(ascent.prices()[customer] + costs.cheapest()[customer]);
  if (slacks != nullptr) *slacks = ascent.slacks();
  return std::accumulate(ascent.prices().begin(), ascent.prices().end(), costs.offset());
}

TEST(Locate, BildeAndKrarupsExamplesHold) {
  const Instance table =
      instance_of({6, 6, 7, 3, 5}, {{2, 10, 9, 8}, {8, 7, 9, 2}, {9, 7, 6, 2}, {7, 10, 7, 5}, {1, 9, 15, 4}});
  std::vector<double> prices;
  std::vector<double> slacks;
  EXPECT_EQ(ascent_bound(table, &prices, &slacks), 28);
  EXPECT_EQ(prices, (std::vector<double>{6, 9, 9, 4}));
  EXPECT_EQ(slacks, (std::vector<double>{2, 2, 0, 1, 0}));
  EXPECT_EQ(listed(job_for(table).finish(), "open"), (std::vector<double>{3, 5}));

  const Instance short_of_the_lp = instance_of({3, 5, 4}, {{0, 5, 3}, {3, 1, 4}, {0, 2, 5}});
  EXPECT_EQ(ascent_bound(short_of_the_lp), 10);
  EXPECT_EQ(number(job_for(short_of_the_lp, {{"method", "ascent"}}).finish(), "objective"), 11);
}

TEST(Locate, GuignardAndSpielbergsExamplesHold) {
  const Instance fractional = instance_of({1, 1, 1}, {{1, 1, 10}, {1, 10, 1}, {10, 1, 1}});
  EXPECT_EQ(ascent_bound(fractional), 4);
  const Rows rows{{3, 2, 4, 2, 20, 5},
                  {infinity, 1, 3, infinity, 1, infinity},
                  {1, infinity, 1, infinity, 2, 2},
                  {8, 5, 5, 1, 3, 4}};
  for (const char* method : {"auto", "ascent", "benders"}) {
    EXPECT_EQ(number(job_for(fractional, {{"method", method}}).finish(), "objective"), 5);
    const io::Result result = job_for(instance_of({5, 10, 10, 10}, rows), {{"method", method}}).finish();
    EXPECT_EQ(number(result, "objective"), 25);
    EXPECT_EQ(listed(result, "open"), (std::vector<double>{1, 3}));
    EXPECT_EQ(
        number(job_for(instance_of({1e4, 1e4, 1e4, 1e4}, rows), {{"method", method}}).finish(), "objective"),
        10'026);
    // The printed gain rule would close the third site.
    EXPECT_EQ(listed(job_for(instance_of({4, 4, 3}, {{6}, {5}, {5}}), {{"method", method}}).finish(), "open"),
              std::vector<double>{3});
  }
}

/// The paper maximises, so its numbers are negated.
TEST(Locate, CornuejolsFisherAndNemhausersExamplesHold) {
  const io::Result example =
      job_for(instance_of({0, 0, 0, 0},
                          {{0, -7, -7, -10}, {-11, 0, -3, -9}, {-6, -8, 0, -4}, {-9, -2, -3, 0}}, 2),
              {{"method", "heuristic"}})
          .finish();
  EXPECT_EQ(number(example, "greedy_objective"), -35);
  EXPECT_EQ(number(example, "greedy_bound"), -36);
  EXPECT_EQ(listed(example, "open"), (std::vector<double>{1, 2}));

  // Theorem 7: no swap mends the greedy choice, which misses by all that the guarantee allows.
  for (const auto& [most, reached, best] : {std::tuple(2, 6, 8), std::tuple(3, 57, 81),
                                            std::tuple(4, 700, 1024), std::tuple(5, 10'505, 15'625)}) {
    Rows rows(2 * most, std::vector<double>(most * most));
    for (int block = 0; block < most; ++block) {
      for (int at = 0; at < most; ++at) {
        rows[block][block * most + at] = -std::pow(most - 1, block) * std::pow(most, most - 1 - block);
        rows[most + at][block * most + at] = -std::pow(most, most - 1);
      }
    }
    const Instance worst = instance_of(std::vector<double>(2 * most), rows, most);
    const io::Result quick = job_for(worst, {{"method", "heuristic"}}).finish();
    EXPECT_EQ(number(quick, "greedy_objective"), -reached);
    EXPECT_EQ(number(job_for(worst).finish(), "objective"), -best);
    EXPECT_NEAR(1 - 1.0 * reached / best, number(quick, "greedy_guarantee"), 1e-12);
  }
}

TEST(Locate, AStoppedSearchBracketsTheOptimumAndGoesOn) {
  Random random(1);
  Rows rows(16, std::vector<double>(60));
  for (std::vector<double>& row : rows) std::ranges::generate(row, [&] { return random.below(1000); });
  const Instance instance = instance_of(std::vector<double>(16, 2000), rows);
  for (const char* method : {"volume", "ascent", "benders"})
    EXPECT_GT(stops_on_the_way(job_for(instance, {{"method", method}}), cheapest_choice(instance), 2), 1)
        << method;
}

/// With so many, volume steps walk the rankings, and Benders decomposition takes over.
TEST(Locate, ManyOpenSitesKeepTheirOptimum) {
  Random random(2);
  Rows rows(200, std::vector<double>(200));
  for (std::vector<double>& row : rows) std::ranges::generate(row, [&] { return random.below(1000); });
  const Instance instance = instance_of(std::vector<double>(200), rows, 80);
  const double least = best_alone(start_tree(location::Benders{{instance}},
                                             {location::whole_problem(location::Costs(instance))}))
                           .cost;
  EXPECT_EQ(number(job_for(instance).finish(), "objective"), least);
}

/// Volume steps alone would branch on these ties without end. A row of places is best cut into runs of equal
/// length.
TEST(Locate, TiesAndCopiesOfSitesAreNoObstacle) {
  std::string text = "x,y\n";
  for (int place = 0; place < 220; ++place) text.append(std::to_string(place / 2 * 50)).append(",0\n");
  const io::Result result = job_of("locate", text, {{"medians", "17"}}).finish();
  EXPECT_EQ(number(result, "objective"), 2 * 50 * (9 * 9 + 8 * 12));
  EXPECT_LT(number(result, "nodes"), 1000);
}

TEST(Locate, HugeCostsDoNotSpoilSmallOptima) {
  for (std::uint64_t seed = 0; seed < 300 * effort(); ++seed) {
    Random random(seed);
    const double huge = seed % 2 == 0 ? 1e15 : 1e11;
    Rows rows(random.between(3, 9), std::vector<double>(random.between(2, 12)));
    std::vector<double> opening(rows.size());
    std::ranges::generate(opening, [&] { return random.between(100, 130) / 100.0; });
    for (std::vector<double>& row : rows)
      std::ranges::generate(row,
                            [&] { return random.chance(0.6) ? huge : random.between(100, 130) / 100.0; });
    const Instance instance = instance_of(opening, rows, random.between(2, count_of(rows)));
    const double least = cheapest_choice(instance);
    for (const char* method : {"auto", "ascent", "benders"})
      EXPECT_COST(number(job_for(instance, {{"method", method}}).finish(), "objective"), least)
          << seed << method;
    EXPECT_LE(number(job_for(instance, {{"method", "heuristic"}}).finish(), "bound"), least * (1 + 1e-9))
        << seed;
  }
}

TEST(LocateReader, DistancesAmongPlacesMayHaveOneDirection) {
  for (const char* text : {",W,X,Y,Z\nW,0,5,9,4\nX,5,0,3,8\nY,9,3,0,2\nZ,4,8,2,0\n",
                           ",A,B,C,D\nA,,5,9,4\nB,,,3,8\nC,,,,2\nD,,,,\n",
                           "from,to,km\nA,B,5\nA,C,9\nA,D,4\nB,C,3\nB,D,8\nC,D,2\n"})
    EXPECT_EQ(optimum_of("locate", text, {{"medians", "1"}}), 14) << text;
  EXPECT_EQ(optimum_of("locate", ",A,B,C,opening cost,demand\nA,,5,9,1,1\nB,5,,3,9,2\nC,9,3,,1,1\n"), 8);
  EXPECT_EQ(
      listed<std::string>(
          job_of("locate", "customer,S1,S2\na,1,2\nb,5,1\nc,1,1\n", {{"medians", "1"}}).finish(), "open"),
      std::vector<std::string>{"S2"});
}

TEST(LocateReader, EveryFormatGivesTheSameAnswer) {
  for (const char* text : {
           " 2 3\n 50 4.\n capacity 5\n 9 1 6\n 9\n 7 2\n 9 3 3\n",
           "FILE: a\n2 3 0\n1 4 1 7 3\n2 5 6 2 3\n",
           "site,fixed cost,a,b,c\n1,4,1,7,3\n2,5,6,2,3\n",
           "Site ID,a,b,c,capacity,fixed costs\n1,1,7,3,99,4\n2,6,2,3,99,5\n",
           "site,customer,cost,demand,opening "
           "cost\n1,a,1,1,4\n1,b,3.5,2,\n1,c,1,3,\n2,a,6,,5\n2,b,1,,\n2,c,1,,\n",
           "customer;1;2\nopening cost;4;5\na;1;6\nb;7;2\nc;3;3\n",
           "customer,demand,1,2\na,1,1,6\nb,2,3.5,1\nc,3,1,1\nopening cost,,4,5\n",
       }) {
    const io::Result result = job_of("locate", text).finish();
    EXPECT_EQ(number(result, "objective"), 15) << text;
  }
  const std::string places = "name,x,y,opening cost,demand\nwest,0,0,10,\neast,8,0,1,\na,0,3,,2\nb,8,6,,1\n";
  EXPECT_EQ(optimum_of("locate", places), 23);
  EXPECT_EQ(optimum_of("locate", places, {{"medians", "1"}}), 16);
  EXPECT_EQ(optimum_of("locate", places, {{"opening-cost", "5"}}), 21);
  EXPECT_EQ(optimum_of("locate", "site,customer,cost\nA,u,1\nA,v,1\nB,w,1\n", {{"max-sites", "1"}}),
            infinity);
}

TEST(LocateReader, TheLastLengthOfAnEdgeCountsAndAllMediansOpen) {
  const std::string path = "3 3 1\n1 2 1\n2 3 4\n2 1 9\n";
  EXPECT_EQ(optimum_of("locate", path), 13);
  EXPECT_EQ(listed(job_of("locate", "3 2 3\n1 2 0\n2 3 0\n").finish(), "open").size(), 3);
}

TEST(Locate, MediansThatAreAddedToAnUnfinishedChoiceLowerItsCost) {
  const std::unique_ptr<Job> job = job_of("locate", "3 2 2\n1 2 5\n2 3 7\n").load();
  const SearchState interrupted{.spec = {}, .findings = {{}, encode(Best{12, {1}}), 0}};
  const io::Result result = job->report({&interrupted, 1});
  EXPECT_EQ(number(result, "objective"), 7);
  EXPECT_EQ(job->fault_in(result), std::nullopt);
}

TEST(LocateReader, BadInputIsRefusedWithItsLine) {
  for (const auto& [text, message] : Settings{
           {"hello", "line 1: this is no OR-Library"},
           {"2 2\n1 1\n1 1\n1 1 1\n1 1\n", "line 5: the file ends where a cost of service should be"},
           {"FILE: a\n2 1 0\n1 1 1\n3 1 1\n", "line 4: expected the number of the next site"},
           {"3 1 1\n1 4 2\n", "line 2: expected a node from 1 to 3"},
           {"x,y\n1,2\n", "has no opening costs"},
           {"x,y,cost,demand\n1,2,3,-1\n", "line 2: a demand cannot be negative"},
           {"site,opening,a\nA,,1\nB,1,2\n", "'A' needs an opening cost"},
       }) {
    EXPECT_THAT(refusal_of("locate", text), HasSubstr(message));
  }
}

TEST(Locate, TheCheckerRefusesWrongAnswers) {
  const SimulatedJob job =
      job_for(instance_of({1, 1, 9}, {{1, 5}, {5, 1}, {0, 0}}), {{"method", "heuristic"}});
  io::Result result = job.finish();
  const auto fault = [&](const io::Result& changed) { return job.load()->fault_in(changed).value_or(""); };
  EXPECT_THAT(fault(with_cell(result, "assignments", "site", 0, 3.0)), HasSubstr("no open site"));
  EXPECT_THAT(fault(with_cell(result, "assignments", "cost", 0, 0.0)), HasSubstr("is wrong"));
  EXPECT_THAT(fault(with_cell(result, "open", "site", 0, 2.0)), HasSubstr("twice"));
  result.set("greedy_bound", 4.5);
  EXPECT_THAT(fault(result), HasSubstr("the prices prove"));
}

}  // namespace
}  // namespace coppice::test
