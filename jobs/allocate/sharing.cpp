// Each item's units are a sorted list that is never written down, and the optimum is the start of their
// merger. We find its end as Floyd and Rivest find a median, with pivots from a sample.

#include "jobs/allocate/sharing.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "engine/base/vectorise.hpp"

namespace coppice::allocate {
namespace {

using State = Sharing::State;

constexpr Count sweep_units_per_node = 64;

/// `size` of the `total` undecided units: one from each of so many equal stretches.
std::vector<Unit> sample_of(const Curves& curves, State& state, double total, double size) {
  std::vector<Unit> sample;
  const auto next_place = [&] {
    return (static_cast<double>(sample.size()) + state.random.unit()) * (total / size);
  };
  double place = next_place();
  double start = 0;
  for (const auto [item, high] : state.rooms) {
    const Count low = state.units[item];
    const double end = start + static_cast<double>(high - low);
    while (place < end) {
      sample.push_back(curves.unit(item, std::min(low + static_cast<Count>(place - start), high - 1)));
      place = next_place();
    }
    start = end;
  }
  return sample;
}

/// A unit near the last one to be given. It errs towards the middle, so that the larger side is cut off.
Unit choose_pivot(const Curves& curves, State& state) {
  const double total = sum_in_lanes(count_of(state.rooms), [&](int at) {
    return static_cast<double>(state.rooms[at].high - state.units[state.rooms[at].item]);
  });
  const double size =
      std::min(total, std::clamp(static_cast<double>(state.rooms.size()) / 8, 256.0, 16384.0));
  std::vector<Unit> sample = sample_of(curves, state, total, size);
  const double share = static_cast<double>(state.left) / total;
  const double margin = size == total ? 0 : 1 + 1.5 * std::sqrt(size * share * (1 - share));
  const double rank = size * share - 0.5 + (share < 0.5 ? margin : -margin);
  const auto pivot = sample.begin() + std::clamp(static_cast<int>(rank), 0, count_of(sample) - 1);
  std::ranges::nth_element(sample, pivot);
  return *pivot;
}

/// Gives all units up to a pivot if the budget lasts, and otherwise drops all from it on.
[[gnu::flatten]] void narrow(const Curves& curves, State& state) {
  const Pivot pivot(choose_pivot(curves, state));
  std::vector<Count> cuts;
  cuts.reserve(state.rooms.size());
  Count before = 0;
  for (const auto [item, high] : state.rooms) {
    const Count cut = cuts.emplace_back(curves.units_before(pivot, item, state.units[item], high));
    before = std::min(before + cut - state.units[item], state.left);
  }
  const bool lasts = before < state.left;
  if (lasts) state.left -= before + 1;
  std::size_t kept = 0;
  for (std::size_t at = 0; at < cuts.size(); ++at) {
    const int item = state.rooms[at].item;
    if (lasts) state.units[item] = cuts[at] + (item == pivot.unit.item ? 1 : 0);
    const Count high = std::min(lasts ? state.rooms[at].high : cuts[at], state.units[item] + state.left);
    state.rooms[kept] = {item, high};
    kept += high > state.units[item] ? 1 : 0;
  }
  state.rooms.resize(kept);
}

/// An item is left out if as many others are cheaper as the sweep has steps.
std::vector<Unit> first_heap(const Sharing& sharing, const std::vector<Count>& units) {
  std::vector<Unit> heap;
  heap.reserve(units.size());
  for (int item = 0; item < count_of(units); ++item) {
    if (units[item] < sharing.upper(item)) heap.push_back(sharing.curves.unit(item, units[item]));
  }
  const auto end = heap.begin() + std::min<Count>(sharing.steps, count_of(heap));
  std::ranges::nth_element(heap, end);
  heap.erase(end, heap.end());
  std::ranges::make_heap(heap, std::greater());
  return heap;
}

void add_unit(const Sharing& sharing, State& state) {
  std::ranges::pop_heap(state.heap, std::greater());
  const Unit taken = state.heap.back();
  state.heap.pop_back();
  state.takers.push_back(taken.item);
  if (taken.before + 1 == sharing.upper(taken.item)) return;
  state.heap.push_back(sharing.curves.unit(taken.item, taken.before + 1));
  std::ranges::push_heap(state.heap, std::greater());
}

}  // namespace

Sharing::Sharing(const Question& question)
    : curves(question),
      lowers(question.items.size()),
      uppers(question.items.size()),
      spare(question.budget - question.least),
      steps(std::min(question.up_to.value_or(question.budget), question.most) - question.budget) {
  for (std::size_t item = 0; item < lowers.size(); ++item) {
    lowers[item] = static_cast<double>(question.items[item].lower);
    uppers[item] = static_cast<double>(question.items[item].upper);
  }
}

void Sharing::unfold(State& state) const {
  if (!state.units.empty()) return;
  state.left = spare;
  state.units.resize(lowers.size());
  state.rooms.reserve(lowers.size());
  for (int item = 0; item < count_of(lowers); ++item) {
    const Count low = state.units[item] = static_cast<Count>(lowers[item]);
    const Count high = std::min(upper(item), low + spare);
    if (high > low) state.rooms.emplace_back() = {item, high};
  }
}

bool Sharing::step(State& state, const Pace& pace) const {
  unfold(state);
  if (state.left > 0) {
    pace.count_work(5000 + 20.0 * count_of(state.rooms));
    narrow(curves, state);
  } else if (steps > 0) {
    pace.count_work(100.0 * sweep_units_per_node + (state.takers.empty() ? 20.0 * count_of(uppers) : 0));
    if (state.takers.empty()) state.heap = first_heap(*this, state.units);
    const Count end = std::min(steps, count_of(state.takers) + sweep_units_per_node);
    while (count_of(state.takers) < end) add_unit(*this, state);
  }
  if (state.left > 0 || count_of(state.takers) < steps) return false;
  state.heap.clear();
  return true;
}

}  // namespace coppice::allocate
