#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <vector>

#include "jobs/mip/knowledge.hpp"
#include "jobs/ratio/root.hpp"

namespace coppice::ratio {

/// Branch and bound on Charnes and Cooper's relaxation. A node that is pruned stays so when the incumbent
/// improves, so one tree serves all levels.
struct Tree {
  static constexpr auto kind = "ratio.tree/1";
  static constexpr Order order = Order::best_first;
  static constexpr std::uint64_t grain = 8;

  struct Range {
    int column = 0;
    double lower = 0;
    double upper = 0;

    static auto fields(auto& self) { return std::tie(self.column, self.lower, self.upper); }
  };
  struct Node {
    std::vector<Range> box;  ///< where it differs from the root

    static auto fields(auto& self) { return std::tie(self.box); }
  };
  struct Result {
    double unsolved = infinity;  ///< the least bound of a node whose LP failed, with nothing to branch on

    void merge(const Result& other) { unsolved = std::min(unsolved, other.unsolved); }
    static auto fields(auto& self) { return std::tie(self.unsolved); }
  };
  struct Shared {
    Incumbent best;
    std::vector<mip::Pseudocost> pseudocosts;

    Gain merge(const Shared& other) {
      return std::max(best.merge(other.best), mip::merge_pseudocosts(pseudocosts, other.pseudocosts));
    }
    static auto fields(auto& self) { return std::tie(self.best, self.pseudocosts); }
  };

  class Worker {
   public:
    explicit Worker(const Tree& tree);
    ~Worker();
    void explore(const Node& node, TreeContext<Tree>& context);

   private:
    class Impl;
    std::unique_ptr<Impl> impl_;
  };

  LinearModel original;  ///< by which solutions are judged; it has no logic
  Quotient quotient;
  Root::State root;  ///< of a bounded set

  [[nodiscard]] static double cutoff(const Shared& shared) { return shared.best.rough(); }
  [[nodiscard]] double setup_work() const { return 200 * static_cast<double>(root.model.rows.nonzeros()); }
  static auto fields(auto& self) { return std::tie(self.original, self.quotient, self.root); }
};

}  // namespace coppice::ratio
