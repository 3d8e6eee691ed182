#include "jobs/reliability/frontier/order.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <unordered_set>

#include "engine/base/random.hpp"
#include "engine/model/planarity.hpp"
#include "jobs/reliability/frontier/elimination.hpp"

namespace coppice::reliability {
namespace {

constexpr int widest_counted = 80;
/// In steps of the beam search, which cost about as much as a state of the sweep.
constexpr double most_effort = 6e7;
constexpr double effort_per_state = 0.02;

using Neighbours = std::vector<std::vector<int>>;

class BeamSearch {
 public:
  BeamSearch(const Piece& piece, const Neighbours& neighbours, const StateCount& count)
      : piece_(piece), neighbours_(neighbours), count_(count) {}

  /// Of the nodes that may come next, only those of the least level do. Empty if it was interrupted.
  std::vector<int> run(const std::vector<int>& starts, const std::vector<int>& levels, std::size_t beam,
                       const std::function<bool()>& interrupted) {
    Prefix empty;
    for (const std::vector<int>& others : neighbours_) empty.waiting.push_back(count_of(others));
    empty.border = starts;
    prefixes_.assign(1, empty);
    trail_.clear();
    for (std::size_t taken = 0; taken < neighbours_.size(); ++taken) {
      if (interrupted()) return {};
      moves_.clear();
      for (int parent = 0; parent < count_of(prefixes_); ++parent) propose(parent, levels);
      select(beam, taken == 0);
    }
    std::vector<int> order;
    for (int at = prefixes_.front().trail; at >= 0; at = trail_[at].second) order.push_back(trail_[at].first);
    std::ranges::reverse(order);
    return order;
  }

  [[nodiscard]] double effort() const { return effort_; }

 private:
  /// The start of an order.
  struct Prefix {
    std::vector<int>
        waiting;  ///< each node's neighbours that are not yet taken; complemented once it is taken itself
    std::vector<int> border;  ///< the nodes that may come next
    std::uint64_t hash = 0;
    int width = 0;
    int terminals = 0;
    double work = 0;
    int trail = -1;
  };
  struct Move {
    double score = 0;
    double work = 0;
    int parent = 0;
    int node = 0;
    int width = 0;
  };

  void propose(int parent, const std::vector<int>& levels) {
    Prefix& prefix = prefixes_[parent];
    if (prefix.border.empty()) {  // the next component
      prefix.border.push_back(static_cast<int>(
          std::ranges::find_if(prefix.waiting, [](int left) { return left >= 0; }) - prefix.waiting.begin()));
    }
    const std::size_t first = moves_.size();
    const int level = levels[std::ranges::min(prefix.border, {}, [&](int node) { return levels[node]; })];
    for (const int node : prefix.border) {
      if (levels[node] > level && prefix.waiting[node] > 0) continue;
      int width = prefix.width + (prefix.waiting[node] > 0 ? 1 : 0);
      int fresh = 0;
      for (const int other : neighbours_[node]) {
        width -= prefix.waiting[other] == ~1 ? 1 : 0;
        fresh += prefix.waiting[other] == count_of(neighbours_[other]) ? 1 : 0;
      }
      effort_ += static_cast<double>(1 + neighbours_[node].size());
      const double states = count_(width, prefix.terminals + (piece_.nodes[node].terminal ? 1 : 0));
      // The frontier will be about as wide for some steps more, and wider if many nodes border on it.
      const double border = prefix.trail < 0 ? fresh : count_of(prefix.border) + fresh;
      const Move move{prefix.work + states * (3 + border), prefix.work + states, parent, node, width};
      // A node that widens nothing, now or later, is as good now as ever.
      if (prefix.waiting[node] == 0 && prefix.trail >= 0) {
        moves_.resize(first);
        moves_.push_back(move);
        return;
      }
      moves_.push_back(move);
    }
  }

