#include <numeric>

#include "engine/base/random.hpp"
#include "jobs/cutstock/dive.hpp"
#include "tests/jobs/cutstock/cutting.hpp"

namespace coppice::test::cutting {
namespace {

Stock stock_of(Whole capacity, const std::vector<Whole>& pieces) {
  std::map<Whole, Whole, std::greater<>> counts;
  for (const Whole size : pieces) ++counts[size];
  Stock stock{capacity, {}, {}};
  for (const auto& [size, count] : counts) {
    stock.sizes.push_back(size);
    stock.demands.push_back(count);
  }
  return stock;
}

/// Tries every order of the pieces, by a table over their subsets.
double fewest_bars(Whole capacity, const std::vector<Whole>& pieces) {
  std::vector<std::pair<int, Whole>> best(std::size_t{1} << pieces.size(),
                                          {99, 0});  // bars, and the last load
  best.front() = {0, capacity};
  for (std::size_t set = 0; set < best.size(); ++set) {
    const auto [bars, load] = best[set];
    for (std::size_t piece = 0; piece < pieces.size(); ++piece) {
      auto& next = best[set | std::size_t{1} << piece];
      const Whole size = pieces[piece];
      next =
          std::min(next, load + size <= capacity ? std::pair(bars, load + size) : std::pair(bars + 1, size));
    }
  }
  return best.back().first;
}

std::vector<Whole> random_pieces(Random& random, Whole capacity) {
  const double low = random.chance(0.2) ? 0.01 : 0.15;
  const double range = random.chance(0.2) ? 1 - low : 0.35;
  std::vector<Whole> pieces;
  for (int left = random.between(1, 14); left > 0; --left) {
    const auto size =
        1 + static_cast<Whole>((low + range * random.unit()) * static_cast<double>(capacity - 1));
    pieces.push_back(!pieces.empty() && random.chance(0.35) ? pieces.back() : size);
  }
  return pieces;
}

/// Bars that are cut in three without waste, each up to `most_repeats` times, and their number.
std::pair<Stock, double> planted_triplets(Random& random, int patterns, int capacity, int most_repeats) {
  std::vector<Whole> pieces;
  for (int pattern = 0; pattern < patterns; ++pattern) {
    const int first = random.between(capacity / 4, capacity * 2 / 5);
    const int second = random.between(capacity / 4, capacity * 2 / 5);
    for (int left = random.between(1, most_repeats); left > 0; --left)
      pieces.insert(pieces.end(), {first, second, capacity - first - second});
  }
  return {stock_of(capacity, pieces), count_of(pieces) / 3};
}

/// The pieces are the edges of a cubic graph. Those at each vertex fill a bar, and no others do. Half of
/// each such bar solves the LP, but an odd cycle keeps an odd demand from being met without waste.
Stock odd_stock(Whole demand) {
  Stock stock{6000,
              {2454, 2417, 2365, 2361, 2272, 2105, 2065, 2041, 2028, 1987, 1985,
               1896, 1894, 1867, 1861, 1830, 1805, 1778, 1687, 1652, 1650},
              {}};
  stock.demands.assign(21, demand);
  return stock;
}

void list_full_patterns(const Stock& stock, int kind, Whole room, Whole least_left_out,
                        const Pattern& pattern, std::vector<Pattern>& all) {
  if (kind == stock.kinds()) return room < least_left_out ? all.push_back(pattern) : void();
  const Whole size = stock.sizes[kind];
  for (Whole count = 0; count <= std::min(stock.demands[kind], room / size); ++count) {
    Pattern longer = pattern;
    if (count > 0) longer.push_back({kind, count});
    list_full_patterns(stock, kind + 1, room - count * size,
                       count < stock.demands[kind] ? size : least_left_out, longer, all);
  }
}

TEST(CutstockSearch, BothMethodsAgreeWithBruteForce) {
  for (std::uint64_t seed = 0; seed < 300 * effort(); ++seed) {
    Random random(seed);
    const Whole capacity = std::array<Whole, 4>{12, 60, 1000, 999'999'999'999'989}[seed % 4];
    const std::vector<Whole> pieces = random_pieces(random, capacity);
    const std::string text = text_of(stock_of(capacity, pieces));
    const double optimum = fewest_bars(capacity, pieces);
    EXPECT_EQ(optimum_of("cutstock", text, {}, static_cast<int>(1 + seed % 3)), optimum) << text;
    EXPECT_EQ(optimum_of("cutstock", text, {{"method", "arc-flow"}}), optimum) << text;
    EXPECT_LE(lp_bound(stock_of(capacity, pieces)), optimum) << text;
  }
}

TEST(CutstockSearch, ThePricerFindsTheBestPatternThatHasNoCap) {
  for (std::uint64_t seed = 0; seed < 1000 * effort(); ++seed) {
    Random random(seed);
    const Whole capacity = seed % 2 == 0 ? 50 : 1'000'000'007;
    const Stock stock = stock_of(capacity, random_pieces(random, capacity));
    std::vector<Pattern> all;
    list_full_patterns(stock, 0, capacity, capacity + 1, {}, all);
    cutstock::Caps caps;
    const double share = 1.2 * random.unit();
    for (const Pattern& pattern : all) {
      if (random.chance(share)) caps[pattern] = 0;
    }
    std::vector<double> values;
    values.reserve(stock.sizes.size());
    for (const Whole size : stock.sizes)
      values.push_back(random.chance(0.2) ? 0 : (1 + random.unit()) * cutstock::quotient(size, capacity));
    const cutstock::Remainder left(stock, {});
    const Pace pace;
    int fineness = cutstock::Pricer::coarsest;
    std::vector<double> table;
    cutstock::Pricer pricer(left, caps, fineness, pace, table);
    const auto [prices, patterns] = pricer.price(values);
    std::erase_if(all, [&](const Pattern& pattern) { return caps.contains(pattern); });
    for (const Pattern& pattern : all) ASSERT_TRUE(prices.worth(pattern) <= prices.limit) << seed;
    EXPECT_TRUE(patterns.empty() || prices.worth(patterns.front()) == prices.limit) << seed;
    for (const Pattern& pattern : patterns) EXPECT_EQ(std::ranges::count(all, pattern), 1) << seed;
    EXPECT_EQ(std::ranges::count(all, pricer.any_pattern()), all.empty() ? 0 : 1) << seed;
  }
}

/// These need detours, and a search that dropped a branch would claim a bar too many.
TEST(CutstockSearch, FindsPlantedPlans) {
  double nodes = 0;
  for (std::uint64_t seed = 0; seed < 20 * effort(); ++seed) {
    Random random(seed);
    const auto [stock, bars] = planted_triplets(random, 35, 1500, static_cast<int>(1 + seed % 3));
    const io::Result result = job_of("cutstock", text_of(stock)).finish(static_cast<int>(1 + seed % 4));
    EXPECT_EQ(number(result, "objective"), bars) << seed;
    nodes += number(result, "nodes");
  }
  EXPECT_GT(nodes, 300);
}

TEST(CutstockSearch, ProvesThatTheRoundedLpIsNotEnough) {
  for (const Whole demand : {1, 2, 3, 1'000'000'000, 1'000'000'001}) {
    const io::Result result = job_of("cutstock", text_of(odd_stock(demand))).finish();
    EXPECT_EQ(result.status(), "optimal");
    EXPECT_EQ(number(result, "objective"), 7 * demand + demand % 2);
    EXPECT_EQ(number(result, "price_bound"), 7 * demand);
  }
  EXPECT_EQ(optimum_of("cutstock", text_of(odd_stock(3)), {{"method", "arc-flow"}}), 22);
}

TEST(CutstockSearch, BillionsOfPiecesMeetTheirPrices) {
  for (std::uint64_t seed = 0; seed < 30 * effort(); ++seed) {
    Random random(seed);
    Stock stock = planted_triplets(random, 6, 3000, 1).first;
    stock.capacity += random.below(3000);
    for (Whole& demand : stock.demands)
      demand = Whole{random.between(1, 1'000'000'000)} * static_cast<Whole>(1 + seed % 30);
    const io::Result result = job_of("cutstock", text_of(stock)).finish();
    EXPECT_LE(number(result, "objective"), std::ceil(number(result, "price_bound")) + 1) << seed;
    EXPECT_EQ(result.status(), "optimal");
  }
}

TEST(CutstockSearch, StopsAndGoesOn) {
  Random random(1);
  const auto [stock, bars] = planted_triplets(random, 35, 1500, 1);
  EXPECT_GT(stops_on_the_way(job_of("cutstock", text_of(stock)), bars, 2), 3);
  EXPECT_GT(stops_on_the_way(job_of("cutstock", text_of(odd_stock(3))), 22, 1), 1);
}

TEST(CutstockSearch, BothMethodsResumeAProofBeyondTheLp) {
  for (const char* method : {"patterns", "arc-flow"}) {
    const SimulatedJob job{*find_job_kind("cutstock"), io::read_file(TEST_DATA "/cutstock/odd-cycles.txt"),
                           Options(Settings{{"method", method}})};
    EXPECT_GT(stops_on_the_way(job, 21, 2), 0) << method;
  }
}

}  // namespace
}  // namespace coppice::test::cutting
