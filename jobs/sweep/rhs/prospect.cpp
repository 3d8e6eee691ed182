#include "jobs/sweep/rhs/prospect.hpp"

#include <algorithm>

namespace coppice::sweep {
namespace {

/// More than the rounding error of a theta that is computed from a line.
constexpr double margin = 1e-12;

/// Sums up the parts of an interval on which a bound is under a cutoff.
struct Comparison {
  void add(double from, double to, const Line& bound, const Line& cutoff) {
    if (cutoff.base == -infinity) return;
    const double left = cutoff(from) - bound(from);
    const double right = cutoff(to) - bound(to);
    if (left <= 0 && right <= 0) return;
    // Where no solution is known all gaps are infinite, and the place with the least bound has the most room.
    const bool is_right = left == right ? bound.slope <= 0 : right > left;
    const double theta = is_right ? to : from;
    const double gap = is_right ? right : left;
    if (gap > outlook.gap || (gap == outlook.gap && bound(theta) < least_bound)) {
      outlook.gap = gap;
      outlook.theta = theta;
      least_bound = bound(theta);
    }
    if (left <= 0 || right <= 0) {
      const double crossing = from + (to - from) * left / (left - right);
      left <= 0 ? from = std::max(from, crossing - margin) : to = std::min(to, crossing + margin);
    }
    if (!outlook.is_alive) low = from;
    high = to;
    outlook.is_alive = true;
    outlook.cutoff = std::max({outlook.cutoff, cutoff(from), cutoff(to)});
    outlook.room = std::max({outlook.room, cutoff(from) - given(from), cutoff(to) - given(to)});
  }

  Line given;
  Outlook outlook{};
  double low = 1;
  double high = 0;
  double least_bound = infinity;
};

}  // namespace

const Line& Prospect::line_at(double theta) const {
  return std::ranges::find_if(facets_, [&](const Facet& facet) { return facet.until >= theta; })->line;
}

void Prospect::narrow(double low, double high) {
  low_ = std::max(low_, low);
  high_ = std::min(high_, high);
}

void Prospect::exclude_positive(const Line& line) {
  if (line.slope > 0) narrow(0, margin - line.base / line.slope);
  if (line.slope < 0) narrow(-margin - line.base / line.slope, 1);
  if (line.slope == 0 && line.base > 0) narrow(1, 0);
}

void Prospect::raise(const Line& line) {
  if (low_ > high_) return;
  const std::size_t old = facets_.size();  // the new facets are put behind the old ones
  const auto put = [&](Line top, double until) {
    if (facets_.size() > old && facets_.back().line == top) facets_.pop_back();
    facets_.push_back({top, until});
  };
  double from = low_;
  for (std::size_t at = 0; at < old; ++at) {
    const auto [known, until] = facets_[at];
    const double to = std::min(until, high_);
    if (to <= from && until < high_) continue;
    const double left = line(from) - known(from);
    const double right = line(to) - known(to);
    const double crossing = left * right < 0 ? from + (to - from) * left / (left - right) : from;
    if (crossing > from && crossing < to) {
      put(left > 0 ? line : known, crossing);
      put(left > 0 ? known : line, to);
    } else {
      put(left + right > 0 ? line : known, to);
    }
    if (to == high_) break;
    from = to;
  }
  facets_.erase(facets_.begin(), facets_.begin() + static_cast<std::ptrdiff_t>(old));
  facets_.back().until = infinity;
}

Outlook Prospect::compare(std::span<const Target> targets, const Line& line) {
  Comparison comparison{line};
  auto facet = facets_.begin();
  for (auto target = std::ranges::lower_bound(targets, low_, {}, &Target::high);
       low_ <= high_ && target != targets.end() && target->low <= high_; ++target) {
    double from = std::max(target->low, low_);
    const double end = std::min(target->high, high_);
    while (facet->until < from) ++facet;
    for (; facet->until < end; from = (facet++)->until)
      comparison.add(from, facet->until, facet->line, target->cutoff);
    comparison.add(from, end, facet->line, target->cutoff);
  }
  narrow(comparison.low, comparison.high);
  return comparison.outlook;
}

}  // namespace coppice::sweep
