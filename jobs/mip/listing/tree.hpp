#pragma once

#include <memory>

#include "jobs/mip/knowledge.hpp"
#include "jobs/mip/listing/shortlist.hpp"
#include "jobs/mip/problem.hpp"
#include "jobs/mip/tree_node.hpp"

namespace coppice::mip {

/// The tree that lists solutions, once the optimum is known. A node whose LP solution is whole is not closed,
/// but split until all of its integers are fixed.
struct ListingTree {
  static constexpr auto kind = "mip.listing/1";
  static constexpr Order order = Order::best_first;
  static constexpr std::uint64_t grain = 4;
  using Node = TreeNode;

  /// The best few are shared, because they set the cutoff, and a solution that prunes must not be lost with a
  /// slice.
  struct Shared {
    Shortlist best;
    std::vector<Pseudocost> pseudocosts;

    Gain merge(const Shared& other) {
      return std::max(best.merge(other.best), merge_pseudocosts(pseudocosts, other.pseudocosts));
    }
    static auto fields(auto& self) { return std::tie(self.best, self.pseudocosts); }
  };

  struct Result {
    Bytes optima;  ///< one Listed after another; sets and semi-continuous columns can repeat one
    double unsolved = infinity;  ///< the least bound of a node that was given up

    void merge(const Result& other) {
      optima.insert(optima.end(), other.optima.begin(), other.optima.end());
      unsolved = std::min(unsolved, other.unsolved);
    }
    [[nodiscard]] std::size_t bytes() const { return optima.size(); }
    static auto fields(auto& self) { return std::tie(self.optima, self.unsolved); }
  };

  class Worker {
   public:
    explicit Worker(const ListingTree& search);
    ~Worker();
    void explore(const Node& node, TreeContext<ListingTree>& context);
    [[nodiscard]] Bytes memory() const;

   private:
    class Impl;
    std::unique_ptr<Impl> impl_;
  };

  Problem problem;
  Strengthened strengthened;
  Knowledge optimum;
  std::uint64_t most = 0;  ///< 0 for all optima

  [[nodiscard]] double cutoff(const Shared& known) const;
  [[nodiscard]] double setup_work() const { return strengthened.setup_work(); }
  static auto fields(auto& self) {
    return std::tie(self.problem, self.strengthened, self.optimum, self.most);
  }
};

/// Up to this cost, a solution ties with one of cost `best`.
double tie_limit(const LinearModel& model, double best);

}  // namespace coppice::mip
