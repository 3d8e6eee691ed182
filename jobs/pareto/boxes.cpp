#include "jobs/pareto/boxes.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <ranges>

namespace coppice::pareto {
namespace {

bool is_in_slab(const double* slab, std::span<const double> corner) {
  return std::inner_product(corner.begin(), corner.end(), slab, 0.0) <= slab[corner.size()];
}

/// Moves the last line into its place.
void remove_line(std::vector<double>& lines, int at, int size) {
  std::copy_backward(lines.end() - size, lines.end(), lines.begin() + std::ptrdiff_t{at + 1} * size);
  lines.resize(lines.size() - size);
}

}  // namespace

bool AxisProof::spans(std::span<const double> corner) const { return is_at_most(corner, limits); }

Boxes::Boxes(const Costs& corner, int continuous)
    : size_(count_of(corner)), continuous_(continuous), corners_(corner), states_(1) {}

void Boxes::set_state(std::span<const double> corner, State state) {
  for (int box = 0; box < count(); ++box) {
    if (std::ranges::equal(this->corner(box), corner)) states_[box] = state;
  }
}

double Boxes::below(int axis, double value) const {
  return value - (axis == continuous_ ? 2e-6 + 1e-9 * std::abs(value) : 1);
}

bool Boxes::is_empty(std::span<const double> corner) const {
  for (std::size_t end = slabs_.size(); end > 0; end -= size_ + 1) {
    if (is_in_slab(&slabs_[end - size_ - 1], corner)) return true;
  }
  return std::ranges::any_of(std::views::reverse(axis_proofs_),
                             [&](const AxisProof& proof) { return proof.closes(corner); });
}

void Boxes::remove_box(int box) {
  remove_line(corners_, box, size_);
  states_[box] = states_.back();
  states_.pop_back();
}

bool Boxes::add_point(const Costs& costs, Choice choice, int axis) {
  std::vector<Costs> holders;
  work_ += count();
  for (int box = count() - 1; box >= 0; --box) {
    if (!is_at_most(costs, corner(box))) continue;
    holders.emplace_back(corner(box).begin(), corner(box).end());
    remove_box(box);
  }
  if (holders.empty()) return false;
  for (int side = 0; side < size_; ++side) split(holders, costs, side);

  Costs reach = costs;
  if (continuous_ >= 0) reach[continuous_] = below(continuous_, costs[continuous_]);
  bool is_tie = false;
  for (int at = points() - 1; at >= 0; --at) {
    if (!is_at_most(reach, point(at))) continue;
    is_tie |= below(axis, point(at)[axis]) < costs[axis];
    remove_line(points_, at, size_);
    std::swap(choices_[at], choices_.back());
    choices_.pop_back();
  }
  points_.insert(points_.end(), costs.begin(), costs.end());
  choices_.push_back(std::move(choice));
  return is_tie;
}

/// Adds the parts of the boxes that are better than the point on the axis, but for those that lie in others.
void Boxes::split(const std::vector<Costs>& corners, const Costs& costs, int axis) {
  const double limit = below(axis, costs[axis]);
  std::vector<Costs> parts = corners;
  for (Costs& part : parts) part[axis] = limit;
  std::ranges::sort(parts, std::greater());
  std::vector<Costs> others;
  for (int box = 0; box < count(); ++box) {
    if (corner(box)[axis] == limit) others.emplace_back(corner(box).begin(), corner(box).end());
  }
  work_ += count();
  for (const Costs& part : parts) {
    work_ += count_of(others);
    const auto holds_it = [&](const Costs& other) { return is_at_most(part, other); };
    if (std::ranges::any_of(std::views::reverse(others), holds_it)) continue;
    others.push_back(part);
    if (is_empty(part)) continue;
    corners_.insert(corners_.end(), part.begin(), part.end());
    states_.push_back(State::waiting);
  }
}

void Boxes::add_proof(AxisProof proof) {
  for (int box = count() - 1; box >= 0; --box) {
    if (proof.closes(corner(box))) remove_box(box);
  }
  axis_proofs_.push_back(std::move(proof));
}

void Boxes::add_proof(const Costs& weights, double level) {
  slabs_.insert(slabs_.end(), weights.begin(), weights.end());
  slabs_.push_back(level);
  for (int box = count() - 1; box >= 0; --box) {
    if (is_in_slab(&slabs_[slabs_.size() - size_ - 1], corner(box))) remove_box(box);
  }
}

}  // namespace coppice::pareto
