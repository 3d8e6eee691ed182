#include "jobs/expand/steps.hpp"

#include <cmath>

#include "engine/model/sparse_matrix.hpp"

namespace coppice::expand {
namespace {

/// A share or a toll.
struct Iterate {
  double now = 0;
  double anchor = 0;
  double step = 0;  ///< its length
  double next = 0;  ///< after a plain step

  /// Returns the reflected point.
  double advance(double pull) {
    const double reflected = 2 * next - now;
    now = reflected + pull * (anchor - reflected);
    return reflected;
  }
};

/// Projects onto the shares that sum to 1, by Newton's method from the last multiplier. The sum is convex in
/// that, so from above the steps never overshoot.
void project_on_simplex(std::span<Iterate> shares, double& multiplier) {
  if (shares.size() == 1) return void(shares[0].next = 1);
  for (int tries = 0; tries < 30; ++tries) {
    double sum = 0;
    double slope = 0;
    for (const Iterate& share : shares) {
      const double value = share.next + share.step * multiplier;
      sum += std::max(value, 0.0);
      slope += value > 0 ? share.step : 0;
    }
    if (std::abs(sum - 1) < 1e-7) break;
    multiplier = slope > 0 ? multiplier + (1 - sum) / slope : (1 - shares[0].next) / shares[0].step;
  }
  for (Iterate& share : shares) share.next = std::max(share.next + share.step * multiplier, 0.0);
}

/// Each step length is the inverse of a weighted sum of its column or its row, which ensures convergence
/// (Pock and Chambolle). The demands and the budget are met by projection.
class Stepper {
 public:
  Stepper(const Instance& instance, const Branch& branch)
      : instance_(instance),
        room_(branch.room(instance)),
        built_(instance.candidates),
        limits_(branch.limits.size()),
        earned_(instance.candidates + 1),
        supply_(instance.candidates + 1, 1),
        excess_(limits_.size()),
        multipliers_(instance.demands.size()) {
    // A toll's natural size is the flow that it falls on, times a share of what a unit of flow costs.
    double total = 0;
    for (const Demand& demand : instance.demands) total += demand.amount;
    const double unit = 0.15 * (branch.bound > 0 ? branch.bound / total : std::max(instance.longest, 1.0));
    std::vector<double> sizes;
    std::vector<double> widths;
    for (const Limit& limit : branch.limits) {
      sizes.push_back(unit * limit.flow(instance));
      owners_.push_back(branch.is_free(limit.link) ? limit.link : instance.candidates);
      widths.push_back(branch.is_free(limit.link) ? 1 : 0);
      earned_[owners_.back()] += sizes.back();
    }
    double height = 0;
    first_paths_.assign(instance.demands.size() + 1, 0);
    for_each_entry(
        instance, branch,
        [&](int limit, double value) {
          entries_.push_back({limit, value});
          widths[limit] += value;
          height += value * sizes[limit];
        },
        [&](const Path& path) {
          const double amount = instance.demands[path.demand].amount;
          paths_.push_back({path.share, path.share, 1 / std::max(std::exchange(height, 0), unit * amount)});
          costs_.push_back(amount * instance.cost_along(path.links));
          first_entries_.push_back(count_of(entries_));
          first_paths_[path.demand + 1] = count_of(paths_);
        });
    for (int at = 0; const Limit& limit : branch.limits) {
      limits_[at] = {limit.toll, limit.toll, sizes[at] / std::max(widths[at], 1.0)};
      ++at;
    }
    for (int link = 0; link < instance.candidates; ++link) {
      if (earned_[link] > 0) free_.push_back(link);
      built_[link] = {branch.shares[link], branch.shares[link], earned_[link] > 0 ? 1 / earned_[link] : 0};
    }
  }

  [[nodiscard]] double work() const {
    return 2.0 * count_of(entries_) + 6.0 * count_of(paths_) + 3.0 * count_of(limits_);
  }

