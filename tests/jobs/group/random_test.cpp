#include <numeric>
#include <set>

#include "engine/base/random.hpp"
#include "jobs/group/subgroup.hpp"
#include "tests/jobs/optimum.hpp"

namespace coppice::group::random_test {
namespace {

using test::job_of;
using test::number;
using test::Settings;
using Numbers = std::vector<int>;

/// Calls visit for each vector from `lower` to `upper`.
void each_between(const Numbers& lower, const Numbers& upper,
                  const std::function<void(const Numbers&)>& visit) {
  for (Numbers point = lower;;) {
    visit(point);
    std::size_t at = 0;
    for (; at < point.size() && point[at] == upper[at]; ++at) point[at] = lower[at];
    if (at == point.size()) return;
    ++point[at];
  }
}

int sum_of(const Numbers& factors, const Numbers& point) {
  return std::inner_product(factors.begin(), factors.end(), point.begin(), 0);
}

/// The file has each row and the objective in quarters.
struct Program {
  struct Row {
    Numbers factors;
    int side = 0;
    int sense = 0;
    int modulus = 0;  ///< the factor of a free column of its own
  };

  [[nodiscard]] std::string text() const {
    const auto linear = [](const Numbers& factors) {
      std::string sum;
      for (std::size_t at = 0; at < factors.size(); ++at)
        sum += (factors[at] < 0 ? " - " : " + ") + io::format_number(std::abs(factors[at]) / 4.0) + " x" +
               std::to_string(at);
      return sum;
    };
    std::string file = (sign < 0 ? "Maximize\n" : "Minimize\n") + linear(costs) + " + 3\nSubject To\n";
    std::string bounds = "Bounds\n";
    std::string names = "General\n";
    for (std::size_t at = 0; at < costs.size(); ++at) {
      const std::string name = " x" + std::to_string(at);
      bounds += " " + std::to_string(lower[at]) + " <=" + name +
                (is_open ? "" : " <= " + std::to_string(upper[at])) + "\n";
      names += name;
    }
    for (std::size_t at = 0; at < rows.size(); ++at) {
      const auto& [factors, side, sense, modulus] = rows[at];
      const std::string name = " y" + std::to_string(at);
      file += " r" + std::to_string(at) + ":" + linear(factors);
      if (modulus != 0) {
        file += " + " + io::format_number(modulus / 4.0) + name;
        bounds += name + " free\n";
        names += name;
      }
      file += (sense == 0 ? " = " : (sense > 0 ? " >= " : " <= ")) + io::format_number(side / 4.0) + "\n";
    }
    return file + bounds + names + "\nEnd\n";
  }

  [[nodiscard]] bool allows(const Numbers& point) const {
    return std::ranges::all_of(rows, [&](const Row& row) {
      const int over = sum_of(row.factors, point) - row.side;
      return row.modulus != 0 ? over % row.modulus == 0 : over == 0 || over * row.sense > 0;
    });
  }

  /// Times the sign.
  [[nodiscard]] double optimum() const {
    double best = infinity;
    each_between(lower, upper, [&](const Numbers& point) {
      if (allows(point)) best = std::min(best, sign * (sum_of(costs, point) / 4.0 + 3));
    });
    return best;
  }

