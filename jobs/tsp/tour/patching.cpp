#include "jobs/tsp/tour/patching.hpp"

namespace coppice::tsp {

std::vector<std::vector<int>> cycles_of(std::span<const int> next) {
  std::vector<std::vector<int>> cycles;
  std::vector<bool> is_seen(next.size());
  for (int first = 0; first < count_of(next); ++first) {
    if (!is_seen[first]) cycles.emplace_back();
    for (int city = first; !is_seen[city]; city = next[city]) {
      is_seen[city] = true;
      cycles.back().push_back(city);
    }
  }
  std::ranges::stable_sort(cycles, std::greater(), &std::vector<int>::size);
  return cycles;
}

std::vector<int> patched_tour(const Lengths& lengths, std::span<const std::vector<int>> cycles) {
  std::vector<int> tour = cycles.front();
  for (const std::vector<int>& cycle : cycles.subspan(1)) {
    double least = infinity;
    Edge places;  // of the heads of the two arcs
    for (int here = 0, tail = tour.back(); here < count_of(tour); tail = tour[here++]) {
      if (lengths.is_fixed(tail, tour[here])) continue;
      const double saved = lengths(tail, tour[here]);
      for (int there = 0, other = cycle.back(); there < count_of(cycle); other = cycle[there++]) {
        const double rise =
            lengths(tail, cycle[there]) + lengths(other, tour[here]) - saved - lengths(other, cycle[there]);
        if (rise < least && !lengths.is_fixed(other, cycle[there]))
          std::tie(least, places) = std::pair(rise, Edge{here, there});
      }
    }
    if (least == infinity) return {};
    const auto first = tour.insert(tour.begin() + places.from, cycle.begin(), cycle.end());
    std::rotate(first, first + places.to, first + count_of(cycle));
  }
  return tour;
}

}  // namespace coppice::tsp
