#pragma once

#include "jobs/tsp/one_tree.hpp"

namespace coppice::tsp {

/// Smith and Thompson's depth-first search on 1-trees, for symmetric lengths and at least four cities.
struct Enumeration : TourProblem {
  static constexpr auto kind = "tsp-one-tree/1";
  static constexpr Order order = Order::depth_first;
  /// Each node holds its edges, so larger instances would take too much memory.
  static constexpr int most_cities = 1000;

  /// The root ascends in passes on some edges, and takes its bound from all. Then it lists those that are of
  /// use.
  struct Node {
    double bound = -infinity;
    bool is_listed = false;
    int passes = 0;
    double pace = 1;
    std::vector<Link> links;
    std::vector<double> weights;

    static auto fields(auto& self) {
      return std::tie(self.bound, self.is_listed, self.passes, self.pace, self.links, self.weights);
    }
  };

  class Worker {
   public:
    explicit Worker(const TourProblem& problem) : problem_(problem) {}

    void explore(const Node& node, TreeContext<Enumeration>& context);
    /// A root with more than `most_listed` cities is dropped when its ascent is over.
    void expand(Node node, std::vector<Node>& stack, const Board& board, int most_listed);

   private:
    bool ascend_at_root(Node& node, const Board& board, int most_listed);
    [[nodiscard]] std::vector<Link> links_of(std::vector<Edge> edges) const;
    [[nodiscard]] double target(double bound, const Board& board) const;
    bool tighten(Node& node, const Board& board);

    const TourProblem& problem_;
    OneTree tree_;
  };
};

}  // namespace coppice::tsp
