#include <algorithm>
#include <bit>
#include <queue>

#include "jobs/mip/cuts/support.hpp"

namespace coppice::mip {
namespace {

constexpr int most_sources = 100;
/// A cycle is violated if the slacks of its edges sum to less than 1.
constexpr double longest_cycle = 0.95;
/// Lifting finds exact stable sets among the cut's vertices, which are bits of a word.
constexpr std::size_t most_members = 24;

/// The shortest odd closed walk through the source: a path to its twin in the doubled graph.
std::vector<int> odd_walk(const Support& support, int source) {
  std::vector<double> distances(2 * support.literals.size(), longest_cycle);
  std::vector<int> parents(distances.size(), -1);
  std::priority_queue<std::pair<double, int>> queue;
  queue.emplace(distances[2 * source] = 0, 2 * source);
  while (!queue.empty() && queue.top().second != 2 * source + 1) {
    const double reached = -queue.top().first;
    const int node = queue.top().second;
    queue.pop();
    if (reached > distances[node]) continue;
    support.neighbours[node / 2].for_each([&](int vertex) {
      const int next = 2 * vertex + 1 - node % 2;
      const double distance =
          reached + 1e-4 + std::max(0.0, 1 - support.weights[node / 2] - support.weights[vertex]);
      if (distance >= distances[next]) return;
      distances[next] = distance;
      parents[next] = node;
      queue.emplace(-distance, next);
    });
  }
  std::vector<int> walk;
  for (int node = parents[2 * source + 1]; node >= 0; node = parents[node]) walk.push_back(node / 2);
  return walk;
}

/// The cut so far, with the graph on its vertices.
class Lifting {
 public:
  explicit Lifting(const Support& support) : support_(support) {}

  [[nodiscard]] std::uint32_t neighbours_of(int vertex) const {
    std::uint32_t bits = 0;
    for (std::size_t at = 0; at < terms.size(); ++at)
      bits |= (support_.neighbours[vertex][terms[at].index] ? 1U : 0U) << at;
    return bits;
  }
  [[nodiscard]] std::uint32_t all() const { return (1U << terms.size()) - 1; }

  void add(int vertex, double coefficient) {
    const std::uint32_t bits = neighbours_of(vertex);
    for (std::size_t at = 0; at < terms.size(); ++at) neighbours_[at] |= (bits >> at & 1) << terms.size();
    neighbours_.push_back(bits);
    terms.push_back({vertex, coefficient});
  }

  /// The weight of the heaviest stable set.
  [[nodiscard]] double best_in(std::uint32_t open) const {
    if (open == 0) return 0;
    const int first = std::countr_zero(open);
    const std::uint32_t rest = open & (open - 1);
    const double with = terms[first].value + best_in(rest & ~neighbours_[first]);
    return (rest & neighbours_[first]) == 0 ? with : std::max(with, best_in(rest));
  }

  std::vector<Term> terms;

 private:
  const Support& support_;
  std::vector<std::uint32_t> neighbours_;
};

/// Padberg's theorem 2: a vertex gets the side less the best stable set that avoids its neighbours.
Cut lift(const Support& support, const std::vector<int>& cycle) {
  Lifting lifting(support);
  for (const int vertex : cycle) lifting.add(vertex, 1);
  const double side = lifting.best_in(lifting.all());
  for (int vertex = 0, tries = 0;
       vertex < support.size() && lifting.terms.size() < most_members && tries < 30; ++vertex) {
    const std::uint32_t near = lifting.neighbours_of(vertex);
    if (std::popcount(near) < 3 || std::ranges::find(cycle, vertex) != cycle.end()) continue;
    ++tries;
    if (const double coefficient = side - lifting.best_in(lifting.all() & ~near); coefficient > 0)
      lifting.add(vertex, coefficient);
  }
  for (Term& term : lifting.terms) term.index = support.literals[term.index];
  return cut_on_literals(lifting.terms, side);
}

}  // namespace

std::vector<Cut> separate_odd_holes(const Separation& at) {
  const Support support(at);
  std::vector<Cut> cuts;
  std::vector<bool> is_used(support.size());
  for (int source = 0; source < std::min(support.size(), most_sources); ++source) {
    if (is_used[source]) continue;
    const std::vector<int> cycle = odd_walk(support, source);
    std::vector<int> sorted = cycle;
    std::ranges::sort(sorted);
    if (cycle.size() < 5 || cycle.size() > most_members || std::ranges::adjacent_find(sorted) != sorted.end())
      continue;
    for (const int vertex : cycle) is_used[vertex] = true;
    cuts.push_back(lift(support, cycle));
  }
  return cuts;
}

}  // namespace coppice::mip
