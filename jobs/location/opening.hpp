#pragma once

#include "jobs/location/heuristics.hpp"

namespace coppice::location {

/// The first search, of one task: greedy and interchange, and then dual ascent and volume steps at the root.
struct Opening : SiteProblem {
  static constexpr auto kind = "locate-opening/1";
  static constexpr Order order = Order::depth_first;

  bool has_steps = true;

  struct Node {
    Greedy greedy;
    Branch root;
    int passes = 0;
    double pace = 0.5;

    /// There is only one.
    void merge(const Node& other) {
      if (!other.root.states.empty()) *this = other;
    }
    static auto fields(auto& self) { return std::tie(self.greedy, self.root, self.passes, self.pace); }
  };
  using Result = Node;

  class Worker {
   public:
    explicit Worker(const Opening& problem) : problem_(problem) {}
    void explore(const Node& node, TreeContext<Opening>& context);

   private:
    const Opening& problem_;
  };

  static auto fields(auto& self) { return std::tie(self.instance, self.has_steps); }
};

}  // namespace coppice::location
