#pragma once

// The frontier method along a tree decomposition. Each table gives the chances of the ways in which some part
// of the network joins the nodes on its boundary. To eliminate a node, its tables are joined and it is
// dropped. A join costs the product of two tables' sizes, so this pays only where the bags are much narrower
// than any frontier.

#include <cstdint>
#include <vector>

#include "engine/search/tree.hpp"
#include "jobs/reliability/frontier/order.hpp"

namespace coppice::reliability {

/// Orders the nodes by least fill. The work is infinite if the method does not apply: it takes two-way links,
/// nodes that do not fail, one scenario, and bags of up to 12 nodes.
Forecast plan_elimination(const Piece& piece, const StateCount& count, std::vector<int>& order);

struct Elimination {
  static constexpr auto kind = "reliability.elimination/1";
  static constexpr Order order = Order::depth_first;
  static constexpr std::uint64_t grain = 1000;
  using Shared = Nothing;

  struct Table {
    std::vector<int> nodes;  ///< in each slot; -1 if it is empty
    std::vector<std::uint64_t> keys;
    std::vector<double> weights;
    double works = 0;  ///< the mass that is decided within this part
    double fails = 0;
    int terminals = 0;  ///< eliminated within it

    static auto fields(auto& self) {
      return std::tie(self.nodes, self.keys, self.weights, self.works, self.fails, self.terminals);
    }
  };

  /// A chain of single tasks, whose joins run in parallel loops.
  struct Node {
    int eliminated = 0;
    std::vector<Table> tables;  ///< without those of single links

    static auto fields(auto& self) { return std::tie(self.eliminated, self.tables); }
  };

  struct Result {
    std::optional<Chance> chance;  ///< none if a number became too small for a double

    void merge(const Result& other) {
      if (other.chance) chance = other.chance;
    }
    static auto fields(auto& self) { return std::tie(self.chance); }
  };

  struct Worker {
    explicit Worker(const Elimination& problem) : search(problem) {}
    void explore(Node node, TreeContext<Elimination>& context) const;

    const Elimination& search;
  };

  Piece piece;
  std::vector<int> nodes;  ///< in the order of elimination

  static auto fields(auto& self) { return std::tie(self.piece, self.nodes); }
};

}  // namespace coppice::reliability
