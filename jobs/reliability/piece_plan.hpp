#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "engine/search/plan.hpp"
#include "jobs/reliability/frontier/order.hpp"
#include "jobs/reliability/frontier/sweep.hpp"
#include "jobs/reliability/question.hpp"
#include "jobs/reliability/sample.hpp"

namespace coppice::reliability {

/// What one piece may use, and whom it tells.
struct Allowance {
  const Question& question;
  std::uint64_t number = 0;  ///< of the piece, which seeds its samples
  double tolerance = 0;
  double memory = infinity;
  io::Warn tell;
};

/// The searches for one piece, one after another, and what they have shown.
///
/// The frontier method first finds an order. If the forecast fits in memory, one sweep or an elimination is
/// exact. If not, `auto` samples first. Then sweeps drop their lightest states, each keeping more than the
/// last, so that a run that is stopped has good bounds.
struct PiecePlan {
  enum class Phase : std::uint8_t { order, sample, backtrack, eliminate, sweep, done };

  Piece piece;
  Sweep::Purpose purpose = Sweep::Purpose::value;
  Phase phase = Phase::order;
  Phase method = Phase::sweep;  ///< the last that gave the answer
  Ordering::Result order;
  std::uint64_t most_states = 0;  ///< of the last sweep
  std::vector<Bounds> bounds;     ///< the closest so far, by scenario
  std::optional<Estimate> estimate;
  Sweep::Result swept;  ///< for the polynomial or the importance

  SearchStart begin(const Allowance& allowance);
  std::optional<SearchStart> hear(const Findings& findings, const Allowance& allowance);
  /// Whether it is done only because a sweep with more states would not fit.
  [[nodiscard]] bool is_starved(const Allowance& allowance) const;
  /// None if the memory allows no more states than the last one had.
  std::optional<SearchStart> start_sweep(const Allowance& allowance);
  /// Takes in what the open search has shown by now.
  void peek(const Findings& findings);

  static auto fields(auto& self) {
    return std::tie(self.piece, self.purpose, self.phase, self.method, self.order, self.most_states,
                    self.bounds, self.estimate, self.swept);
  }

 private:
  std::optional<SearchStart> choose_method(const Allowance& allowance);
  SearchStart start_sampling(const Allowance& allowance);
  SearchStart start_backtracking(const Allowance& allowance);
  [[nodiscard]] bool may_drop() const { return purpose == Sweep::Purpose::value && bounds.size() == 1; }
  void improve(std::size_t scenario, const Bounds& found);
};

}  // namespace coppice::reliability
