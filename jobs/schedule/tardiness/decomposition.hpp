#pragma once

#include <memory>
#include <unordered_set>

#include "engine/search/memo.hpp"
#include "engine/search/once.hpp"
#include "jobs/schedule/tardiness/machine.hpp"

namespace coppice::schedule {

/// Lawler's decomposition, for agreeable weights: the longest job has few possible places, and each splits
/// the others into two problems of the same form.
///
/// Every task is a lane that solves the whole problem. The lanes of a rank share one memo, and each first
/// takes the subproblems that no other has begun. Those that took long are shared knowledge. The others
/// travel in their lane's task, so that a checkpoint has them too. A deterministic run has one lane, for two
/// threads.
struct Decomposition {
  static constexpr auto kind = "tardiness-decomposition/1";
  static constexpr Order order = Order::depth_first;
  static constexpr std::uint64_t grain = 2000;

  Machine machine;
  Once<Memo> memo{};

  struct Node {
    std::uint64_t reversals = 0;   ///< see lawler::Recursion::run
    int forks = 0;                 ///< a new lane makes so many first choices as this one does
    std::vector<Bytes> journal{};  ///< the memo entries that it has made lately, in blocks

    static auto fields(auto& self) { return std::tie(self.reversals, self.forks, self.journal); }
  };
  using Result = Nothing;

  struct Shared : Best {
    std::uint32_t least_worth = 32;  ///< it doubles when there are too many
    std::vector<Memo::Entry> solved{};
    std::unordered_set<std::uint64_t> hashes{};  ///< of the first of those

    Gain merge(const Shared& other);
    static auto fields(auto& self) {
      return std::tuple_cat(Best::fields(self), std::tie(self.least_worth, self.solved));
    }
  };

  class Worker {
   public:
    explicit Worker(const Decomposition& problem);
    ~Worker();
    void explore(const Node& node, TreeContext<Decomposition>& context);

   private:
    class Braid;
    class Lane;
    const Decomposition& problem_;
    std::unique_ptr<Braid> braid_;
    std::unique_ptr<Lane> lane_;
  };

  [[nodiscard]] double cutoff(const Best& best) const { return best.cutoff(machine.resolution); }
  /// A turn fills its memos anew, and nobody waits for it to end.
  [[nodiscard]] static double setup_work() { return 4e7; }
  static auto fields(auto& self) { return std::tie(self.machine); }
};

}  // namespace coppice::schedule
