#pragma once

#include <map>
#include <optional>

#include "engine/model/linear_model.hpp"
#include "jobs/cutstock/stock.hpp"

namespace coppice::cutstock {

/// Wolsey's covering flow: the nodes are places along a bar, an arc cuts a piece, and a path from node 0 is a
/// pattern. A path may end anywhere.
class ArcFlow {
 public:
  static constexpr std::size_t most_arcs = 1'000'000;

  /// None if the graph has too many arcs before its nodes are merged.
  static std::optional<ArcFlow> of(const Stock& stock);

  /// It has a column for each arc, and its cost is the number of bars.
  [[nodiscard]] LinearModel model(const Stock& stock) const;
  /// No pattern may have more pieces of a kind than are wanted.
  [[nodiscard]] std::vector<double> flow_of(const Cutting& cutting, const Stock& stock) const;
  [[nodiscard]] Cutting cutting_of(std::span<const double> flow) const;

 private:
  struct Arc {
    Whole from = 0;
    Whole to = 0;
    int kind = 0;

    auto operator<=>(const Arc&) const = default;
  };

  void merge_nodes(const Stock& stock);

  std::vector<Arc> arcs_;       ///< sorted
  std::map<Whole, int> nodes_;  ///< for each length that pieces add up to
  int node_count_ = 0;
};

}  // namespace coppice::cutstock
