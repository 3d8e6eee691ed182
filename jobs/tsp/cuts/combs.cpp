#include "jobs/tsp/cuts/combs.hpp"

#include "engine/base/disjoint_sets.hpp"
#include "engine/base/shuffle.hpp"
#include "jobs/tsp/instance.hpp"

namespace coppice::tsp {
namespace {

/// A blossom is violated if its handle's edges are less than 1 from whole numbers in all, and an odd number
/// of them is nearer to 1. Seeds may be somewhat worse.
constexpr double seed_distance = 1.6;

double distance_from_whole(double weight) { return std::min(weight, std::max(1 - weight, 0.0)); }

}  // namespace

CombFinder::CombFinder(const Support& solution)
    : place_of_(solution.size(), -1),
      skeleton_(make_skeleton(solution)),
      builder_(skeleton_),
      marks_(skeleton_.size()) {}

Support CombFinder::make_skeleton(const Support& solution) {
  for (int node = 0; node < solution.size(); ++node) {
    if (solution.arcs(node).size() <= 2) continue;
    place_of_[node] = count_of(node_at_);
    node_at_.push_back(node);
  }
  paths_.resize(node_at_.size());
  std::vector<WeightedEdge> edges;
  for (int place = 0; place < count_of(node_at_); ++place) {
    for (const Support::Arc& arc : solution.arcs(node_at_[place])) {
      std::vector<int> inner;
      int node = arc.to;
      for (int before = node_at_[place]; place_of_[node] < 0;) {
        inner.push_back(node);
        const std::span<const Support::Arc> arcs = solution.arcs(node);
        before = std::exchange(node, arcs.front().to == before ? arcs.back().to : arcs.front().to);
      }
      if (place_of_[node] <= place) continue;
      edges.push_back({place, place_of_[node], arc.weight});
      if (!inner.empty()) paths_[place] = {place_of_[node], std::move(inner)};
    }
  }
  return {count_of(node_at_), std::move(edges)};
}

/// The inner nodes of a path are in the set if both of its ends are.
NodeSet CombFinder::expanded(const std::vector<int>& members) {
  std::vector<int> nodes;
  for (const int place : members) marks_[place] = 1;
  for (const int place : members) {
    nodes.push_back(node_at_[place]);
    const Path& path = paths_[place];
    if (path.end >= 0 && marks_[path.end] != 0)
      nodes.insert(nodes.end(), path.inner.begin(), path.inner.end());
  }
  for (const int place : members) marks_[place] = 0;
  return NodeSet(std::move(nodes));
}

void CombFinder::try_seed(const Comb& seed) {
  const auto hash_of = [](const Comb& comb) {
    std::uint64_t sum = 0;
    for (const int place : comb.handle) sum += scramble(2 * place + 1);
    for (const std::vector<int>& tooth : comb.teeth) {
      for (const int place : tooth) sum += scramble(2 * place + 2);
    }
    return sum;
  };
  if (!tried_.insert(hash_of(seed)).second) return;
  const std::optional<Comb> comb = builder_.build(seed);
  if (!comb || !tried_.insert(~hash_of(*comb)).second) return;
  Inequality cut{{expanded(comb->handle).smaller_side(count_of(place_of_))}, 3 * count_of(comb->teeth) + 1};
  for (const std::vector<int>& tooth : comb->teeth) cut.sets.push_back(expanded(tooth));
  found_.push_back(std::move(cut));
}

/// The groups are a handle, and its heavy edges the teeth.
void CombFinder::try_groups(const std::vector<int>& groups) {
  Comb seed;
  for (const int group : groups) marks_[group] = 1;
  for (const int group : groups) {
    shrunk_.add_members(group, seed.handle);
    for (const auto [to, weight] : shrunk_.arcs(group)) {
      if (marks_[to] != 0 || weight <= 0.5 + whole) continue;
      shrunk_.add_members(group, seed.teeth.emplace_back());
      shrunk_.add_members(to, seed.teeth.back());
    }
  }
  for (const int group : groups) marks_[group] = 0;
  try_seed(seed);
}

void CombFinder::try_cut_trees() {
  shrunk_.reset(skeleton_);
  std::vector<WeightedEdge> edges = shrunk_.edges();
  for (WeightedEdge& edge : edges) edge.weight = distance_from_whole(edge.weight);
  std::erase_if(edges, [](const WeightedEdge& edge) { return edge.weight < whole; });
  for_each_tree_cut(skeleton_.size(), edges, 1, [&](const std::vector<int>& groups) {
    if (groups.size() > 2) try_groups(groups);
  });
}

void CombFinder::merge_triangles(Random& random, double share, const std::vector<int>& order) {
  const auto tight_triangle = [&](int first) -> std::optional<Edge> {
    const std::vector<Shrunk::Arc>& arcs = shrunk_.arcs(first);
    for (const auto [second, forth] : arcs) {
      for (const auto [third, across] : shrunk_.arcs(second)) {
        const auto back = std::ranges::find(arcs, third, &Shrunk::Arc::to);
        if (back != arcs.end() && forth + across + back->weight > 2 - 10 * whole) return Edge{second, third};
      }
    }
    return {};
  };
  for (const int first : order) {
    const std::optional<Edge> others = random.chance(share / 2) ? tight_triangle(first) : std::nullopt;
    if (others) shrunk_.merge(shrunk_.merge(first, others->from), others->to);
  }
}

void CombFinder::try_shrinking(Random& random, double share) {
  const int size = skeleton_.size();
  shrunk_.reset(skeleton_);
  const std::vector<int> order = shuffled(size, random);
  if (share > 0) {
    merge_triangles(random, share, order);
    shrunk_.merge_heavy_edges(order, [&](int one, int other, double /*weight*/) {
      return random.chance(shrunk_.size_of(one) + shrunk_.size_of(other) == 2 ? share / 2 : share);
    });
  }

  struct Cluster {
    std::vector<int> groups;
    double distance = 0;
    bool is_odd = false;
  };
  std::vector<Cluster> clusters(size);
  std::vector<std::pair<double, Edge>> joins;
  for (const auto [from, to, weight] : shrunk_.edges()) {
    const double distance = distance_from_whole(weight);
    if (distance > whole) joins.emplace_back(-distance * (1 + 0.3 * share * random.unit()), Edge{from, to});
    for (const int group : {from, to}) {
      clusters[group].groups = {group};
      clusters[group].distance += distance;
      clusters[group].is_odd = clusters[group].is_odd != (weight > 0.5 + whole);
    }
  }
  std::ranges::sort(joins, std::less());
  DisjointSets sets(size);
  for (const auto& [rank, edge] : joins) {
    int kept = sets.find(edge.from);
    int other = sets.find(edge.to);
    if (kept == other) continue;
    if (clusters[kept].groups.size() < clusters[other].groups.size()) std::swap(kept, other);
    Cluster& cluster = clusters[kept];
    cluster.distance += clusters[other].distance;
    cluster.is_odd = cluster.is_odd != clusters[other].is_odd;
    for (const int group : clusters[other].groups) {
      for (const auto [to, weight] : shrunk_.arcs(group))
        cluster.distance -= sets.find(to) == kept ? 2 * distance_from_whole(weight) : 0;
      cluster.groups.push_back(group);
    }
    sets.join(kept, other);
    if (cluster.groups.size() > 2 &&
        cluster.distance < (cluster.is_odd ? seed_distance : seed_distance - 0.5))
      try_groups(cluster.groups);
  }
}

void CombFinder::try_near(const Inequality& comb) {
  const auto places_of = [&](const NodeSet& set) {
    std::vector<int> places;
    set.for_each([&](int node) {
      if (place_of_[node] >= 0) places.push_back(place_of_[node]);
    });
    return places;
  };
  Comb seed{places_of(comb.sets.front()), {}};
  for (const NodeSet& tooth : std::span(comb.sets).subspan(1)) seed.teeth.push_back(places_of(tooth));
  try_seed(seed);
}

}  // namespace coppice::tsp
