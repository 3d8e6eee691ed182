#include "jobs/tsp/cuts/shrunk.hpp"

#include "engine/base/disjoint_sets.hpp"

namespace coppice::tsp {

void Shrunk::reset(const Support& support) {
  groups_ = support.size();
  arcs_.resize(groups_);
  next_.resize(groups_);
  std::iota(next_.begin(), next_.end(), 0);
  sizes_.assign(groups_, 1);
  borders_.assign(groups_, 0);
  for (int node = 0; node < groups_; ++node) {
    arcs_[node].clear();
    for (const Support::Arc& arc : support.arcs(node)) {
      const auto known = std::ranges::find(arcs_[node], arc.to, &Arc::to);
      known == arcs_[node].end() ? arcs_[node].push_back({arc.to, arc.weight})
                                 : void(known->weight += arc.weight);
      borders_[node] += arc.weight;
    }
  }
}

int Shrunk::merge(int one, int other) {
  if (arcs_[one].size() < arcs_[other].size()) std::swap(one, other);
  borders_[one] += borders_[other];
  for (const auto [to, weight] : arcs_[other]) {
    std::vector<Arc>& back = arcs_[to];
    *std::ranges::find(back, other, &Arc::to) = back.back();
    back.pop_back();
    if (to == one) {
      borders_[one] -= 2 * weight;
    } else if (const auto known = std::ranges::find(back, one, &Arc::to); known != back.end()) {
      known->weight += weight;
      std::ranges::find(arcs_[one], to, &Arc::to)->weight += weight;
    } else {
      back.push_back({one, weight});
      arcs_[one].push_back({to, weight});
    }
  }
  arcs_[other].clear();
  std::swap(next_[one], next_[other]);
  sizes_[one] += std::exchange(sizes_[other], 0);
  --groups_;
  return one;
}

void Shrunk::add_members(int group, std::vector<int>& nodes) const {
  for (int node = group, left = sizes_[group]; left > 0; node = next_[node], --left) nodes.push_back(node);
}

std::vector<WeightedEdge> Shrunk::edges() const {
  std::vector<WeightedEdge> all;
  for (int from = 0; from < size(); ++from) {
    for (const auto [to, weight] : arcs_[from]) {
      if (from < to) all.push_back({from, to, weight});
    }
  }
  return all;
}

std::vector<std::vector<int>> components_of(int nodes, const std::vector<WeightedEdge>& edges) {
  DisjointSets sets(nodes);
  for (const WeightedEdge& edge : edges) sets.join(edge.from, edge.to);
  std::vector<std::vector<int>> components(nodes);
  for (int node = 0; node < nodes; ++node) components[sets.find(node)].push_back(node);
  std::erase_if(components, [](const std::vector<int>& members) { return members.size() < 2; });
  return components;
}

void for_each_tree_cut(int nodes, const std::vector<WeightedEdge>& edges, double lighter_than,
                       const std::function<void(const std::vector<int>&)>& visit) {
  // A tree takes a flow for each node, and cannot be interrupted.
  constexpr std::size_t largest_component = 1000;
  const Support graph(nodes, edges);
  std::vector<int> places(nodes);
  for (const std::vector<int>& members : components_of(nodes, edges)) {
    if (members.size() > largest_component) continue;
    std::vector<WeightedEdge> own;
    for (int at = 0; at < count_of(members); ++at) {
      places[members[at]] = at;
      for (const Support::Arc& arc : graph.arcs(members[at])) {
        if (arc.to < members[at]) own.push_back({places[arc.to], at, arc.weight});
      }
    }
    const CutTree tree = cut_tree(count_of(members), own);
    std::vector<std::vector<int>> below(members.size());
    for (int at = 0; at < count_of(members); ++at) {
      for (int above = at; tree.parent[above] >= 0; above = tree.parent[above]) {
        if (tree.weight[above] < lighter_than) below[above].push_back(members[at]);
      }
    }
    for (const std::vector<int>& side : below) {
      if (!side.empty()) visit(side);
    }
  }
}

}  // namespace coppice::tsp
