#include "jobs/sweep/rhs/station.hpp"

#include <bit>
#include <cmath>

#include "jobs/mip/checker.hpp"
#include "jobs/mip/tolerances.hpp"
#include "jobs/sweep/rhs/trace.hpp"

namespace coppice::sweep {
namespace {

constexpr std::size_t most_remembered_traces = 100'000;

}  // namespace

Station::Station(const Family& family, const mip::Strengthened& strengthened, Interrupt interrupt,
                 Publish publish, std::uint64_t seed)
    : Subproblem(strengthened, std::move(interrupt), seed),
      family_(family),
      publish_(std::move(publish)),
      lattice_(family.is_pure ? std::optional<Lattice>(family) : std::nullopt),
      targets_(lattice_ ? &*lattice_ : nullptr, strengthened.objective),
      parameter_(strengthened.reduced.postsolve.place_of(family.theta())) {}

void Station::move_to(double theta) {
  theta_ = theta;
  is_roaming_ = false;
  lp().set_bounds(parameter_, theta, theta);
  const Target& target = targets_.at(theta);
  aim(target.cost(theta), target.cutoff(theta),
      target.segment != nullptr ? target.segment->first : std::span<const double>());
}

void Station::roam() {
  is_roaming_ = true;
  lp().set_bounds(parameter_, model().lower[parameter_], model().upper[parameter_]);
  aim(infinity, infinity, {});
}

void Station::learn(const Envelope& envelope) {
  targets_.set(envelope);
  if (!is_roaming_) move_to(theta_);
}

std::optional<double> Station::offer(std::span<const double> point) {
  const double before = best_cost();
  publish_all_of(expand(point));
  return best_cost() < before ? std::optional(best_cost()) : std::nullopt;
}

bool Station::settle(std::span<const double> point) { return publish_all_of(expand_settled(point)); }

bool Station::publish_all_of(std::vector<double> whole) {
  whole.resize(family_.model.cost.size());
  if (lattice_) {
    std::optional<Segment> segment = lattice_->segment_of(whole);
    if (!segment) return true;
    whole.back() = segment->first.back() = static_cast<double>(segment->from);
    segment->is_unbounded = has_ray();
    if (!mip::find_violation(family_.model, whole)) publish_(Envelope::of({std::move(*segment)}));
    return true;
  }
  const std::uint64_t hash = hash_of_choices(whole);
  if (traced_.contains(hash)) return true;
  Trace found = trace(family_, whole, has_ray(), interrupt());
  publish_(Envelope::of(std::move(found.segments)));
  if (traced_.size() == most_remembered_traces) traced_.clear();
  if (found.is_whole) traced_.insert(hash);
  return found.is_whole;
}

std::uint64_t Station::hash_of_choices(std::span<const double> whole) const {
  const LinearModel& original = family_.model;
  std::uint64_t hash = has_ray() ? 1 : 0;
  const auto add = [&](double value) {
    hash = scramble(hash + 1) ^ std::bit_cast<std::uint64_t>(value + 0.0);
  };
  const auto add_support = [&](int column) {
    add(std::abs(whole[column]) > mip::feasibility_tolerance ? 1 : 0);
  };
  for (int column = 0; column < original.column_count(); ++column) {
    if (original.is_integer(column)) add(std::nearbyint(whole[column]));
  }
  for (const int column : original.semicontinuous) add_support(column);
  for (const OrderedSet& set : original.sets) std::ranges::for_each(set.columns, add_support);
  return hash;
}

}  // namespace coppice::sweep
