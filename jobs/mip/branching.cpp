#include "jobs/mip/branching.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "jobs/mip/tolerances.hpp"

namespace coppice::mip {
namespace {

constexpr std::uint32_t reliable_observations = 4;
constexpr std::size_t most_trials = 10;
/// Beyond this, strong branching may take half as much work as the nodes do.
constexpr std::int64_t free_strong_work = 30'000;

/// The first and the last member of a set that pass a test; last < first if none does.
template <class Test>
std::pair<int, int> extent(const OrderedSet& set, const Test& test) {
  std::pair extent(count_of(set.columns), -1);
  for (int at = 0; at < count_of(set.columns); ++at) {
    if (test(set.columns[at])) extent = {std::min(extent.first, at), at};
  }
  return extent;
}

}  // namespace

double Brancher::score(double down, double up) const {
  const double least = 1e-6 * pseudocosts_.mean() + 1e-12;
  return std::max(down, least) * std::max(up, least);
}

bool Brancher::split_solution(int depth) {
  if (node_.fractional().empty()) return split_violated_set();
  ++splits_;
  const std::span<const double> values = node_.lp().values();
  candidates_.clear();
  for (const int column : node_.fractional()) {
    const double fraction = values[column] - std::floor(values[column]);
    const double down = fraction * pseudocosts_.estimate(column, false);
    const double up = (1 - fraction) * pseudocosts_.estimate(column, true);
    candidates_.push_back({column, down, up, score(down, up) * (1 + 1e-3 * fraction * (1 - fraction))});
  }
  if (candidates_.size() > 1 && !node_.has_ray()) strong_branch(depth);
  const Candidate& best = *std::ranges::max_element(candidates_, {}, &Candidate::score);
  const double value = values[best.column];
  const double below = std::floor(value);
  // A side that looks hopeless goes first: it is closed at once, and the plunge goes on in the other.
  bool up_first = best.up == infinity;
  if (best.down < infinity && best.up < infinity) {
    up_first = node_.incumbent().empty() ? value - below > 0.3 : node_.incumbent()[best.column] > value;
    // Until a cutoff ends it, a plunge towards an infinite bound may never come back.
    const double far_bound =
        value > 0 ? node_.domain().upper(best.column) : node_.domain().lower(best.column);
    if (std::isinf(far_bound) && node_.incumbent().empty()) up_first = value < 0;
  }
  split_column(best.column, below, up_first, value);
  return true;
}

void Brancher::strong_branch(int depth) {
  Lp& lp = node_.lp();
  const std::int64_t node_work = lp.work() - work_;
  const bool affordable = work_ < node_work / 2 + free_strong_work;
  const std::uint32_t reliable = affordable ? reliable_observations : 1;
  const std::size_t most = depth == 0 ? 4 * most_trials : most_trials;
  const auto is_unreliable = [&](const Candidate& candidate) {
    return pseudocosts_.observations(candidate.column) < reliable;
  };
  if (std::ranges::none_of(candidates_, is_unreliable)) return;
  std::ranges::sort(candidates_, std::greater(), &Candidate::score);
  unreliable_.clear();
  for (std::size_t at = 0; at < std::min(candidates_.size(), affordable ? 4 * most : 4); ++at) {
    if (is_unreliable(candidates_[at]) && unreliable_.size() < most)
      unreliable_.push_back(candidates_[at].column);
  }

  const std::int64_t before = lp.work();
  const int iterations = static_cast<int>(std::clamp<std::int64_t>(2 * node_work / splits_, 20, 100));
  for (const auto& [column, down, up] : lp.try_branches(unreliable_, node_.cutoff(), iterations)) {
    const double fraction = lp.values()[column] - std::floor(lp.values()[column]);
    if (down < infinity) pseudocosts_.observe(column, false, down / fraction);
    if (up < infinity) pseudocosts_.observe(column, true, up / (1 - fraction));
    *std::ranges::find(candidates_, column, &Candidate::column) = {column, down, up, score(down, up)};
  }
  work_ += lp.work() - before;
}

void Brancher::split_column(int column, double below, bool up_first, std::optional<double> value) {
  Branch& down = sides[up_first ? 1 : 0];
  Branch& up = sides[up_first ? 0 : 1];
  down.changes.assign({{column, true, below}});
  up.changes.assign({{column, false, below + 1}});
  down.distance = value ? *value - below : 0;
  up.distance = value ? below + 1 - *value : 0;
}

bool Brancher::split_violated_set() {
  const std::span<const double> values = node_.lp().values();
  const Domain& domain = node_.domain();
  const auto weight = [&](int column) {
    const double size = std::abs(std::clamp(values[column], domain.lower(column), domain.upper(column)));
    return size > feasibility_tolerance / 100 ? size : 0;
  };
  const OrderedSet* worst = nullptr;
  double worst_excess = 0;
  for (const OrderedSet& set : node_.model().sets) {
    const auto [first, last] = extent(set, [&](int column) { return weight(column) > 0; });
    if (last - first < set.type) continue;
    const double excess = std::min(weight(set.columns[first]), weight(set.columns[last]));
    if (excess > worst_excess) std::tie(worst, worst_excess) = std::pair(&set, excess);
  }
  if (worst == nullptr) return false;
  const auto [first, last] = extent(*worst, [&](int column) { return weight(column) > 0; });
  double total = 0;
  double moment = 0;
  for (int at = first; at <= last; ++at) {
    total += weight(worst->columns[at]);
    moment += at * weight(worst->columns[at]);
  }
  const double centre = moment / total;
  const int last_left = std::clamp(static_cast<int>(centre), first + worst->type - 1, last - 1);
  split_set(*worst, last_left, centre > last_left + (worst->type == 1 ? 0.5 : 0));
  return true;
}

/// One side may use the members up to `last_left`, and the other those after it. In a set of type 2 both
/// may use that member itself.
void Brancher::split_set(const OrderedSet& set, int last_left, bool right_first) {
  Branch& left = sides[right_first ? 1 : 0];
  Branch& right = sides[right_first ? 0 : 1];
  for (Branch& side : sides) {
    side.changes.clear();
    side.distance = 0;
  }
  const Domain& domain = node_.domain();
  for (int at = 0; at < count_of(set.columns); ++at) {
    if (at == last_left && set.type == 2) continue;
    const int column = set.columns[at];
    std::vector<BoundChange>& changes = (at <= last_left ? right : left).changes;
    if (domain.upper(column) > 0) changes.push_back({column, true, 0});
    if (domain.lower(column) < 0) changes.push_back({column, false, 0});
  }
}

bool Brancher::split_open_set() {
  const Domain& domain = node_.domain();
  const auto may_be_nonzero = [&](int column) {
    return domain.lower(column) < -feasibility_tolerance || domain.upper(column) > feasibility_tolerance;
  };
  return std::ranges::any_of(node_.model().sets, [&](const OrderedSet& set) {
    const auto [first, last] = extent(set, may_be_nonzero);
    if (last - first < set.type) return false;
    split_set(set, (first + last) / 2, false);
    return true;
  });
}

bool Brancher::split_blindly(std::span<const double> point) {
  if (split_open_set()) return true;
  const Domain& domain = node_.domain();
  int best = -1;
  double best_error = -1;
  for (const int column : node_.integers()) {
    const double error = std::abs(point[column] - std::nearbyint(point[column]));
    if (!domain.is_fixed(column) && error > best_error) std::tie(best, best_error) = std::pair(column, error);
  }
  return best >= 0 && split_near(best, point[best]);
}

bool Brancher::split_near(int column, double value) {
  const Domain& domain = node_.domain();
  const double below = std::clamp(std::floor(value), domain.lower(column), domain.upper(column) - 1);
  if (below + 1 == below) return false;  // beyond 2^53
  split_column(column, below, value > below + 0.5, {});
  return true;
}

}  // namespace coppice::mip
