#pragma once

#include <cstdint>

#include "engine/relax/basis.hpp"
#include "jobs/expand/instance.hpp"

namespace coppice::expand {

/// A share of a demand or of a capacity that counts as none.
inline constexpr double negligible = 1e-9;

enum class State : std::uint8_t { free, built, rejected };

/// A column of the LP: the share of a demand that takes these links.
struct Path {
  int demand = 0;
  std::vector<int> links;
  double share = 0;
  Place place = Place::lower;
  std::uint8_t idle = 0;  ///< the nodes since it had a share

  static auto fields(auto& self) {
    return std::tie(self.demand, self.links, self.share, self.place, self.idle);
  }
};

/// A row of the LP. The share of one demand on a candidate is at most the share that is built; or all flow
/// on a link is at most the capacity that is there.
struct Limit {
  static constexpr int all = -1;

  int demand = all;
  int link = 0;
  double toll = 0;  ///< its multiplier
  Place place = Place::basic;
  Place overflow = Place::lower;  ///< of the column that lets it be broken
  std::uint8_t idle = 0;          ///< the nodes since it had a toll

  /// The amount whose share it limits.
  [[nodiscard]] double flow(const Instance& instance) const {
    return demand == all ? instance.links[link].capacity : instance.demands[demand].amount;
  }
  static auto fields(auto& self) {
    return std::tie(self.demand, self.link, self.toll, self.place, self.overflow, self.idle);
  }
};

/// How a branch's LP is being solved. The simplex phases differ in what becomes of flow over a limit.
enum class Phase : std::uint8_t {
  steps,      ///< roughly, by primal-dual steps
  fined,      ///< it costs more than any path, which is nearly always enough
  minimised,  ///< nothing else costs anything, until it is gone or shown to stay
  forbidden,
};

/// A set of designs, with the part of its LP that has been generated.
struct Branch {
  std::vector<State> states;   ///< of the candidates
  std::vector<double> shares;  ///< how much of each the LP builds
  double bound = 0;
  std::vector<Path> paths{};    ///< sorted by demand
  std::vector<Limit> limits{};  ///< sorted by demand
  Phase phase = Phase::steps;
  int depth = 0;
  int rounds = 0;       ///< of steps
  double estimate = 0;  ///< of the LP's optimum, after the last of those
  /// The rest of the basis, if there is one: the candidates, the demands' rows and the budget's.
  std::vector<Place> places{};

  /// What the built links leave of the budget.
  [[nodiscard]] double room(const Instance& instance) const;
  [[nodiscard]] bool is_free(int link) const {
    return link < count_of(states) && states[link] == State::free;
  }
  [[nodiscard]] bool is_rejected(int link) const {
    return link < count_of(states) && states[link] == State::rejected;
  }
  [[nodiscard]] bool is_open(const Path& path) const;
  /// Whether each share of a candidate is near 0 or 1.
  [[nodiscard]] bool is_whole() const;
  [[nodiscard]] std::vector<int> built() const;
  /// The LP's flow.
  [[nodiscard]] std::vector<Route> routes(const Instance& instance) const;
  /// Rejects what no longer fits the budget, and drops what the states make void. False if the budget is
  /// already exceeded.
  bool settle(const Instance& instance);
  /// Makes it ready to be split: drops the basis, and the paths and limits that have long been of no use.
  void age();
  /// The one design, with the paths and the tolls of this branch to start from.
  [[nodiscard]] Branch only(std::span<const int> design) const;

  static auto fields(auto& self) {
    return std::tie(self.states, self.shares, self.bound, self.paths, self.limits, self.phase, self.depth,
                    self.rounds, self.estimate, self.places);
  }
};

Branch all_designs(const Instance& instance);

/// Takes those of a demand from the front of a sorted list.
template <class Part>
std::span<const Part> take(std::span<const Part>& rest, int demand) {
  const auto end = std::ranges::find_if(rest, [&](const Part& part) { return part.demand != demand; });
  return {std::exchange(rest, {end, rest.end()}).begin(), end};
}

/// Calls `entry(limit, coefficient)` for each limit on a path, and then `end(path)`.
template <class Entry, class End>
void for_each_entry(const Instance& instance, auto& branch, const Entry& entry, const End& end) {
  const std::vector<Limit>& limits = branch.limits;
  std::vector<int> shared(instance.links.size(), -1);  // the limit of each link on all flow
  std::vector<int> own(instance.links.size(), -1);     // and its last one on a single demand
  for (int next = 0; auto& path : branch.paths) {
    for (; next < count_of(limits) && limits[next].demand <= path.demand; ++next)
      (limits[next].demand == Limit::all ? shared : own)[limits[next].link] = next;
    for (const int link : path.links) {
      if (shared[link] >= 0)
        entry(shared[link], instance.demands[path.demand].amount / instance.links[link].capacity);
      if (own[link] >= 0 && limits[own[link]].demand == path.demand) entry(own[link], 1.0);
    }
    end(path);
  }
}

}  // namespace coppice::expand
