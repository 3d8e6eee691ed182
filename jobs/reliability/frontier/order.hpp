#pragma once

#include <cstdint>
#include <vector>

#include "engine/search/tree.hpp"
#include "jobs/reliability/piece.hpp"

namespace coppice::reliability {

/// What a method is expected to take. The counts are those of all partitions of the frontier, or of those
/// without crossings if the piece is planar, so they tend to be too high.
struct Forecast {
  int width = 0;
  double widest = 0;       ///< states
  double work = infinity;  ///< states over all layers

  static auto fields(auto& self) { return std::tie(self.width, self.widest, self.work); }
};

/// The number of states that `width` nodes of the piece can have.
class StateCount {
 public:
  explicit StateCount(const Piece& piece);
  /// `terminals` have entered so far.
  [[nodiscard]] double operator()(int width, int terminals) const;

 private:
  std::vector<double> partitions_;
  bool has_marks_;
};

/// Finds an order of the nodes with a narrow frontier by beam search, from both ends of the network.
/// The beam widens for as long as it costs little beside the sweep.
struct Ordering {
  static constexpr auto kind = "reliability.order/1";
  static constexpr Order order = Order::depth_first;
  static constexpr std::uint64_t grain = 1;
  using Shared = Nothing;

  struct Result {
    std::vector<int> nodes;
    Forecast forecast;
    std::vector<int> elimination;  ///< an order for elimination.hpp, if that applies
    Forecast elimination_forecast;

    void merge(const Result& other) {
      if (!other.nodes.empty()) *this = other;
    }
    static auto fields(auto& self) {
      return std::tie(self.nodes, self.forecast, self.elimination, self.elimination_forecast);
    }
  };

  struct Node {
    int beam = 4;
    Result best;

    static auto fields(auto& self) { return std::tie(self.beam, self.best); }
  };

  struct Worker {
    explicit Worker(const Ordering& search) : piece(search.piece), count(piece) {}
    void explore(Node node, TreeContext<Ordering>& context) const;

    const Piece& piece;
    StateCount count;
  };

  Piece piece;

  static auto fields(auto& self) { return std::tie(self.piece); }
};

/// Each node's distinct neighbours.
std::vector<std::vector<int>> neighbours_of(const Piece& piece);

}  // namespace coppice::reliability