  int sign = 1;
  bool is_open = false;  ///< the file has no upper bounds, because the optimum needs none
  Numbers costs, lower, upper;
  std::vector<Row> rows;
};

Program random_program(Random& random) {
  Program program;
  program.sign = random.chance(0.5) ? 1 : -1;
  program.is_open = random.chance(0.3);
  Numbers inside;
  for (int left = random.between(2, 5); left > 0; --left) {
    program.costs.push_back(random.between(-9, 9));
    program.lower.push_back(program.is_open ? 0 : random.between(-2, 1));
    program.upper.push_back(program.lower.back() + (program.is_open ? 5 : random.below(5)));
    inside.push_back(random.between(program.lower.back(), program.is_open ? 1 : program.upper.back()));
  }
  if (program.is_open) program.rows.push_back({Numbers(inside.size(), 4), 21, -1});
  for (int left = random.between(1, 3); left > 0; --left) {
    Program::Row& row = program.rows.emplace_back();
    for (std::size_t at = 0; at < inside.size(); ++at) row.factors.push_back(random.between(-9, 12));
    row.side = sum_of(row.factors, inside) + (random.chance(0.3) ? random.between(-5, 5) : 0);
    row.sense = random.between(-1, 1);
    if (row.sense == 0 && random.chance(0.3)) row.modulus = random.between(2, 9);
  }
  return program;
}

/// Congruences in which the first column or the first row may touch all others.
Program random_blocks(Random& random) {
  constexpr int size = 6;
  Program program;
  for (int at = 0; at < size; ++at) {
    program.costs.push_back(random.below(20));
    program.lower.push_back(0);
    program.upper.push_back(random.between(2, 5));
  }
  const int kind = random.below(3);
  for (int block = 0; block < 4; ++block) {
    Program::Row& row = program.rows.emplace_back();
    row.modulus = random.between(2, 6);
    for (int at = 0; at < size; ++at) {
      const bool is_link = (kind == 0 && at < 2) || (kind == 1 && block == 0) || random.chance(0.05);
      row.factors.push_back(is_link || at % 4 == block ? random.below(7) : 0);
    }
    row.side = random.below(9);
  }
  return program;
}

/// Returns whether it is decided.
bool expect_consistent(const Program& program, double optimum, const io::Result& result) {
  EXPECT_LE(program.sign * number(result, "bound", -program.sign * infinity), optimum);
  EXPECT_GE(program.sign * number(result, "objective", program.sign * infinity), optimum);
  if (result.status() == "estimate" || result.status() == "stopped") return false;
  EXPECT_EQ(result.status(), optimum < infinity ? "optimal" : "infeasible");
  return true;
}

TEST(GroupRandom, BothMethodsAgreeWithBruteForce) {
  std::uint64_t by_table = 0;
  const std::uint64_t cases = 250 * test::effort();
  for (std::uint64_t seed = 0; seed < cases; ++seed) {
    Random random(seed);
    const Program program = random_program(random);
    const std::string text = program.text();
    SCOPED_TRACE(text);
    const double optimum = program.optimum();
    const auto decides = [&](const Settings& settings) {
      return expect_consistent(program, optimum, job_of("group", text, settings).finish());
    };
    by_table += decides({{"lattice", "true"}}) ? 1 : 0;
    decides({{"max-group", std::to_string(random.between(1, 12))}});
    decides({{"basis", "x0,x1"}, {"method", seed % 2 == 0 ? "table" : "subadditive"}, {"max-points", "20"}});
    const bool has_no_end = program.is_open && optimum == infinity;
    EXPECT_TRUE(decides({{"method", "subadditive"}, {"max-points", "3200"}}) || has_no_end);
  }
  EXPECT_GT(by_table, cases / 2);
}

TEST(GroupRandom, EveryDecompositionSolvesTheCorner) {
  std::map<std::string, int> used;
  for (std::uint64_t seed = 0; seed < 100 * test::effort(); ++seed) {
    Random random(seed);
    const Program program = random_blocks(random);
    SCOPED_TRACE(program.text());
    const double optimum = program.optimum();
    for (const std::string way : {"auto", "none", "columns", "rows"}) {
      const io::Result result =
          job_of("group", program.text(), {{"decompose", way}}).finish(1 + static_cast<int>(seed % 3));
      EXPECT_TRUE(expect_consistent(program, optimum, result));
      if (result.status() == "optimal") ++used[result.at<std::string>("decomposition")];
    }
  }
  EXPECT_GT(used["columns"], 20);
  EXPECT_GT(used["rows"], 20);
}

TEST(GroupRandom, NoSolutionBreaksTheCut) {
  int cuts = 0;
  for (std::uint64_t seed = 0; seed < 60 * test::effort(); ++seed) {
    Random random(seed);
    const Program program = random_blocks(random);
    const Settings settings{{"method", "subadditive"}, {"max-points", std::to_string(random.between(1, 30))}};
    const io::Result result = job_of("group", program.text(), settings).finish();
    if (result.status() == "infeasible") continue;
    const auto& steps = result.at<io::Table>("steps");
    each_between(program.lower, program.upper, [&](const Numbers& point) {
      if (!program.allows(point)) return;
      double sum = 0;
      for (std::size_t at = 0; at < point.size(); ++at) sum += steps.at<double>("cut", at) * point[at];
      EXPECT_GE(sum, number(result, "lift")) << seed;
      ++cuts;
    });
  }
  EXPECT_GT(cuts, 100);
}

TEST(GroupRandom, StoppedRunsGoOnToTheSameAnswer) {
  int stops = 0;
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    Random random(seed);
    const Program program = random_blocks(random);
    const double optimum = program.optimum();
    if (optimum == infinity) continue;
    for (const Settings& settings : {Settings{{"decompose", "none"}},
                                     {{"decompose", "columns"}},
                                     {{"decompose", "rows"}},
                                     {{"method", "subadditive"}}})
      stops += test::stops_on_the_way(job_of("group", program.text(), settings), optimum, 2);
  }
  EXPECT_GT(stops, 50);
}

TEST(GroupRandom, LongCyclesAgreeWithAKnapsackTable) {
  for (std::uint64_t seed = 0; seed < 20 * test::effort(); ++seed) {
    Random random(seed);
    Program program;
    program.is_open = true;
    Program::Row row{{}, 0, 0, random.between(500, 3000)};
    row.side = random.below(row.modulus);
    std::vector<double> costs(row.modulus, infinity);
    costs[0] = 0;
    for (int left = random.between(2, 12); left > 0; --left) {
      program.costs.push_back(random.below(200));
      program.lower.push_back(0);
      row.factors.push_back(random.between(1, row.modulus));
      for (std::vector<double> before; before != costs;) {
        before = costs;
        for (int at = 0; at < row.modulus; ++at) {
          double& next = costs[(at + row.factors.back()) % row.modulus];
          next = std::min(next, costs[at] + program.costs.back() / 4.0);
        }
      }
    }
    program.rows.push_back(row);
    EXPECT_EQ(test::optimum_of("group", program.text()), costs[row.side] + 3) << seed;
  }
}

/// All sums of the generators.
std::set<Integers> closure(const Integers& moduli, const WholeMatrix& generators) {
  std::set<Integers> all{Integers(moduli.size())};
  for (WholeMatrix open{*all.begin()}; !open.empty();) {
    const Integers from = open.back();
    open.pop_back();
    for (Integers sum : generators) {
      for (std::size_t at = 0; at < sum.size(); ++at) sum[at] = (sum[at] + from[at]) % moduli[at];
      if (all.insert(sum).second) open.push_back(sum);
    }
  }
  return all;
}

void expect_separated(const Subgroup& subgroup, const WholeMatrix& lattice, const Integers& outside) {
  const std::vector<Rational> weights = subgroup.separate(outside);
  const auto is_whole = [&](const Integers& vector) {
    Rational sum;
    for (std::size_t at = 0; at < vector.size(); ++at) sum += weights[at] * vector[at].rational();
    return sum.denominator() == 1;
  };
  EXPECT_FALSE(is_whole(outside));
  EXPECT_TRUE(std::ranges::all_of(lattice, is_whole));
}

TEST(GroupRandom, TheSubgroupIsTheClosureOfItsGenerators) {
  for (std::uint64_t seed = 0; seed < 150 * test::effort(); ++seed) {
    Random random(seed);
    Integers moduli(random.between(1, 3));
    for (Integer& modulus : moduli) modulus = 2 * random.between(1, 6);
    WholeMatrix generators(random.between(2, 5), Integers(moduli.size()));
    for (Integers& vector : generators) {
      for (std::size_t at = 0; at < vector.size(); ++at)
        vector[at] = random.below(static_cast<int>(moduli[at].small()));
    }
    const Integers other = generators.back();
    generators.pop_back();
    WholeMatrix lattice = identity_matrix(count_of(moduli));
    for (std::size_t at = 0; at < moduli.size(); ++at) lattice[at][at] = moduli[at];
    lattice.insert(lattice.end(), generators.begin(), generators.end());

    const Subgroup subgroup(moduli, generators);
    const std::set<Integers> all = closure(moduli, generators);
    EXPECT_EQ(subgroup.order(), count_of(all));
    EXPECT_EQ(subgroup.order() * product_of(Smith(lattice).factors), product_of(moduli));  // Corollary 2.5
    EXPECT_EQ(subgroup.contains(other), all.contains(other));
    if (!all.contains(other)) expect_separated(subgroup, lattice, other);
    WholeMatrix images;
    for (const Integers& vector : generators) images.push_back(subgroup.image(vector));
    EXPECT_EQ(closure(subgroup.factors(), images).size(), all.size());

    WholeMatrix kernel(generators.size(), Integers(generators.size()));
    for (const auto& [vector, place, value] : solution_lattice(subgroup.factors(), images, images[0])) {
      if (vector > 0) kernel[vector - 1][place] = value;
    }
    EXPECT_EQ(hermite_form(kernel), kernel);
    EXPECT_EQ(product_of(Smith(kernel).factors), subgroup.order());
    EXPECT_EQ(closure(moduli, product(kernel, generators)).size(), 1);
  }
}

}  // namespace
}  // namespace coppice::group::random_test
