// The reductions of Lenstra, Rinnooy Kan and Brucker, and the one in the appendix of Lawler's paper on
// tardiness.

#include "jobs/schedule/complexity/reductions.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "engine/base/numbers.hpp"

namespace coppice::schedule {
namespace {

using Job = Construction::Job;
using Whole = std::int64_t;

/// A subset-sum instance, in the paper's terms.
struct Items {
  explicit Items(const Source& given)
      : source(given),
        t(count_of(given.numbers)),
        b(given.target),
        sum(std::reduce(given.numbers.begin(), given.numbers.end())) {
    for (Whole before = 0; const Whole number : given.numbers) products += number * (before += number);
  }

  /// A job for each item, and then the further ones. Those come between the chosen items and the others.
  template <class JobOf>
  [[nodiscard]] Construction with(const JobOf& job_of, std::vector<Job> further, Whole threshold) const {
    Construction built{{}, static_cast<double>(threshold), source.witness};
    for (const Whole number : source.numbers) built.jobs.push_back(job_of(number));
    for (Job& job : further) {
      if (!built.order.empty()) built.order.insert(built.order.begin() + source.chosen, count_of(built.jobs));
      built.jobs.push_back(std::move(job));
    }
    return built;
  }

  const Source& source;
  Whole t;
  Whole b;
  Whole sum;
  Whole products = 0;  ///< of all pairs, and the squares
};

Job as_heavy_as_long(Whole a) { return {.times = {a}, .weight = a}; }

Construction two_machines(const Source& source) {
  const Items items(source);
  Construction built = items.with([](Whole a) { return Job{{a}}; }, {}, items.sum);
  built.threshold /= 2;
  return built;
}

Construction two_machines_weighted(const Source& source) {
  const Items items(source);
  Construction built = items.with(as_heavy_as_long, {}, items.products);
  built.threshold -= static_cast<double>(items.sum * items.sum) / 4;
  return built;
}

Construction job_shop_of_two(const Source& source) {
  const Items k(source);
  return k.with([](Whole a) { return Job{{a}, {0}}; }, {{{k.b, 1, k.sum - k.b}, {1, 0, 1}}}, k.sum + 1);
}

Construction job_shop_of_three(const Source& source) {
  const Items k(source);
  return k.with([](Whole a) { return Job{{a, a}, {0, 2}}; },
                {{{k.b, 2 * (k.sum - k.b)}, {0, 1}}, {{2 * k.b, k.sum - k.b}, {1, 2}}}, 2 * k.sum);
}

Construction flow_shop_of_three(const Source& source) {
  const Items k(source);
  return k.with([&](Whole a) { return Job{{1, k.t * a, 1}}; }, {Job{{k.t * k.b, 1, k.t * (k.sum - k.b)}}},
                k.t * (k.sum + 1) + 1);
}

Construction flow_shop_with_releases(const Source& source) {
  const Items k(source);
  return k.with([&](Whole a) { return Job{{k.t * a, 1}}; },
                {{.times = {1, k.t * (k.sum - k.b)}, .release = k.t * k.b}}, k.t * (k.sum + 1));
}

Construction flow_shop_lateness(const Source& source) {
  const Items k(source);
  return k.with([&](Whole a) { return Job{.times = {1, k.t * a}, .due = k.t * (k.sum + 1)}; },
                {{.times = {k.t * k.b, 1}, .due = k.t * (k.b + 1)}}, 0);
}

Construction flow_shop_with_chain(const Source& source) {
  const Items k(source);
  const auto first = static_cast<int>(k.t);
  Construction built = k.with([&](Whole a) { return Job{{k.t * a, 1}}; },
                              {Job{{1, k.t * k.b}}, {.times = {1, k.t * (k.sum - k.b)}, .after = first}},
                              k.t * (k.sum + 1) + 1);
  if (std::erase(built.order, first) > 0) built.order.insert(built.order.begin(), first);
  return built;
}

Construction lateness_with_releases(const Source& source) {
  const Items k(source);
  return k.with([&](Whole a) { return Job{.times = {a}, .due = k.sum + 1}; },
                {{.times = {1}, .due = k.b + 1, .release = k.b}}, 0);
}

Construction late_jobs_with_weights(const Source& source) {
  const Items k(source);
  return k.with([&](Whole a) { return Job{.times = {a}, .weight = a, .due = k.b}; }, {}, k.sum - k.b);
}

Construction tardiness_by_subset(const Source& source) {
  const Items k(source);
  return k.with(as_heavy_as_long, {{.times = {1}, .weight = 2, .due = k.b + 1}}, k.products + k.sum - k.b);
}

Construction completion_with_deadlines(const Source& source) {
  const Items k(source);
  return k.with([&](Whole a) { return Job{.times = {a}, .weight = a, .due = k.sum + 1}; },
                {{.times = {1}, .weight = 0, .due = k.b + 1}}, k.products + k.sum - k.b);
}

/// Puts a job before each triple from the given one on.
template <class JobOf>
void add_separators(Construction& built, int first, const JobOf& job_of) {
  const int triples = count_of(built.jobs) / 3;
  for (int triple = first; triple < triples; ++triple) {
    if (!built.order.empty())
      built.order.insert(built.order.begin() + 4 * triple - first, count_of(built.jobs));
    built.jobs.push_back(job_of(Whole{triple}));
  }
}

Construction tardiness_by_triples(const Source& source) {
  const Items k(source);
  Construction built = k.with(as_heavy_as_long, {}, k.products + k.t / 3 * (k.t / 3 - 1) / 2 * k.b);
  add_separators(built, 1,
                 [&](Whole triple) { return Job{.times = {1}, .weight = 2, .due = triple * (k.b + 1)}; });
  return built;
}

Construction tardiness_by_lawler(const Source& source) {
  const Items k(source);
  const Whole pairs = k.t / 3 * (k.t / 3 + 1) / 2;
  const Whole length = 16 * k.b * k.b * pairs + 1;
  const double threshold = static_cast<double>(length + 4 * k.b) * static_cast<double>(4 * k.b * pairs);
  Construction built = k.with([&](Whole a) { return as_heavy_as_long(k.b + a); }, {}, 0);
  built.threshold = threshold;
  const auto weight = static_cast<Whole>(std::min(threshold, 1e18)) + 1;
  add_separators(built, 0, [&](Whole triple) {
    return Job{.times = {length}, .weight = weight, .due = (triple + 1) * length + triple * 4 * k.b};
  });
  return built;
}

/// With lambda 1 and mu 5. Each ordered pair of jobs has a machine, on which the first delays the second.
Construction no_wait(const Source& source, bool sums_completions) {
  const int size = count_of(source.arcs);
  std::vector<std::pair<int, int>> pairs;
  for (int from = 0; from < size; ++from) {
    for (int to = 0; to < size; ++to) {
      if (from != to) pairs.emplace_back(from, to);
    }
  }
  std::swap(pairs[size - 1], pairs[size]);  // no pair (i, h) may follow a pair (h, j)
  const Whole machines = count_of(pairs) + 2;
  Construction built{std::vector<Job>(size, {std::vector<Whole>(machines, 5)}), 0, source.witness};
  const auto shift_end = [&](int job, int machine, Whole shift) {
    built.jobs[job].times[machine] += shift;
    built.jobs[job].times[machine + 1] -= shift;
  };
  for (int at = 0; at < count_of(pairs); ++at) {
    const auto [from, to] = pairs[at];
    const Whole shift = source.arcs[from][to] ? 1 : 2;
    shift_end(from, at + 1, shift);
    shift_end(to, at, -shift);
  }
  built.threshold = static_cast<double>(sums_completions ? 7 * size * (size - 1) / 2 + 5 * size * machines
                                                         : 7 * (size - 1) + 5 * machines);
  return built;
}

}  // namespace

std::span<const Recipe> recipes() {
  using enum SourceKind;
  static constexpr auto all = std::to_array<Recipe>({
      {"1||sum w_j T_j", "3-partition", "Section 4", triples, tardiness_by_triples},
      {"1||sum w_j T_j", "lawler", "Lawler's appendix", triples, tardiness_by_lawler},
      {"1||sum w_j T_j", "knapsack", "Theorem 4(i)", knapsack, tardiness_by_subset},
      {"P2||Cmax", "partition", "Theorem 3(a)", partition, two_machines},
      {"P2||sum w_j C_j", "partition", "Theorem 3(b)", partition, two_machines_weighted},
      {"J2|n_j<=3|Cmax", "knapsack", "Theorem 4(a)", knapsack, job_shop_of_two},
      {"J3|n_j<=2|Cmax", "knapsack", "Theorem 4(b)", knapsack, job_shop_of_three},
      {"F3||Cmax", "knapsack", "Theorem 4(c)", knapsack, flow_shop_of_three},
      {"F2|r_j|Cmax", "knapsack", "Theorem 4(d)", knapsack, flow_shop_with_releases},
      {"F2||Lmax", "knapsack", "Theorem 4(e)", knapsack, flow_shop_lateness},
      {"F2|tree|Cmax", "knapsack", "Theorem 4(f)", knapsack, flow_shop_with_chain},
      {"1|r_j|Lmax", "knapsack", "Theorem 4(g)", knapsack, lateness_with_releases},
      {"1||sum w_j U_j", "knapsack", "Theorem 4(h)", knapsack, late_jobs_with_weights},
      {"1|deadlines|sum w_j C_j", "knapsack", "Theorem 4(j)", knapsack, completion_with_deadlines},
      {"F|no-wait|Cmax", "hamiltonian-path", "Theorem 6(a)", path,
       [](const Source& source) { return no_wait(source, false); }},
      {"F|no-wait|sum C_j", "hamiltonian-path", "Theorem 6(b)", path,
       [](const Source& source) { return no_wait(source, true); }},
  });
  return all;
}

}  // namespace coppice::schedule
