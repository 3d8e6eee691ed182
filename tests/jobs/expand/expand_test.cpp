#include <fmt/format.h>

#include "engine/base/random.hpp"
#include "jobs/expand/climb.hpp"
#include "jobs/expand/question.hpp"
#include "jobs/expand/search.hpp"
#include "tests/jobs/optimum.hpp"

namespace coppice::expand {
namespace {

using namespace coppice::test;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

const std::string heading = "from,to,cost,capacity,price,demand\n";
const std::string old_links = "1,2,6,20,,\n2,3,6,20,,\n3,4,6,20,,\n";
const std::array<std::string, 3> new_links{"1,3,4,5,6,\n", "2,4,5,4,5,\n", "1,4,7,6,7,\n"};
const std::string trips = "1,4,,,,6\n1,3,,,,4\n2,4,,,,4\n";
const std::string four_towns = heading + old_links + new_links[0] + new_links[1] + new_links[2] + trips;
const Settings ten{{"budget", "10"}};

Instance instance_of(const std::string& text, const Settings& settings) {
  const io::InputFile file = file_of(text, "input");
  const Options options(settings);
  return read_question({file, options, [](const std::string&) {}, {}}).instance;
}

/// The paper's (1) to (6), with the design's shares as the first columns. It has no path in it.
Milp arc_model(const Instance& instance) {
  Milp model;
  std::vector<Term> prices(instance.candidates);
  std::vector<std::vector<Term>> loads(instance.links.size());
  for (int link = 0; link < instance.candidates; ++link)
    prices[link] = {model.add_column(0, 0, 1, false), instance.links[link].price};
  double total = 0;
  for (const auto [origin, destination, amount] : instance.demands) {
    std::vector<std::vector<Term>> balances(instance.nodes);
    for (int at = 0; at < count_of(loads) * (instance.is_undirected ? 2 : 1); ++at) {
      const Link& link = instance.links[at % loads.size()];
      const int column = model.add_column(link.cost, 0, infinity, false);
      loads[at % loads.size()].push_back({column, 1});
      balances[link.from].push_back({column, at < count_of(loads) ? 1.0 : -1.0});
      balances[link.to].push_back({column, at < count_of(loads) ? -1.0 : 1.0});
    }
    for (int node = 0; node < instance.nodes; ++node) {
      const double supply = node == origin ? amount : (node == destination ? -amount : 0);
      model.add_row(balances[node], supply, supply);
    }
    total += amount;
  }
  for (int link = 0; link < count_of(loads); ++link) {
    const double capacity = std::min(instance.links[link].capacity, total);
    if (link < instance.candidates && capacity > 0) loads[link].push_back({link, -capacity});
    model.add_row(loads[link], -infinity, link < instance.candidates ? 0 : capacity);
  }
  std::erase_if(prices, [](Term term) { return term.value == 0; });
  model.add_row(prices, -infinity, instance.budget);
  return model;
}

/// One LP for each design that the budget allows.
double by_enumeration(const Instance& instance) {
  Lp lp(arc_model(instance));
  double best = infinity;
  for (unsigned design = 0; design < 1U << instance.candidates; ++design) {
    double spent = 0;
    for (int link = 0; link < instance.candidates; ++link) {
      const double built = (design >> link) & 1U;
      spent += built * instance.links[link].price;
      lp.set_bounds(link, built, built);
    }
    if (spent > instance.budget) continue;
    const LpStatus status = lp.solve();
    EXPECT_NE(status, LpStatus::failed);
    if (status == LpStatus::optimal) best = std::min(best, lp.objective());
  }
  return best;
}

struct Case {
  std::string text = heading;
  Settings settings;
};

/// With parallel links, zeros, and rings that are broken or too narrow.
Case random_case(std::uint64_t seed, int nodes, int candidates, int demands) {
  Random random(seed);
  Case made;
  const int widest = random.chance(0.5) ? 6 * demands : 2 * demands;
  const double unlimited = random.chance(0.3) ? 0.9 : 0.1;
  const double unit = random.chance(0.3) ? 0.37 : 1;
  const auto capacity = [&](int least) {
    return random.chance(unlimited) ? "" : std::to_string(random.between(least, widest));
  };
  const auto ends = [&] {
    const int from = random.below(nodes);
    return fmt::format("{},{}", from, (from + random.between(1, nodes - 1)) % nodes);
  };
  for (int node = 0; node < nodes; ++node) {
    const double cost = unit * random.between(5, 20);
    if (random.chance(0.9))
      made.text += fmt::format("{},{},{},{},,\n", node, (node + 1) % nodes, cost, capacity(widest / 2));
  }
  int prices = 0;
  for (int link = 0; link < candidates; ++link) {
    const int price = random.between(0, 20);
    const double cost = unit * random.below(12);
    made.text += ends();
    made.text += fmt::format(",{},{},{},\n", cost, capacity(0), price);
    prices += price;
  }
  for (int demand = 0; demand < demands; ++demand) {
    made.text += ends();
    made.text += fmt::format(",,,,{}\n", unit * random.between(1, 6));
  }
  made.settings["budget"] = std::to_string(random.between(prices / 5, prices / 2));
  if (random.chance(0.5)) made.settings["undirected"] = "true";
  return made;
}

/// Steps a to d of the tandem for a price of the budget, over the paper's own rows.
struct Bounds {
  double flow = 0;
  double tandem = 0;
};

Bounds tandem_at(const Instance& instance, double mu) {
  Milp model = arc_model(instance);
  model.row_upper.back() = infinity;
  model.offset = -mu * instance.budget;
  for (int link = 0; link < instance.candidates; ++link) model.cost[link] = mu * instance.links[link].price;
  Lp lp(model);
  EXPECT_EQ(lp.solve(), LpStatus::optimal);
  Tandem tandem{lp.objective() - model.offset, {}};
  const int first_row = instance.nodes * count_of(instance.demands);
  for (int link = 0; link < instance.candidates; ++link) {
    const auto linking = model.rows[first_row + link].back();
    tandem.profits.push_back(linking.index == link ? lp.duals()[first_row + link] * linking.value : 0);
    tandem.base += (tandem.profits[link] - model.cost[link]) * lp.values()[link];
  }
  const Branch all{std::vector(instance.candidates, State::free), {}};
  return {lp.objective(), tandem.base - tandem.knapsack(instance, all).solve(instance.budget, 10'000).most};
}

/// The LP's bound, and the dual of its budget.
std::optional<std::pair<double, double>> lp_of(const Instance& instance) {
  Lp lp(arc_model(instance));
  if (lp.solve() != LpStatus::optimal) return {};
  return std::pair(lp.objective(), -lp.duals().back());
}

TEST(ExpandKnown, EachDesignOfFourTownsHasItsCost) {
  EXPECT_EQ(optimum_of("expand", heading + old_links + trips), 204);
  EXPECT_EQ(optimum_of("expand", heading + old_links + new_links[0] + trips, ten), 164);
  EXPECT_EQ(optimum_of("expand", heading + old_links + new_links[1] + trips, ten), 176);
  const io::Result result = job_of("expand", four_towns, ten).finish();
  EXPECT_EQ(number(result, "objective"), 138);
  EXPECT_EQ(number(result, "spent"), 7);
  EXPECT_THAT(listed(result, "built"), ElementsAre(6));
}

TEST(ExpandKnown, TheTandemBeatsTheLpOnlyAtAGoodPrice) {
  const Instance instance = instance_of(four_towns, ten);
  const auto [bound, mu] = lp_of(instance).value_or(std::pair(0, 0));
  EXPECT_COST(bound, 118);
  EXPECT_COST(mu, 20.0 / 3);
  EXPECT_COST(tandem_at(instance, mu).flow, 118);
  EXPECT_COST(tandem_at(instance, mu).tandem, 138);
  EXPECT_COST(tandem_at(instance, 1).flow, 84.8);
  EXPECT_LT(tandem_at(instance, 1).tandem, 100);  // its duals are not unique
}

TEST(ExpandKnown, TheTandemLiesBetweenTheLpAndTheOptimum) {
  int better = 0;
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    const Case made = random_case(seed, 4, 3, 3);
    const Instance instance = instance_of(made.text, made.settings);
    const auto lp = lp_of(instance);
    if (!lp) continue;
    const double tandem = tandem_at(instance, lp->second).tandem;
    EXPECT_GE(tandem, lp->first - 1e-7) << seed;
    EXPECT_LE(tandem, by_enumeration(instance) + 1e-7) << seed;
    better += tandem > lp->first + 1e-6 ? 1 : 0;
  }
  EXPECT_GT(better, 20);
}

/// Three facilities on a line. b is the layout's distance from A to B, and c that from A to C.
TEST(ExpandKnown, AlternationStopsShortOfWhatSolveFinds) {
  const auto best_with = [](const std::string& rows) {
    std::string model = "Minimize\n -200 x1 - 210 x2";
    std::string layouts;
    std::string mixes;
    std::array<std::string, 2> sums;
    std::array place{0, 1, 2};
    do {  // each layout has its own copy of the activities
      const std::string name = fmt::format("{}{}{}", place[0], place[1], place[2]);
      const int moved = (place[0] != 0 ? 1 : 0) + (place[1] != 1 ? 1 : 0) + (place[2] != 2 ? 1 : 0);
      model += fmt::format(" + {1} y{0} + {2} b{0} + {3} c{0}", name, moved,
                           20 * std::abs(place[0] - place[1]), 20 * std::abs(place[0] - place[2]));
      layouts += " + y" + name;
      mixes += fmt::format(" b{0} + c{0} - y{0} <= 0\n", name);
      sums[0] += " + b" + name;
      sums[1] += " + c" + name;
    } while (std::ranges::next_permutation(place).found);
    return optimum_of("solve", fmt::format("{}\nSubject To\n{} = 1\n{}{} - x1 = 0\n{} - x2 = 0\n{}Binaries\n "
                                           "y012 y021 y102 y120 y201 y210\nEnd\n",
                                           model, layouts, mixes, sums[0], sums[1], rows));
  };
  EXPECT_COST(best_with(" y012 = 1\n"), -180);
  EXPECT_COST(best_with(" x1 = 1\n"), -180);
  EXPECT_COST(best_with(""), -188);
  EXPECT_COST(best_with(" y021 = 1\n x2 = 1\n"), -188);
}

TEST(ExpandKnapsack, AgreesWithEnumeration) {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    Random random(seed);
    std::vector<Knapsack::Item> items;
    for (int name = 0, count = random.below(9); name < count; ++name) {
      const double weight = random.below(10);
      items.push_back({name, weight + random.between(1, 4), weight});
    }
    const double room = random.below(25);
    double best = 0;
    for (unsigned taken = 0; taken < 1U << items.size(); ++taken) {
      double profit = 0;
      double weight = 0;
      for (const Knapsack::Item& item : items) {
        profit += item.profit * ((taken >> item.name) & 1U);
        weight += item.weight * ((taken >> item.name) & 1U);
      }
      if (weight <= room) best = std::max(best, profit);
    }
    const Knapsack sack(items);
    EXPECT_EQ(sack.solve(room, 10'000).most, best) << seed;
    EXPECT_GE(sack.solve(room, 1).most, best) << seed;
  }
}

TEST(ExpandRandom, EveryMethodAgreesWithEnumeration) {
  int infeasible = 0;
  int estimates = 0;
  for (std::uint64_t seed = 0; seed < 250 * effort(); ++seed) {
    const int size = static_cast<int>(seed % 5);
    Case made = random_case(seed, 3 + size, 4 + size, 2 + 2 * size);
    SCOPED_TRACE(fmt::format("seed {}, {}\n{}", seed, made.settings["budget"], made.text));
    const Instance instance = instance_of(made.text, made.settings);
    const double optimum = by_enumeration(instance);
    EXPECT_COST(optimum_of("expand", made.text, made.settings, 1 + size % 3), optimum);
    for (const Phase phase : {Phase::steps, Phase::fined, Phase::minimised}) {
      Branch root = all_designs(instance);
      root.phase = phase;
      EXPECT_COST(best_alone(start_tree(Search{{instance}}, {root}, 0)).cost, optimum);
    }
    made.settings["method"] = "heuristic";
    const io::Result quick = job_of("expand", made.text, made.settings).finish();
    EXPECT_GE(number(quick, "objective", infinity), optimum - 1e-7);
    EXPECT_LE(number(quick, "bound", 0), optimum + 1e-7);
    if (quick.status() != "estimate") {
      EXPECT_COST(number(quick, "objective", infinity), optimum);
    }
    infeasible += optimum == infinity ? 1 : 0;
    estimates += quick.status() == "estimate" ? 1 : 0;
  }
  EXPECT_GT(infeasible, 20);
  EXPECT_GT(estimates, 20);
}

TEST(ExpandRandom, UnitsDoNotMatter) {
  for (std::uint64_t seed = 0; seed < 40 * effort(); ++seed) {
    const Case made = random_case(seed, 6, 7, 8);
    Instance instance = instance_of(made.text, made.settings);
    const double optimum = by_enumeration(instance);
    const double flow = seed % 2 == 0 ? 1e-6 : 1e8;
    const double money = seed % 4 < 2 ? 1e-7 : 1e6;
    for (Link& link : instance.links)
      link = {link.from, link.to, link.cost * money, link.capacity * flow, link.price / money};
    for (Demand& demand : instance.demands) demand.amount *= flow;
    instance.budget /= money;
    instance.prepare();
    EXPECT_COST(best_alone(start_tree(Search{{instance}}, {all_designs(instance)}, 0)).cost / flow / money,
                optimum)
        << seed;
  }
}

TEST(ExpandResume, ShortSittingsBracketTheOptimum) {
  int stops = 0;
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    const Case made = random_case(seed, 8, 10, 12);
    const double optimum = by_enumeration(instance_of(made.text, made.settings));
    if (optimum < infinity) stops += stops_on_the_way(job_of("expand", made.text, made.settings), optimum, 2);
  }
  EXPECT_GT(stops, 20);
}

TEST(ExpandInput, DemandThatFindsNoRoomIsInfeasible) {
  EXPECT_EQ(optimum_of("expand", heading + "a,b,1,,,\nb,a,,,,1\n"), infinity);
  EXPECT_EQ(optimum_of("expand", heading + "a,b,1,,,\na,c,,,,1\n"), infinity);
  EXPECT_EQ(optimum_of("expand", heading + "a,b,1,1000000,,\na,b,,,,1000001\n"), infinity);
  EXPECT_EQ(optimum_of("expand", heading + "a,b,1,0,1,\na,b,,,,1\n", ten), infinity);
  EXPECT_EQ(optimum_of("expand", heading + "a,b,1,2,6,\na,b,1,2,6,\na,b,,,,3\n", ten), infinity);
}

TEST(ExpandInput, TheNoteSaysWhatIsInfeasible) {
  const auto note = [](const std::string& rows, const Settings& settings) {
    return job_of("expand", heading + "a,b,1,2,,\n" + rows, settings).finish().at<std::string>("note");
  };
  EXPECT_EQ(note("a,b,,,,1\nb,a,,,,1\n", {}),
            "no path leads from 'b' to 'a'; links are one-way without --undirected");
  EXPECT_EQ(note("b,a,,,,1\nb,A,,,,1\n", {{"undirected", "true"}}), "no path leads from 'b' to 'A'");
  EXPECT_THAT(note("b,c,1,,11,\na,c,,,,1\n", ten), HasSubstr("the budget or the capacities"));
}

TEST(ExpandInput, ABudgetWithNothingToBuyGetsAWarning) {
  const io::InputFile file = file_of("from,to,cost,outlay,demand\na,b,5,,\na,b,1,99,\na,b,,,1\n", "input");
  const Options options(ten);
  std::string said;
  read_question({file, options, [&](const std::string& warning) { said += warning; }, {}});
  EXPECT_THAT(said, HasSubstr("no link has a price"));
}

TEST(ExpandInput, ACostlyReroutingIsStillFeasible) {
  // The long trip has one way, and drives ten others onto the dear link.
  std::string text = heading + "0,20,,,,1\nx,y,5,,,\n";
  for (int at = 0; at < 20; ++at) text += fmt::format("{},{},0,1,,\n", at, at + 1);
  for (int at = 0; at < 20; at += 2) {
    text +=
        fmt::format("s{0},t{0},,,,1\ns{0},{0},0,,,\n{1},t{0},0,,,\ns{0},x,0,,,\ny,t{0},0,,,\n", at, at + 1);
  }
  EXPECT_EQ(optimum_of("expand", text), 50);
}

TEST(ExpandInput, ATinyOptimumBesideDearLinksKeepsItsDigits) {
  const std::string text = heading +
                           "c,a,4e-7,,900,\na,c,9e-8,60,2000,\nb,c,1e7,4e9,9e5,\nc,a,0.06,7e9,,\n"
                           "a,b,3e-8,8e-5,,\nb,c,5e-7,4e4,,\nc,a,,,,5\nc,b,,,,0.400004\n";
  EXPECT_COST(1e7 * optimum_of("expand", text, {{"budget", "902980"}, {"undirected", "true"}}), 6.499716);
  // The free link leaves the first bound at 0.
  const std::string free = heading + "a,b,0,0.41,,\nb,b,2,,,\na,b,9e-12,,1,\na,b,,,,9\n";
  EXPECT_COST(1e11 * optimum_of("expand", free, ten), 7.731);
}

TEST(ExpandInput, RowsMeanWhatTheManualSays) {
  const std::string both_ways =
      heading + "a,b,1,3,,\na,b,10,Inf,-,\na,b,,,,2\nb,a,,,,2\na,a,,,,9\nb,a,,,,0\n";
  EXPECT_EQ(optimum_of("expand", both_ways, {{"undirected", "true"}}), 13);
  EXPECT_EQ(optimum_of("expand", heading + "a,b,2,1,,\na,b,,4,10,\na,b,,,,5\n", ten), 10);
  EXPECT_EQ(optimum_of("expand", heading + "a,b,1,,0.1,\nb,c,1,,0.2,\na,c,,,,1\n", {{"budget", "0.3"}}), 2);
  EXPECT_EQ(optimum_of("expand", heading + "a,b,0,,0,\na,b,,,,1\n", {{"budget", "0"}}), 0);
  SimulatedJob job = job_of("expand", heading + old_links + new_links[2], ten);
  job.attachments["demands"] = file_of("Trips;Origin;Destination\n6;1;4\n4;1;3\n4;2;4\n", "trips");
  EXPECT_EQ(number(job.finish(), "objective"), 138);
}

TEST(ExpandInput, FaultsAreNamed) {
  const std::vector<std::pair<std::string, std::string>> faults{
      {"a,b\n1,2\n", "line 1: expected a header"},
      {heading + "a,b,-1,,,\n", "line 2: a cost cannot be negative"},
      {heading + "a,b,1,wide,,\n", "line 2: expected a number"},
      {heading + "a,b,1,,n/a,\n", "line 2: expected a number"},
      {heading + "a,b,1,1e-300,,\n", "line 2: this capacity is too small"},
      {heading + "a,,1,,,\n", "line 2: the cell in column 2 needs a node"},
      {heading + "a,b,1,,,4\n", "line 2: this row has a demand, but also"},
      {heading + "a,b,,5,,\n", "line 2: this row needs a cost"},
      {heading + "a,b,1,,,\nb,a,,5,2,\n", "line 3: this candidate needs a cost"},
      {heading + old_links, "nothing is to be sent"},
      {heading + "a,b,1e15,,,\na,b,,,,1e15\n", "use larger units"}};
  for (const auto& [text, cause] : faults) EXPECT_THAT(refusal_of("expand", text, ten), HasSubstr(cause));
  EXPECT_THAT(refusal_of("expand", four_towns), HasSubstr("--budget"));
  EXPECT_THAT(refusal_of("expand", four_towns, {{"problem", "2"}}), HasSubstr("holds 1 problem"));
  EXPECT_THAT(refusal_of("expand", four_towns, {{"format", "mps"}}), HasSubstr("--format is csv"));
}

TEST(ExpandChecker, RejectsFalsifiedResults) {
  const SimulatedJob job = job_of("expand", four_towns, ten);
  const io::Result good = job.finish();
  const auto fault = [](const SimulatedJob& judge, const io::Result& result) {
    return judge.load()->fault_in(result).value_or("none");
  };
  const auto with = [&](const char* key, const io::Value& value) {
    io::Result result = good;
    result.set(key, value);
    return result;
  };
  EXPECT_THAT(fault(job, with("objective", 137.0)), HasSubstr("costs 138"));
  EXPECT_THAT(fault(job, with("spent", 6.0)), HasSubstr("sum of the prices"));
  EXPECT_THAT(fault(job, with("status", std::string("infeasible"))), HasSubstr("called infeasible"));
  EXPECT_THAT(fault(job, with_cell(good, "flows", "flow", 0, 3.0)), HasSubstr("not conserved"));
  EXPECT_THAT(fault(job, with_cell(good, "flows", "link", 0, 2.0)), HasSubstr("wrong ends"));
  EXPECT_THAT(fault(job, with_cell(good, "flows", "link", 0, 7.0)), HasSubstr("no such link"));
  EXPECT_THAT(fault(job, with_cell(good, "loads", "flow", 0, 5.0)), HasSubstr("does not follow"));
  io::Result unpaid = with("built", io::Table());
  unpaid.set("spent", 0.0);
  EXPECT_THAT(fault(job, unpaid), HasSubstr("not built"));
  EXPECT_THAT(fault(job_of("expand", four_towns, {{"budget", "6"}}), good),
              HasSubstr("more than the budget"));
  std::string narrow = four_towns;
  narrow.replace(narrow.find("2,3,6,20"), 8, "2,3,6,7");
  EXPECT_THAT(fault(job_of("expand", narrow, ten), good), HasSubstr("over its capacity"));
}

TEST(ExpandReport, DrawsWhatIsSpentOnEachLink) {
  const SimulatedJob job = job_of("expand", four_towns, ten);
  const auto figures = job.kind.draw({job.input, job.options, [](const std::string&) {}, {}}, job.finish());
  const auto& design = std::get<io::GraphDrawing>(figures.at(0));
  EXPECT_THAT(design.ends, ElementsAre(0, 1, 0, 3, 1, 2, 2, 3));
  EXPECT_THAT(design.values, ElementsAre(0, 7, 0, 0));
  EXPECT_THAT(std::get<io::GraphDrawing>(figures.at(1)).values, ElementsAre(4, 6, 8, 4));
}

}  // namespace
}  // namespace coppice::expand
