#include "jobs/group/subadditive.hpp"

#include <algorithm>
#include <cmath>
#include <queue>
#include <unordered_set>

#include "engine/base/random.hpp"
#include "jobs/group/diamond.hpp"

namespace coppice::group {
namespace {

/// Room for the rounding of a sum of costs.
constexpr double just_under = 1 - 1e-12;
/// The candidates' readings may hold so many numbers.
constexpr double most_cells = 3e7;

/// The two sets, which are made anew for new parameters, so that no needless generator stays. Costs are in
/// units of the steps' mean cost.
class Frontier {
 public:
  Frontier(const Corner& corner, Round::State& state, const Pace& pace)
      : corner_(corner), state_(state), pace_(pace), diamond_(corner), parameters_(state.parameters) {
    double sum = 0;
    for (const Step& step : corner.steps) sum += static_cast<double>(step.cost);
    if (sum > 0) unit_ = std::ldexp(1, std::ilogb(sum / count_of(corner.steps)));
    for (const Step& step : corner.steps) prices_.push_back(static_cast<double>(step.cost) / unit_);
    find_limits();
    if (state.best) aim_below(*state.best);
    if (parameters_.empty()) parameters_ = diamond_.gomory();
    admit({});
    notice({}, Integers(corner.basics.size()));
    add_candidates(0);
  }

  [[nodiscard]] const std::vector<double>& parameters() const { return parameters_; }

  /// Returns what the function then proves.
  double tune() {
    const double known =
        std::max(lift_at(parameters_), static_cast<double>(state_.certificate.lift.value_or(0)) / unit_);
    const double ceiling = std::min(goal_ * (1 + 1e-5) + 1e-5, 4 * known + 4);
    std::vector<double> tuned = diamond_.tune(parameters_, needs_, moves_, ceiling, pace_);
    if (lift_at(tuned) >= lift_at(parameters_) * (1 - 1e-6)) parameters_ = std::move(tuned);
    return lift_at(parameters_);
  }

  /// By the function, or by the costs of the candidates alone. Returns whether the problem is solved.
  bool certify() {
    Certificate own;
    own.generators = generators_;
    const double by_function = std::min(lift_at(parameters_), least_dropped_ * just_under);
    double by_costs = least_dropped_;
    for (const Reading& move : moves_) by_costs = std::min(by_costs, move.cost);
    const double lift = std::max(by_function, by_costs * just_under) * unit_;
    own.lift = std::isinf(lift) ? std::nullopt : std::optional(Rational(lift));
    if (state_.best && (!own.lift || *own.lift > state_.best->cost - corner_.cost))
      own.lift = state_.best->cost - corner_.cost;
    if (by_function > by_costs) {
      for (const double parameter : parameters_) own.parameters.push_back(parameter * unit_);
    }
    if (own.lift) own.cut = cut_of(!own.parameters.empty(), static_cast<double>(*own.lift));
    if (state_.certificate.cut.empty() || !own.lift || own.lift > state_.certificate.lift)
      state_.certificate = std::move(own);
    const std::optional<Rational>& proved = state_.certificate.lift;
    if (!proved) return true;
    return moves_.empty() || (state_.best && corner_.round_up(*proved) >= state_.best->cost);
  }

  /// Section 6: the candidate that most holds down the function's scale goes first, or else the cheapest. A
  /// candidate can bring others that hold it down further, so the list ends where the scale was highest.
  void enumerate(bool heeds_function) {
    using Entry = std::tuple<double, double, int>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    std::vector<int> chosen;
    std::vector<int> ends;  // of the candidates, before each choice
    double highest = 0;
    std::size_t kept = 0;
    for (int queued = 0;;) {
      for (; queued < count_of(moves_); ++queued) {
        const Reading& move = moves_[queued];
        const double value = heeds_function ? diamond_.at(move, parameters_).sum : 0;
        queue.emplace(value > 0 ? move.cost / value : infinity, move.cost, queued);
      }
      ends.push_back(queued);
      while (!queue.empty() && is_dear(std::get<1>(queue.top()))) queue.pop();
      const double scale = queue.empty() ? infinity : std::get<0>(queue.top());
      if (scale >= highest) std::tie(highest, kept) = std::pair(scale, chosen.size());
      if (queue.empty() || count_of(points_) == state_.allowance) break;
      if (is_full()) {
        state_.is_last = true;
        break;
      }
      generators_.push_back(candidates_[chosen.emplace_back(std::get<2>(queue.top()))]);
      queue.pop();
      admit(after(generators_.back()));
      add_candidates(count_of(points_) - 1);
    }
    chosen.resize(kept);
    cut_back(chosen, ends[kept]);
  }

