#include "jobs/sweep/rhs/targets.hpp"

#include <algorithm>
#include <cmath>

namespace coppice::sweep {

std::pair<double, double> Targets::neighbours(const Edge& edge) {
  if (lattice_ == nullptr) return {static_cast<double>(edge.at), static_cast<double>(edge.at)};
  const auto [place, is_new] = neighbours_.try_emplace(edge);
  if (is_new) {
    place->second = {Lattice::representative(lattice_->previous(edge), edge),
                     Lattice::representative(edge, lattice_->next(edge))};
  }
  return place->second;
}

void Targets::set(Envelope envelope) {
  envelope_ = std::move(envelope);
  if (neighbours_.size() > 1000 + 4 * envelope_.pieces().size()) neighbours_.clear();
  targets_.clear();
  double low = 0;
  for (const auto& [from, to, segment] : envelope_.pieces()) {
    const auto [high, next_low] = neighbours(to);
    Target target{std::exchange(low, next_low), high, {infinity, 0}, {infinity, 0}, segment.get()};
    if (segment && segment->is_unbounded) {
      target.cost = target.cutoff = {-infinity, 0};
    } else if (segment) {
      target.cost = {static_cast<double>(segment->base), static_cast<double>(segment->slope)};
      const auto least_gain = [&](double theta) {
        return target.cost(theta) - objective_.cutoff(target.cost(theta));
      };
      target.cutoff = {target.cost.base - std::min(least_gain(target.low), least_gain(target.high)),
                       target.cost.slope};
    }
    targets_.push_back(target);
  }
  if (lattice_ == nullptr) step_back_from_jumps();
}

/// Else the solution that makes the jump would be found there again and again.
void Targets::step_back_from_jumps() {
  for (std::size_t at = 0; at + 1 < targets_.size(); ++at) {
    Target& left = targets_[at];
    Target& right = targets_[at + 1];
    const double theta = left.high;
    if (right.cost(theta) < left.cutoff(theta)) left.high = std::max(theta - resolution, 0.0);
    if (left.cost(theta) < right.cutoff(theta)) right.low = std::min(theta + resolution, 1.0);
  }
  std::erase_if(targets_, [](const Target& target) { return target.low > target.high; });
}

const Target& Targets::at(double theta) const {
  auto best = std::ranges::lower_bound(targets_, theta, {}, &Target::high);
  if (best == targets_.end()) return targets_.back();
  for (auto other = best + 1; other != targets_.end() && other->low <= theta; ++other) {
    if (other->cutoff(theta) > best->cutoff(theta)) best = other;
  }
  return *best;
}

}  // namespace coppice::sweep
