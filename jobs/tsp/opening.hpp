#pragma once

#include "jobs/tsp/assignment.hpp"
#include "jobs/tsp/enumeration.hpp"
#include "jobs/tsp/tour/neighbours.hpp"

namespace coppice::tsp {

/// The first search: a short tour and, side by side with that, a bound and a brief try at a proof without
/// LPs.
struct Opening : Assignment {
  static constexpr auto kind = "tsp-opening/1";
  static constexpr std::uint64_t grain = 1;

  int chains = 1;
  bool has_bound = true;

  enum class Errand : std::uint8_t { start, chain, bound };

  struct Node {
    Errand errand = Errand::start;
    int chain = 0;
    std::int64_t kicks = 0;  ///< that are left
    Enumeration::Node ascent{};
    Assignment::Node assignment{};

    static auto fields(auto& self) {
      return std::tie(self.errand, self.chain, self.kicks, self.ascent, self.assignment);
    }
  };

  class Worker {
   public:
    explicit Worker(const Opening& problem) : problem_(problem) {}

    void explore(const Node& node, TreeContext<Opening>& context);

   private:
    void start(TreeContext<Opening>& context, const Board& board);
    void kick(Node node, TreeContext<Opening>& context, const Board& board);
    void bound(Node node, TreeContext<Opening>& context, const Board& board);
    const Neighbours& neighbours();

    const Opening& problem_;
    Neighbours neighbours_;
    std::vector<int> unfinished_;  ///< the last tour of this worker, which may have missing edges
  };

  [[nodiscard]] double setup_work() const { return 2000.0 * instance.size; }
  static auto fields(auto& self) {
    return std::tie(self.instance, self.seed, self.rule, self.chains, self.has_bound);
  }
};

}  // namespace coppice::tsp