 private:
  struct Count {
    int step = 0;
    int times = 0;
  };
  struct Point {
    std::vector<Count> counts;  ///< by step
    std::uint64_t key = 0;      ///< the sum of its steps' keys
  };
  /// A bound of a basic variable, and the most by which all steps together can pass it.
  struct Limit {
    int basic = 0;
    int side = 0;
    Integer room;
  };

  static std::uint64_t key_of(int step) { return Random(step).bits(); }

  [[nodiscard]] bool is_full() const {
    return 1.0 * count_of(moves_) * (count_of(parameters_) + 12) > most_cells;
  }

  void find_limits() {
    for (const auto [place, side] : terms_of(corner_)) {
      const Basic& basic = corner_.basics[place];
      Integer room = side * (basic.value - basic.range.end(-side).value_or(0) * basic.denominator);
      bool is_limited = side != 0;
      for (std::size_t step = 0; is_limited && step < prices_.size(); ++step) {
        if (basic.rates[step].sign() != side) continue;
        is_limited = corner_.steps[step].most.has_value();
        room += basic.rates[step].abs() * corner_.steps[step].most.value_or(0);
      }
      if (is_limited) limits_.push_back({place, side, room});
    }
  }

  [[nodiscard]] Point after(const Generator& generator) const {
    Point point = points_[generator.parent];
    auto found = std::ranges::lower_bound(point.counts, generator.step, {}, &Count::step);
    if (found == point.counts.end() || found->step != generator.step)
      found = point.counts.insert(found, {generator.step, 0});
    ++found->times;
    point.key += key_of(generator.step);
    return point;
  }

  [[nodiscard]] double cost_of(const Point& point) const {
    double cost = 0;
    for (const auto [step, times] : point.counts) cost += prices_[step] * times;
    return cost;
  }

  [[nodiscard]] Integers changes_of(const Point& point) const {
    spend(pace_, 200 + 60.0 * count_of(corner_.basics) * (count_of(point.counts) + 2));
    Integers changes(corner_.basics.size());
    for (std::size_t place = 0; place < changes.size(); ++place) {
      for (const auto [step, times] : point.counts)
        changes[place] += times * corner_.basics[place].rates[step];
    }
    return changes;
  }

  /// No solution lies at or above it.
  [[nodiscard]] bool is_hopeless(const Point& point) const {
    for (const auto [step, times] : point.counts) {
      if (corner_.steps[step].most.value_or(times) < times) return true;
    }
    return std::ranges::any_of(limits_, [&](const Limit& limit) {
      Integer used;
      for (const auto [step, times] : point.counts) {
        const Integer& rate = corner_.basics[limit.basic].rates[step];
        if (rate.sign() == -limit.side) used += times * rate.abs();
      }
      return used > limit.room;
    });
  }

  void aim_below(const Landing& best) {
    goal_ = std::max(0.0, static_cast<double>(best.cost - corner_.grain - corner_.cost) / unit_);
  }
  /// No better solution lies at or above a point of this cost.
  [[nodiscard]] bool is_dear(double cost) const { return cost * just_under * just_under > goal_; }

  /// Keeps the point if it is the best solution so far.
  void notice(const Point& point, const Integers& changes) {
    for (std::size_t place = 0; place < changes.size(); ++place) {
      const Basic& basic = corner_.basics[place];
      const Integer value = basic.value + changes[place];
      if (value % basic.denominator != 0 || basic.range.way_in(value, basic.denominator) != 0) return;
    }
    Integers counts(prices_.size());
    for (const auto [step, times] : point.counts) counts[step] = times;
    Landing landing = corner_.land(std::move(counts));
    if (state_.best && state_.best->cost <= landing.cost) return;
    aim_below(landing);
    state_.best = std::move(landing);
  }

  void admit(Point point) {
    needs_.push_back({cost_of(point), diamond_.read_need(changes_of(point))});
    keys_.insert(point.key);
    points_.push_back(std::move(point));
  }

