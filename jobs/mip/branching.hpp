#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "jobs/mip/pseudocosts.hpp"
#include "jobs/mip/structure/choice_sets.hpp"
#include "jobs/mip/subproblem.hpp"

namespace coppice::mip {

/// One side of a split.
struct Branch {
  std::vector<BoundChange> changes;
  /// How far the one change moves its column from the LP value. 0 if it says nothing about pseudocosts.
  double distance = 0;
};

/// Splits nodes in two. Its members fill `sides`, the one to explore first at 0, and return whether they did.
class Brancher {
 public:
  /// A pseudocost is trusted from `reliability` observations on.
  Brancher(Subproblem& node, Pseudocosts& pseudocosts, std::uint32_t reliability = 4);

  /// Learns from the first solve of a side.
  void observe(const BoundChange& change, double distance, LpStatus status, double parent_bound);
  /// Does one of so many parts of the strong branching that a root needs, for the pseudocosts alone.
  void try_share_of_columns(int part, int parts);

  /// On a fractional column, by reliability branching (Achterberg, Koch and Martin), or else on a set that
  /// the LP solution violates.
  bool split_solution(int depth);
  /// On any set or integer that the bounds leave open: for a node whose LP solution is missing or misleading.
  bool split_blindly(std::span<const double> point);
  bool split_open_set();
  /// On an integer that is not fixed, next to a value.
  bool split_near(int column, double value);

  std::array<Branch, 2> sides;

  /// The part of Lp::work() that went into strong branching.
  [[nodiscard]] std::int64_t work() const { return work_; }
  /// What it has learned, besides the pseudocosts.
  static auto fields(auto& self) { return std::tie(self.histories_, self.total_, self.work_, self.splits_); }

 private:
  struct Candidate {
    int column = 0;
    double down = 0;  ///< the expected rises
    double up = 0;
    double score = 0;
  };

  /// What else a side has led to, which decides where pseudocosts say little.
  struct History {
    std::uint64_t tries = 0;
    std::uint64_t deductions = 0;
    std::uint64_t closures = 0;

    static auto fields(auto& self) { return std::tie(self.tries, self.deductions, self.closures); }
  };

  [[nodiscard]] double score(int column, double down, double up) const;
  void list_candidates();
  void try_columns(int iterations);
  bool split_choice_set(int column);
  void strong_branch(int depth);
  void split_column(int column, double below, bool up_first, std::optional<double> value);
  bool split_violated_set();
  void split_set(const OrderedSet& set, int last_left, bool right_first);

  Subproblem& node_;
  Pseudocosts& pseudocosts_;
  std::uint32_t reliability_;
  std::vector<History> histories_;  ///< by the bound that the side moves
  History total_;
  std::vector<ChoiceSet> choice_sets_;
  std::vector<int> choice_set_of_;
  std::vector<Candidate> candidates_;
  std::vector<int> unreliable_;
  std::int64_t work_ = 0;
  std::int64_t splits_ = 0;
};

}  // namespace coppice::mip