  void step(double pull) {
    std::ranges::fill(earned_, 0);
    for (std::size_t at = 0; at < limits_.size(); ++at) earned_[owners_[at]] += limits_[at].now;
    for (const int link : free_) built_[link].next = built_[link].now + built_[link].step * earned_[link];
    project_on_budget();
    for (const int link : free_) supply_[link] = built_[link].advance(pull);
    for (std::size_t at = 0; at < limits_.size(); ++at) excess_[at] = -supply_[owners_[at]];

    for (int path = 0; path < count_of(paths_); ++path) {
      double cost = costs_[path];
      for (const auto [limit, value] : entries_of(path)) cost += value * limits_[limit].now;
      paths_[path].next = paths_[path].now - paths_[path].step * cost;
    }
    for (std::size_t demand = 0; demand < multipliers_.size(); ++demand)
      project_on_simplex({paths_.begin() + first_paths_[demand], paths_.begin() + first_paths_[demand + 1]},
                         multipliers_[demand]);
    for (int path = 0; path < count_of(paths_); ++path) {
      const double share = paths_[path].advance(pull);
      if (share == 0) continue;
      for (const auto [limit, value] : entries_of(path)) excess_[limit] += value * share;
    }
    for (std::size_t at = 0; Iterate& toll : limits_) {
      toll.next = std::max(toll.now + toll.step * excess_[at++], 0.0);
      toll.advance(pull);
    }
  }

  double write_to(Branch& branch) {
    double cost = 0;
    for (int link = 0; link < instance_.candidates; ++link) {
      if (branch.is_free(link)) branch.shares[link] = built_[link].next;
    }
    for (int at = 0; Path& path : branch.paths) {
      path.share = paths_[at].next;
      double length = costs_[at];
      for (const auto [limit, value] : entries_of(at++)) length += value * limits_[limit].next;
      cost += path.share * length;
    }
    for (int at = 0; Limit& limit : branch.limits) {
      limit.toll = limits_[at++].next;
      cost -= limit.toll * (branch.is_free(limit.link) ? branch.shares[limit.link] : 1);
    }
    return cost;
  }

 private:
  [[nodiscard]] Terms entries_of(int path) const {
    return {entries_.begin() + first_entries_[path], entries_.begin() + first_entries_[path + 1]};
  }

  /// Newton's method on the budget's multiplier, within a bracket.
  void project_on_budget() {
    double low = 0;
    double high = 0;
    for (const int link : free_) {
      if (price(link) > 0) high = std::max(high, built_[link].next / (built_[link].step * price(link)));
    }
    const auto share_of = [&](int link) {
      return std::clamp(built_[link].next - built_[link].step * price(link) * rate_, 0.0, 1.0);
    };
    for (int tries = 0; tries < 30; ++tries) {
      double excess = -room_;
      double slope = 0;
      for (const int link : free_) {
        const double share = share_of(link);
        excess += price(link) * share;
        slope += share > 0 && share < 1 ? built_[link].step * price(link) * price(link) : 0;
      }
      if (excess <= 1e-7 * room_ && (rate_ == 0 || excess >= -1e-7 * room_)) break;
      (excess > 0 ? low : high) = rate_;
      const double newton = slope > 0 ? std::max(rate_ + excess / slope, 0.0) : 0;
      rate_ = (newton > low || (newton == 0 && tries == 0 && excess < 0)) && newton < high ? newton
                                                                                           : (low + high) / 2;
    }
    for (const int link : free_) built_[link].next = share_of(link);
  }
  [[nodiscard]] double price(int link) const { return instance_.links[link].price; }

  const Instance& instance_;
  double room_;
  std::vector<Iterate> built_;
  std::vector<Iterate> paths_;
  std::vector<Iterate> limits_;
  std::vector<int> free_;       ///< the free candidates that have limits
  std::vector<int> owners_;     ///< of the limits: a free candidate, or one past the last
  std::vector<double> earned_;  ///< by each owner
  std::vector<double> supply_;  ///< of each owner
  std::vector<double> excess_;  ///< over each limit
  std::vector<double> costs_;   ///< of the paths
  std::vector<Term> entries_;
  std::vector<int> first_entries_{0};  ///< of each path
  std::vector<int> first_paths_;       ///< of each demand
  std::vector<double> multipliers_;    ///< of the demands
  double rate_ = 0;                    ///< the budget's multiplier
};

}  // namespace

double take_steps(const Instance& instance, Branch& branch, int steps, const Board& board) {
  Stepper stepper(instance, branch);
  for (int step = 0; step < steps && (step == 0 || !board.is_stopping()); ++step)
    stepper.step(1.0 / (step + 2));
  board.count_work((steps + 5) * stepper.work());
  return stepper.write_to(branch);
}

}  // namespace coppice::expand
