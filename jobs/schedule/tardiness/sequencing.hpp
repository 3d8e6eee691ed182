#pragma once

#include "engine/search/memo.hpp"
#include "engine/search/once.hpp"
#include "jobs/schedule/tardiness/timeline.hpp"

namespace coppice::schedule {

/// Depth-first search for any weights, from the last job to the first, on the bounds of a Timeline.
///
/// An ending is dropped if another order of its jobs is better: by its cost, or else by being nearer to the
/// order of due dates. All rules use that one ranking, so they cannot drop each other's survivors.
struct Sequencing {
  static constexpr auto kind = "tardiness-sequencing/1";
  static constexpr Order order = Order::depth_first;
  static constexpr std::uint64_t grain = 200;

  Machine machine;
  Heads heads;
  Once<Memo> memo{};

  struct Node {
    double bound = -infinity;
    std::vector<int> ending;  ///< the last job first

    static auto fields(auto& self) { return std::tie(self.bound, self.ending); }
  };
  using Result = Nothing;
  using Shared = Best;

  class Worker {
   public:
    explicit Worker(const Sequencing& problem);
    void explore(const Node& node, TreeContext<Sequencing>& context);

   private:
    void expand(const Node& node, std::vector<Node>& stack, const Board& board, bool may_grow);
    [[nodiscard]] bool is_dominated(int job, std::int64_t end, std::span<const int> ending) const;

    const Sequencing& problem_;
    Once<Memo> own_memo_;
    Memo* memo_ = nullptr;
    std::vector<Memo::Key> keys_;
    std::vector<std::vector<int>> successors_;
    std::vector<int> short_jobs_;  ///< the timeline leaves them out
    std::vector<std::uint8_t> is_placed_;
  };

  [[nodiscard]] double cutoff(const Best& best) const { return best.cutoff(machine.resolution); }
  /// A turn starts with an empty memo.
  [[nodiscard]] static double setup_work() { return 5e6; }
  static auto fields(auto& self) { return std::tie(self.machine, self.heads); }
};

}  // namespace coppice::schedule