  void select(std::size_t beam, bool is_start) {
    const auto rank = [](const Move& move) { return std::tie(move.score, move.parent, move.node); };
    const auto end = moves_.begin() + static_cast<std::ptrdiff_t>(std::min(moves_.size(), 4 * beam));
    std::ranges::nth_element(moves_, end, {}, rank);
    std::ranges::sort(moves_.begin(), end, {}, rank);
    seen_.clear();
    std::size_t count = 0;
    for (auto move = moves_.begin(); move != end && count < beam; ++move) {
      const Prefix& parent = prefixes_[move->parent];
      const std::uint64_t hash = parent.hash ^ scramble(static_cast<std::uint64_t>(move->node) + 1);
      if (!seen_.insert(hash).second) continue;
      if (count == next_.size()) next_.emplace_back();
      Prefix& child = next_[count++] = parent;
      child.hash = hash;
      if (is_start) child.border.clear();
      extend(child, *move);
    }
    next_.resize(count);
    std::swap(prefixes_, next_);
  }

  void extend(Prefix& prefix, const Move& move) {
    effort_ += 10 + static_cast<double>(prefix.waiting.size()) / 100;
    std::erase(prefix.border, move.node);
    for (const int other : neighbours_[move.node]) {
      int& waiting = prefix.waiting[other];
      if (waiting == count_of(neighbours_[other])) prefix.border.push_back(other);
      waiting += waiting < 0 ? 1 : -1;
    }
    prefix.waiting[move.node] = ~prefix.waiting[move.node];
    prefix.width = move.width;
    prefix.terminals += piece_.nodes[move.node].terminal ? 1 : 0;
    prefix.work = move.work;
    trail_.emplace_back(move.node, std::exchange(prefix.trail, count_of(trail_)));
  }

