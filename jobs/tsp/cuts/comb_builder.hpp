#pragma once

#include <optional>
#include <vector>

#include "jobs/tsp/cuts/support.hpp"

namespace coppice::tsp {

struct Comb {
  std::vector<int> handle;
  std::vector<std::vector<int>> teeth;
};

/// Makes the most of a handle and some teeth, by local search on one solution. The result is always a comb:
/// an odd number of disjoint teeth, at least three, each with nodes inside the handle and outside.
class CombBuilder {
 public:
  /// Each node's edges weigh 2 in all.
  explicit CombBuilder(const Support& graph);

  /// None unless it is violated. Teeth of the seed that do not fit are dropped.
  std::optional<Comb> build(const Comb& seed);

 private:
  struct Tooth {
    std::vector<int> nodes;
    double border = 0;
    int inside = 0;  ///< how many of them are in the handle
  };
  static constexpr int no_tooth = -1;

  void adopt(const std::vector<int>& nodes);
  void grow_teeth();
  void drop_teeth();
  void improve_handle();
  void improve_tooth(int number);
  template <class IsMember, class MayMove, class Move>
  double improve(std::vector<int>& members, const IsMember& is_member, const MayMove& may_move,
                 const Move& move);
  [[nodiscard]] double violation() const;

  const Support& graph_;
  std::vector<int> handle_;
  double handle_border_ = 0;
  std::vector<Tooth> teeth_;
  std::vector<std::uint8_t> in_handle_;
  std::vector<int> tooth_of_;

  // Of the set that is being improved.
  std::vector<double> pulls_;  ///< the weight between each node and the set
  std::vector<std::uint8_t> states_;
  std::vector<int> touched_;
  std::vector<int> moved_;
};

}  // namespace coppice::tsp
