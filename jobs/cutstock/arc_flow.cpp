#include "jobs/cutstock/arc_flow.hpp"

#include <algorithm>
#include <cmath>
#include <ranges>
#include <utility>

namespace coppice::cutstock {

/// Pieces are cut from the largest to the smallest, so a kind's arcs start only where larger ones have ended,
/// or few enough of its own.
std::optional<ArcFlow> ArcFlow::of(const Stock& stock) {
  ArcFlow graph;
  std::map<Whole, Whole> copies{{0, 0}};  // the fewest pieces of the current kind that reach each length
  for (int kind = 0; kind < stock.kinds(); ++kind) {
    const Whole size = stock.sizes[kind];
    for (auto at = copies.begin(); at != copies.end() && at->first + size <= stock.capacity; ++at) {
      const Whole so_far = std::exchange(at->second, 0);
      if (so_far == stock.demands[kind]) continue;
      if (graph.arcs_.size() == most_arcs) return {};
      graph.arcs_.push_back({at->first, at->first + size, kind});
      const bool can_go_on = at->first + 2 * size <= stock.capacity;
      copies.try_emplace(at->first + size, can_go_on ? so_far + 1 : 0);
    }
  }
  graph.merge_nodes(stock);
  return graph;
}

/// Each node slides to the end of the bar as far as its longest path allows, and those that meet become one.
void ArcFlow::merge_nodes(const Stock& stock) {
  std::ranges::sort(arcs_);
  std::map<Whole, Whole> longest;
  for (const Arc& arc : std::views::reverse(arcs_))
    longest[arc.from] = std::max(longest[arc.from], stock.sizes[arc.kind] + longest[arc.to]);
  std::map<Whole, int, std::greater<>> numbers;
  for (const auto& [length, rest] : longest) numbers[rest] = 0;
  for (auto& [rest, number] : numbers) number = node_count_++;
  for (const auto& [length, rest] : longest) nodes_[length] = numbers[rest];
  for (Arc& arc : arcs_) arc = {nodes_[arc.from], nodes_[arc.to], arc.kind};
  std::ranges::sort(arcs_);
  arcs_.erase(std::ranges::unique(arcs_).begin(), arcs_.end());
}

LinearModel ArcFlow::model(const Stock& stock) const {
  LinearModel model;
  std::vector<std::vector<Term>> balances(node_count_);
  std::vector<std::vector<Term>> supplies(stock.kinds());
  Whole pieces = 0;
  for (const Whole demand : stock.demands) pieces += demand;
  for (const auto [from, to, kind] : arcs_) {
    const int column = model.add_column(from == 0 ? 1 : 0, 0, static_cast<double>(pieces), true);
    balances[from].push_back({column, -1});
    balances[to].push_back({column, 1});
    supplies[kind].push_back({column, 1});
  }
  for (int node = 1; node < node_count_ - 1; ++node) model.add_row(balances[node], 0, infinity);
  for (int kind = 0; kind < stock.kinds(); ++kind)
    model.add_row(supplies[kind], static_cast<double>(stock.demands[kind]), infinity);
  return model;
}

std::vector<double> ArcFlow::flow_of(const Cutting& cutting, const Stock& stock) const {
  std::vector<double> flow(arcs_.size());
  for (const auto& [pattern, bars] : cutting) {
    Whole length = 0;
    for (const auto [kind, count] : pattern) {
      for (Whole piece = 0; piece < count; ++piece, length += stock.sizes[kind]) {
        const Arc arc{nodes_.at(length), nodes_.at(length + stock.sizes[kind]), kind};
        flow.at(std::ranges::lower_bound(arcs_, arc) - arcs_.begin()) += static_cast<double>(bars);
      }
    }
  }
  return flow;
}

Cutting ArcFlow::cutting_of(std::span<const double> flow) const {
  std::vector<Whole> rest;
  std::vector<std::vector<int>> exits(node_count_);
  for (int arc = 0; arc < count_of(flow); ++arc) {
    if (rest.emplace_back(std::llround(flow[arc])) > 0) exits[arcs_[arc].from].push_back(arc);
  }
  Cutting cutting;
  while (!exits.front().empty()) {
    std::vector<int> path;
    for (Whole node = 0; !exits[node].empty(); node = arcs_[path.back()].to)
      path.push_back(exits[node].back());
    Lot& lot = cutting.emplace_back();
    lot.bars = rest[std::ranges::min(path, {}, [&](int arc) { return rest[arc]; })];
    std::map<int, Whole> counts;
    for (const int arc : path) {
      ++counts[arcs_[arc].kind];
      rest[arc] -= lot.bars;
      if (rest[arc] == 0) exits[arcs_[arc].from].pop_back();
    }
    for (const auto& [kind, count] : counts) lot.pattern.push_back({kind, count});
  }
  return cutting;
}

}  // namespace coppice::cutstock