  const Piece& piece_;
  const Neighbours& neighbours_;
  const StateCount& count_;
  std::vector<Prefix> prefixes_;
  std::vector<Prefix> next_;
  std::vector<Move> moves_;
  std::vector<std::pair<int, int>> trail_;  ///< a node, and the entry of the one before it
  std::unordered_set<std::uint64_t> seen_;
  double effort_ = 0;
};

Forecast forecast_of(const Piece& piece, const Neighbours& neighbours, const StateCount& count,
                     const std::vector<int>& order) {
  std::vector<int> waiting;
  for (const std::vector<int>& others : neighbours) waiting.push_back(count_of(others));
  std::vector<bool> taken(order.size());
  Forecast forecast{0, 0, 0};
  int width = 0;
  int terminals = 0;
  for (const int node : order) {
    int links = 0;
    const int before = width;
    width += waiting[node] > 0 ? 1 : 0;
    for (const int other : neighbours[node]) {
      links += taken[other] ? 1 : 0;
      width -= --waiting[other] == 0 && taken[other] ? 1 : 0;
    }
    taken[node] = true;
    terminals += piece.nodes[node].terminal ? 1 : 0;
    const double states = count(std::max(width, before), terminals);
    forecast = {std::max(forecast.width, width), std::max(forecast.widest, states),
                forecast.work + states * std::max(links, 1) / 2};
  }
  return forecast;
}

/// Of each node from the start, in links; 0 where there is no path.
std::vector<int> distances_from(const Neighbours& neighbours, int start) {
  std::vector<int> distances(neighbours.size());
  std::vector<int> queue{start};
  for (std::size_t next = 0; next < queue.size(); ++next) {
    for (const int other : neighbours[queue[next]]) {
      if (distances[other] != 0 || other == start) continue;
      distances[other] = distances[queue[next]] + 1;
      queue.push_back(other);
    }
  }
  return distances;
}

int farthest_from(const Neighbours& neighbours, int start) {
  const std::vector<int> distances = distances_from(neighbours, start);
  return static_cast<int>(std::ranges::max_element(distances) - distances.begin());
}

}  // namespace

StateCount::StateCount(const Piece& piece)
    : partitions_{1}, has_marks_(piece.goal == Goal::connect && piece.terminals() < count_of(piece.nodes)) {
  std::vector<std::pair<int, int>> edges;
  edges.reserve(piece.links.size());
  for (const Piece::Link& link : piece.links) edges.emplace_back(link.from, link.to);
  const bool planar = is_planar(count_of(piece.nodes), edges);
  const double per_node = (piece.has_failing_nodes() ? 1.3 : 1) * (piece.goal == Goal::reach ? 2.5 : 1);
  std::vector<double> bell_row{1};
  double catalan = 1;
  for (int width = 1; width <= widest_counted; ++width) {
    catalan *= (4.0 * width - 2) / (width + 1);
    partitions_.push_back((planar ? catalan : bell_row.back()) * std::pow(per_node, width));
    bell_row.insert(bell_row.begin(), bell_row.back());
    std::partial_sum(bell_row.begin(), bell_row.end(), bell_row.begin());
  }
}

double StateCount::operator()(int width, int terminals) const {
  // Each terminal that has entered is in one of about three blocks.
  constexpr std::array<double, 6> markings{1, 3, 6, 9, 12, 15};
  return partitions_[std::min(width, widest_counted)] * (1 + std::max(0, width - widest_counted)) *
         (has_marks_ ? markings[std::min(terminals, 5)] : 1);
}

Neighbours neighbours_of(const Piece& piece) {
  Neighbours neighbours(piece.nodes.size());
  for (const Piece::Link& link : piece.links) {
    neighbours[link.from].push_back(link.to);
    neighbours[link.to].push_back(link.from);
  }
  for (std::vector<int>& others : neighbours) {
    std::ranges::sort(others);
    others.erase(std::ranges::unique(others).begin(), others.end());
  }
  return neighbours;
}

void Ordering::Worker::explore(Node node, TreeContext<Ordering>& context) const {
  const Neighbours neighbours = neighbours_of(piece);
  BeamSearch search(piece, neighbours, count);
  std::vector<int> all_nodes(neighbours.size());
  std::iota(all_nodes.begin(), all_nodes.end(), 0);
  const int one_end = farthest_from(
      neighbours, farthest_from(neighbours, node.best.nodes.empty() ? 0 : node.best.nodes.back()));
  const Node before = node;
  std::vector<int>& best = node.best.nodes;
  const auto consider = [&](const std::vector<int>& order) {
    const Forecast forecast = forecast_of(piece, neighbours, count, order);
    if (forecast.work < node.best.forecast.work)
      std::tie(best, node.best.forecast) = std::pair(order, forecast);
  };
  const auto try_from = [&](const std::vector<int>& starts, const std::vector<int>& levels) {
    std::vector<int> order =
        search.run(starts, levels, static_cast<std::size_t>(node.beam), [&] { return context.stopping(); });
    if (order.empty()) return;
    consider(order);
    std::ranges::reverse(order);
    consider(order);
  };
  // A free beam keeps the frontier narrow now, and cannot see that going level by level would narrow it
  // sooner.
  for (const int end : {one_end, farthest_from(neighbours, one_end)})
    try_from({end}, distances_from(neighbours, end));
  const std::vector<int> no_levels(neighbours.size());
  try_from(all_nodes, no_levels);
  if (!best.empty()) try_from({best.back()}, no_levels);
  if (context.stopping()) return context.keep(before);
  if (node.beam == Node{}.beam)
    node.best.elimination_forecast = plan_elimination(piece, count, node.best.elimination);
  const double work = std::min(node.best.forecast.work, node.best.elimination_forecast.work);
  const bool could_widen = node.beam < 1 << std::min(count_of(neighbours), 16);
  if (could_widen && 4 * search.effort() < std::min(most_effort, effort_per_state * work)) {
    node.beam *= 4;
    return context.keep(node);
  }
  context.result() = std::move(node.best);
}

}  // namespace coppice::reliability
