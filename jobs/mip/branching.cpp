#include "jobs/mip/branching.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "jobs/mip/tolerances.hpp"

namespace coppice::mip {
namespace {

constexpr std::size_t most_trials = 10;
constexpr int most_trial_iterations = 100;
/// Beyond this, strong branching may take half as much work as the nodes do.
constexpr std::int64_t free_strong_work = 30'000;

}  // namespace

Brancher::Brancher(Subproblem& node, Pseudocosts& pseudocosts, std::uint32_t reliability)
    : node_(node),
      pseudocosts_(pseudocosts),
      reliability_(reliability),
      histories_(2 * node.model().cost.size()) {
  if (!node.tools().switches[Plugin::set_branching]) return;
  choice_sets_ = find_choice_sets(node.model(), node.model_rows());
  choice_set_of_ = keep_disjoint(choice_sets_, node.model().column_count());
}

void Brancher::observe(const BoundChange& change, double distance, LpStatus status, double parent_bound) {
  if (distance == 0 || node_.has_ray() || parent_bound == -infinity) return;
  for (History* history : {&histories_[change.bound()], &total_}) {
    ++history->tries;
    history->deductions += node_.deductions();
    history->closures += status == LpStatus::pruned ? 1 : 0;
  }
  double reached = status == LpStatus::optimal ? node_.lp().bound() : infinity;
  if (status == LpStatus::pruned) reached = node_.cutoff();
  if (std::isfinite(reached))
    pseudocosts_.observe(change.column, !change.is_upper, (reached - parent_bound) / distance);
}

/// Achterberg and Berthold's hybrid rule. Each part is a multiple of its mean, squeezed under 1.
double Brancher::score(int column, double down, double up) const {
  if (down == infinity || up == infinity) return 2;
  const auto squeeze = [](double multiple) { return multiple / (1 + multiple); };
  const double mean = pseudocosts_.mean() + 1e-9;
  double sum = squeeze(std::max(down / mean, 1e-6) * std::max(up / mean, 1e-6));
  if (const Clauses* const clauses = node_.clauses()) sum += 1e-2 * squeeze(clauses->activity(column));
  for (const auto part : {&History::deductions, &History::closures}) {
    if (total_.*part == 0) continue;
    const auto multiple = [&](const History& side) {
      const double scaled = static_cast<double>(side.*part) * static_cast<double>(total_.tries);
      return (scaled / static_cast<double>(total_.*part) + 1) / static_cast<double>(side.tries + 1);
    };
    sum += 1e-4 * squeeze(multiple(histories_[2 * column]) * multiple(histories_[2 * column + 1]));
  }
  return sum;
}

void Brancher::list_candidates() {
  const std::span<const double> values = node_.lp().values();
  candidates_.clear();
  for (const int column : node_.fractional()) {
    const double fraction = values[column] - std::floor(values[column]);
    const double down = fraction * pseudocosts_.estimate(column, false);
    const double up = (1 - fraction) * pseudocosts_.estimate(column, true);
    candidates_.push_back(
        {column, down, up, score(column, down, up) * (1 + 1e-3 * fraction * (1 - fraction))});
  }
}

void Brancher::try_share_of_columns(int part, int parts) {
  list_candidates();
  std::ranges::sort(candidates_, std::greater(), &Candidate::score);
  unreliable_.clear();
  for (std::size_t at = part; at < std::min(candidates_.size(), 4 * most_trials); at += parts)
    unreliable_.push_back(candidates_[at].column);
  try_columns(most_trial_iterations);
}

bool Brancher::split_solution(int depth) {
  if (node_.fractional().empty()) return split_violated_set();
  ++splits_;
  const std::span<const double> values = node_.lp().values();
  list_candidates();
  if (candidates_.size() > 1 && !node_.has_ray()) strong_branch(depth);
  const Candidate& best = *std::ranges::max_element(candidates_, {}, &Candidate::score);
  if (!choice_sets_.empty() && best.down < infinity && best.up < infinity &&
      node_.tools().run(Plugin::set_branching, [&] { return split_choice_set(best.column) ? 1 : 0; }) > 0)
    return true;
  const double value = values[best.column];
  const double below = std::floor(value);
  // A side that looks hopeless goes first: it is closed at once, and the plunge goes on in the other.
  bool up_first = best.up == infinity;
  if (best.down < infinity && best.up < infinity) {
    up_first = value - below > 0.3;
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
  const std::uint32_t reliable = affordable && depth > 0 ? reliability_ : std::min(reliability_, 1U);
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

  try_columns(static_cast<int>(std::clamp<std::int64_t>(2 * node_work / splits_, 20, most_trial_iterations)));
}

void Brancher::try_columns(int iterations) {
  Lp& lp = node_.lp();
  const std::int64_t before = lp.work();
  for (const auto& [column, down, up] : lp.try_branches(unreliable_, node_.cutoff(), iterations)) {
    const double fraction = lp.values()[column] - std::floor(lp.values()[column]);
    if (down < infinity) pseudocosts_.observe(column, false, down / fraction);
    if (up < infinity) pseudocosts_.observe(column, true, up / (1 - fraction));
    *std::ranges::find(candidates_, column, &Candidate::column) = {column, down, up, score(column, down, up)};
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
