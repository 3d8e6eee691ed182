#include "jobs/tsp/enumeration.hpp"

#include "jobs/tsp/tour/greedy.hpp"
#include "jobs/tsp/tour/neighbours.hpp"

namespace coppice::tsp {
namespace {

constexpr int most_passes = 8;

/// A city with two forced edges loses its others, and one with only two edges has them forced. False if no
/// tour is left.
bool propagate(int cities, std::vector<Link>& links) {
  for (bool has_changed = true; has_changed;) {
    std::vector<int> all(cities);
    std::vector<int> forced(cities);
    for (const Link& link : links) {
      for (const int city : {link.from, link.to}) {
        ++all[city];
        forced[city] += link.is_forced ? 1 : 0;
      }
    }
    if (std::ranges::min(all) < 2 || std::ranges::max(forced) > 2) return false;
    has_changed = std::erase_if(links, [&](const Link& link) {
                    return !link.is_forced && (forced[link.from] == 2 || forced[link.to] == 2);
                  }) > 0;
    for (Link& link : links) {
      if (!link.is_forced && (all[link.from] == 2 || all[link.to] == 2)) link.is_forced = has_changed = true;
    }
  }
  return true;
}

}  // namespace

void Enumeration::Worker::explore(const Node& node, TreeContext<Enumeration>& context) {
  const Board board(context, problem_.instance.resolution);
  descend_in_slice(node, context, board, [&](Node next, std::vector<Node>& stack) {
    expand(std::move(next), stack, board, most_cities);
  });
}

std::vector<Link> Enumeration::Worker::links_of(std::vector<Edge> edges) const {
  const Lengths& lengths = problem_.lengths();
  edges.insert(edges.end(), problem_.instance.fixed.begin(), problem_.instance.fixed.end());
  for (Edge& edge : edges) edge = undirected(edge.from, edge.to);
  std::ranges::sort(edges, std::less());
  edges.erase(std::ranges::unique(edges).begin(), edges.end());
  std::vector<Link> links;
  for (const auto [from, to] : edges) {
    if (lengths(from, to) != infinity)
      links.push_back({from, to, lengths(from, to), lengths.is_fixed(from, to)});
  }
  return links;
}

double Enumeration::Worker::target(double bound, const Board& board) const {
  const double shortest = std::min(board.best_cost(), problem_.instance.resolution.ceiling());
  return std::isinf(bound) ? shortest : std::min(shortest, bound + 1 + std::abs(bound) / 4);
}

/// Returns false when the root is done with.
bool Enumeration::Worker::ascend_at_root(Node& node, const Board& board, int most_listed) {
  const Lengths& lengths = problem_.lengths();
  const int size = lengths.size();
  std::vector<Edge> edges;
  if (node.passes == 0) {
    node.weights.assign(size, 0);
    edges = edges_of(near_neighbours(lengths), true, size > 1000 ? 6 : 10);
    const std::vector<int> tour = board.best().choice;
    for (std::size_t at = 0; at < tour.size(); ++at) edges.push_back({tour[at], tour[(at + 1) % size]});
  } else {
    OneTree::Ascent ascent{std::min(size, 40 * node.passes), 5 + node.passes, node.pace};
    tree_.load(size, node.links);
    tree_.ascend(node.weights, ascent, target(node.bound, board), board);
    node.pace = ascent.pace;
    for (const Link& link : node.links) edges.push_back({link.from, link.to});
  }
  board.count_work(2.0 * size * size + 300.0 * size * std::min(size, 40 * node.passes));
  const std::optional<CompleteTree> whole = CompleteTree::compute(lengths, node.weights, board.interrupt());
  if (!whole) return true;
  const double before = std::exchange(node.bound, std::max(node.bound, whole->bound()));
  if (board.raise_floor(node.bound)) return false;
  ++node.passes;
  node.is_listed = node.passes > most_passes ||
                   (node.passes > 2 && node.bound - before < 0.02 * (board.cutoff() - node.bound));
  if (node.is_listed && size > most_listed) return false;
  if (node.is_listed) edges = whole->useful_edges(lengths, node.weights, board.cutoff());
  edges.insert(edges.end(), whole->edges().begin(), whole->edges().end());
  node.links = links_of(std::move(edges));
  return true;
}

/// Removes and forces the edges whose penalties close the gap. True if that changes the 1-tree's graph.
bool Enumeration::Worker::tighten(Node& node, const Board& board) {
  const double gap = board.cutoff() - tree_.compute(node.weights);
  std::vector<double> penalties = tree_.penalties(node.weights);
  bool has_forced = false;
  for (const int link : tree_.chosen()) {
    if (!node.links[link].is_forced && penalties[link] >= gap) node.links[link].is_forced = has_forced = true;
    penalties[link] = 0;
  }
  std::size_t kept = 0;
  for (std::size_t link = 0; link < node.links.size(); ++link) {
    if (node.links[link].is_forced || penalties[link] < gap) node.links[kept++] = node.links[link];
  }
  node.links.resize(kept);
  return has_forced;
}

void Enumeration::Worker::expand(Node node, std::vector<Node>& stack, const Board& board, int most_listed) {
  const int size = problem_.instance.size;
  if (!node.is_listed) {
    if (ascend_at_root(node, board, most_listed)) stack.push_back(std::move(node));
    return;
  }
  board.count_work(20.0 * count_of(node.links) * (20 + size / 8.0));
  Link branched;
  for (int round = 0; round < 2; ++round) {
    if (!propagate(size, node.links)) return;
    tree_.load(size, node.links);
    OneTree::Ascent ascent{round == 0 ? 20 + size / 8 : 10, 4, round == 0 ? 1.5 : 0.5};
    node.bound = std::max(node.bound, tree_.ascend(node.weights, ascent, target(node.bound, board), board));
    if (node.bound >= board.cutoff()) return;
    std::vector<Edge> edges;
    std::pair dearest(2, infinity);
    for (const int chosen : tree_.chosen()) {
      const Link& link = node.links[chosen];
      edges.push_back({link.from, link.to});
      const std::pair rank(std::max(tree_.degree(link.from), tree_.degree(link.to)), link.length);
      if (!link.is_forced && rank > dearest) std::tie(dearest, branched) = std::tie(rank, link);
    }
    if (tree_.is_tour()) {
      const std::vector<int> tour = greedy_tour(problem_.lengths(), edges);
      return board.offer(problem_.lengths().of_tour(tour), tour);
    }
    if (!tighten(node, board)) break;
  }
  const auto place = std::ranges::find_if(
      node.links, [&](const Link& link) { return link.from == branched.from && link.to == branched.to; });
  if (place != node.links.end() && !place->is_forced) {
    place->is_forced = true;
    stack.push_back(node);
    node.links.erase(place);
  }
  stack.push_back(std::move(node));
}

}  // namespace coppice::tsp
