#include "jobs/mip/knowledge.hpp"

#include <algorithm>

namespace coppice::mip {

Gain merge_pseudocosts(std::vector<Pseudocost>& pseudocosts, std::span<const Pseudocost> others) {
  Gain gain = Gain::none;
  const std::size_t known = pseudocosts.size();
  std::size_t at = 0;
  for (const Pseudocost& record : others) {
    while (at < known && pseudocosts[at].side < record.side) ++at;
    if (at == known || pseudocosts[at].side != record.side) {
      pseudocosts.push_back(record);
    } else if (std::tie(record.count, record.mean) > std::tie(pseudocosts[at].count, pseudocosts[at].mean)) {
      pseudocosts[at] = record;
    } else {
      continue;
    }
    gain = Gain::minor;
  }
  std::ranges::inplace_merge(pseudocosts, pseudocosts.begin() + static_cast<std::ptrdiff_t>(known), {},
                             &Pseudocost::side);
  return gain;
}

Gain Knowledge::merge(const Knowledge& other) {
  Gain gain = merge_pseudocosts(pseudocosts, other.pseudocosts);
  if (other.root_bound > root_bound) {
    root_bound = other.root_bound;
    gain = Gain::minor;
  }
  if (std::tie(other.cost, other.solution) < std::tie(cost, solution)) {
    cost = other.cost;
    solution = other.solution;
    gain = Gain::major;
  }
  return gain;
}

}  // namespace coppice::mip
