#pragma once

#include "jobs/tsp/lengths.hpp"

namespace coppice::tsp {

/// How a shortest subtour is broken. In the paper these are TSP2, TSP1 and TSP3.
enum class Rule : std::uint8_t {
  arcs,    ///< child r forbids its arc r, and forces the earlier ones
  binary,  ///< one arc is forbidden or forced
  cities,  ///< in child r its city r leaves it, and the earlier ones stay
};

/// Smith, Srinivasan and Thompson's depth-first search on the assignment bound. A child takes one shortest
/// augmenting path, and subtours are patched into tours.
struct Assignment : TourProblem {
  static constexpr auto kind = "tsp-assignment/1";
  static constexpr Order order = Order::depth_first;
  static constexpr std::uint64_t grain = 4;

  Rule rule = Rule::arcs;

  /// A city goes on to one of these, or to none of them.
  struct Restriction {
    int city = 0;
    std::vector<int> heads;
    bool is_only = false;

    static auto fields(auto& self) { return std::tie(self.city, self.heads, self.is_only); }
  };

  /// With an optimal assignment, which the root may still lack in part.
  struct Node {
    double bound = -infinity;
    std::vector<Restriction> restrictions;
    std::vector<int> next;       ///< -1 for a city that has no successor yet
    std::vector<double> prices;  ///< of the cities as successors

    static auto fields(auto& self) { return std::tie(self.bound, self.restrictions, self.next, self.prices); }
  };

  class Worker {
   public:
    explicit Worker(const Assignment& problem) : problem_(problem) {}

    void explore(const Node& node, TreeContext<Assignment>& context);
    void expand(Node node, std::vector<Node>& stack, const Board& board);

   private:
    std::span<const double> row(const Node& node, int city);
    bool augment(Node& node, int city, double most_rise);
    bool solve_root(Node& node, const Board& board);
    void branch(Node node, const std::vector<int>& subtour, std::vector<Node>& stack, double cutoff);

    const Assignment& problem_;
    std::vector<double> buffer_;
    std::vector<double> masked_;
  };

  static auto fields(auto& self) { return std::tie(self.instance, self.seed, self.rule); }
};

}  // namespace coppice::tsp