  /// Those whose last point below has just become a generator.
  void add_candidates(int parent) {
    for (int step = 0; step < count_of(prices_); ++step) {
      const std::uint64_t key = points_[parent].key + key_of(step);
      const auto is_below = [&](const Count& count) { return keys_.contains(key - key_of(count.step)); };
      if (!std::ranges::all_of(points_[parent].counts, is_below)) continue;
      const Point point = after({parent, step});
      const double cost = cost_of(point);
      if (is_dear(cost)) least_dropped_ = std::min(least_dropped_, cost);
      if (is_dear(cost) || is_hopeless(point)) continue;
      const Integers changes = changes_of(point);
      notice(point, changes);
      candidates_.push_back({parent, step});
      moves_.push_back({cost, diamond_.read_move(changes)});
    }
  }

  /// To the time when these had been chosen from so many candidates. Those that are dear by now go too.
  void cut_back(const std::vector<int>& chosen, int candidates) {
    for (; generators_.size() > chosen.size(); generators_.pop_back()) {
      keys_.erase(points_.back().key);
      points_.pop_back();
      needs_.pop_back();
    }
    std::vector<bool> is_chosen(candidates);
    for (const int at : chosen) is_chosen[at] = true;
    std::vector<Reading> open;
    for (int at = 0; at < candidates; ++at) {
      if (is_chosen[at]) continue;
      if (is_dear(moves_[at].cost)) {
        least_dropped_ = std::min(least_dropped_, moves_[at].cost);
      } else {
        open.push_back(std::move(moves_[at]));
      }
    }
    moves_ = std::move(open);
  }

  /// The bound (28), after the parameters are scaled down until no candidate's value passes its cost.
  double lift_at(std::vector<double>& parameters) const {
    double scale = 1;
    for (const Reading& move : moves_) {
      const auto [sum, error] = diamond_.at(move, parameters);
      if (sum + error > move.cost * just_under)
        scale = std::min(scale, move.cost * just_under / (sum + 2 * error));
    }
    for (double& parameter : parameters) parameter *= scale;
    double lift = infinity;
    for (const Reading& need : needs_) {
      const auto [sum, error] = diamond_.at(need, parameters);
      lift = std::min(lift, need.cost * just_under + sum - error);
    }
    return lift;
  }

  /// Theorem 1, with each factor kept between 0 and the right side.
  [[nodiscard]] std::vector<double> cut_of(bool has_function, double lift) const {
    std::vector<double> cut;
    for (int step = 0; step < count_of(prices_); ++step) {
      double factor = prices_[step] / just_under;
      if (has_function && !keys_.contains(key_of(step))) {
        const auto [sum, error] =
            diamond_.at({0, diamond_.read_move(changes_of(after({0, step})))}, parameters_);
        factor = std::min(factor, sum + error);
      }
      cut.push_back(std::clamp(factor * unit_, 0.0, lift / just_under));
    }
    return cut;
  }

  const Corner& corner_;
  Round::State& state_;
  const Pace& pace_;
  Diamond diamond_;
  std::vector<double> parameters_;
  double unit_ = 1;  ///< a power of 2, so that it changes no digit
  std::vector<double> prices_;
  std::vector<Limit> limits_;
  double goal_ = infinity;  ///< a lift above this proves the best solution
  double least_dropped_ = infinity;
  std::vector<Point> points_;  ///< X_E
  std::vector<Generator> generators_;
  std::vector<Reading> needs_;
  std::unordered_set<std::uint64_t> keys_;
  std::vector<Generator> candidates_;  ///< during the enumeration: all that there have been
  std::vector<Reading> moves_;         ///< of those; afterwards X_F, without the hopeless and the dear
};

}  // namespace

bool Round::step(State& state, const Pace& pace) const try {
  State next = state;
  next.allowance = std::min(next.allowance + 1 + next.allowance / 2, most_points);
  next.is_last = next.allowance == most_points;
  double highest = -infinity;
  for (const bool heeds_function : {true, false}) {
    Frontier frontier(corner, next, pace);
    frontier.enumerate(heeds_function);
    if (const double lift = frontier.tune(); lift > highest) {
      highest = lift;
      next.parameters = frontier.parameters();
    }
    const bool is_solved = frontier.certify();
    next.is_last = next.is_last || is_solved;
    if (is_solved || next.allowance == 1) break;
  }
  if (next.certificate.lift) {
    next.sizes.push_back(next.allowance);
    next.lifts.push_back(static_cast<double>(*next.certificate.lift));
  }
  state = std::move(next);
  return true;
} catch (const Interruption&) {
  return false;
}

}  // namespace coppice::group
