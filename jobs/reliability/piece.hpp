#pragma once

#include <cstdint>
#include <vector>

#include "engine/base/numbers.hpp"
#include "engine/model/exact_sum.hpp"
#include "engine/model/scaled.hpp"

namespace coppice::reliability {

/// The probabilities of an event and of its opposite. Each is a sum of products, never 1 minus the other, so
/// both keep their digits.
struct Chance {
  Scaled works{1};
  Scaled fails;

  static auto fields(auto& self) { return std::tie(self.works, self.fails); }
};

inline Chance both(const Chance& a, const Chance& b) {
  return {a.works * b.works, a.fails + a.works * b.fails};
}
inline Chance opposite(const Chance& a) { return {a.fails, a.works}; }
inline Chance either(const Chance& a, const Chance& b) { return opposite(both(opposite(a), opposite(b))); }

/// A chance for each scenario: first the question as asked, and then the points of its curve.
using Odds = std::vector<Chance>;

/// A chance that is known but for the share `open`, which may belong to either side.
struct Bounds {
  Scaled works;
  Scaled fails;
  Scaled open{1};

  /// To the last digit of both sides.
  [[nodiscard]] bool is_exact() const { return open <= std::min(works, fails) * Scaled(0x1p-54); }
  [[nodiscard]] Chance worst() const { return {works, fails + open}; }
  [[nodiscard]] Chance best() const { return {works + open, fails}; }
  static auto fields(auto& self) { return std::tie(self.works, self.fails, self.open); }
};

/// What a search has added up so far.
struct Masses {
  ExactSum works;
  ExactSum fails;
  ExactSum skipped;

  void merge(const Masses& other) {
    works.merge(other.works);
    fails.merge(other.fails);
    skipped.merge(other.skipped);
  }
  [[nodiscard]] Bounds when_finished() const { return {works.total(), fails.total(), skipped.total()}; }
  /// The rest comes from a subtraction, so it has a margin for the rounding of the two sums.
  [[nodiscard]] Bounds so_far() const {
    return {works.total(), fails.total(), Scaled(1 + 1e-12) - (works.total() + fails.total())};
  }
  static auto fields(auto& self) { return std::tie(self.works, self.fails, self.skipped); }
};

enum class Goal : std::uint8_t {
  connect,    ///< the terminals, which do not fail
  reach,      ///< the terminals from the source, along one-way links
  operative,  ///< all nodes that work are connected
};

/// A network without loops, and what it must do.
struct Piece {
  struct Link {
    int from = 0;
    int to = 0;
    bool one_way = false;
    Odds odds;
    int origin = -1;  ///< its number in the file, unless it stands for several

    [[nodiscard]] int other(int end) const { return from + to - end; }
    static auto fields(auto& self) {
      return std::tie(self.from, self.to, self.one_way, self.odds, self.origin);
    }
  };
  struct Node {
    bool terminal = false;
    Chance chance;  ///< the same in all scenarios

    [[nodiscard]] bool can_fail() const { return !chance.fails.is_zero(); }
    static auto fields(auto& self) { return std::tie(self.terminal, self.chance); }
  };

  Goal goal = Goal::connect;
  int source = 0;  ///< a terminal, unless the goal is operative
  std::vector<Node> nodes;
  std::vector<Link> links;

  /// The links at each node.
  [[nodiscard]] std::vector<std::vector<int>> incidence() const {
    std::vector<std::vector<int>> at(nodes.size());
    for (int link = 0; link < count_of(links); ++link) {
      for (const int end : {links[link].from, links[link].to}) at[end].push_back(link);
    }
    return at;
  }
  [[nodiscard]] int terminals() const {
    return static_cast<int>(std::ranges::count_if(nodes, &Node::terminal));
  }
  [[nodiscard]] bool has_failing_nodes() const { return std::ranges::any_of(nodes, &Node::can_fail); }

  static auto fields(auto& self) { return std::tie(self.goal, self.source, self.nodes, self.links); }
};

}  // namespace coppice::reliability
