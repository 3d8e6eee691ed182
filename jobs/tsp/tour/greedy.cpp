#include "jobs/tsp/tour/greedy.hpp"

#include "engine/base/disjoint_sets.hpp"

namespace coppice::tsp {
namespace {

/// For each city, those before and after it on its path, or -1. In a symmetric instance they may be swapped.
std::vector<Edge> make_paths(const Lengths& lengths, std::span<const Edge> wanted) {
  const bool is_symmetric = lengths.instance().is_symmetric;
  std::vector<Edge> links(lengths.size(), {-1, -1});
  DisjointSets paths(lengths.size());
  for (const std::span<const Edge> edges : {std::span(lengths.instance().fixed), wanted}) {
    for (const auto [from, to] : edges) {
      int& leaving = is_symmetric && links[from].to >= 0 ? links[from].from : links[from].to;
      int& entering = is_symmetric && links[to].from >= 0 ? links[to].to : links[to].from;
      if (leaving >= 0 || entering >= 0 || !paths.join(from, to)) continue;
      leaving = to;
      entering = from;
    }
  }
  return links;
}

}  // namespace

std::vector<int> greedy_tour(const Lengths& lengths, std::span<const Edge> wanted) {
  const std::vector<Edge> links = make_paths(lengths, wanted);
  std::vector<int> entries;
  for (int city = 0; city < lengths.size(); ++city) {
    if (links[city].from < 0 || (lengths.instance().is_symmetric && links[city].to < 0))
      entries.push_back(city);
  }
  std::vector<int> tour;
  while (!entries.empty()) {
    const auto gap_to = [&](int city) { return tour.empty() ? 0 : lengths.soft(tour.back(), city); };
    const int entry = std::ranges::min(entries, {}, gap_to);
    for (int city = entry, before = -1; city >= 0;) {
      tour.push_back(city);
      before = std::exchange(city, links[city].from == before ? links[city].to : links[city].from);
    }
    std::erase_if(entries, [&](int city) { return city == entry || city == tour.back(); });
  }
  return tour;
}

}  // namespace coppice::tsp
