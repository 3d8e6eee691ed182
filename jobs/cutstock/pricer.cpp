#include "jobs/cutstock/pricer.hpp"

#include <algorithm>
#include <cmath>

#include "engine/base/vectorise.hpp"

namespace coppice::cutstock {
namespace {

constexpr double step_cost = 12;
constexpr int most_patterns_of_a_kind = 4;

/// One stage of the dynamic program: a bundle of pieces may be added to what `from` has.
FOR_EACH_PROCESSOR void add_bundle(const double* from, double* to, std::size_t width, std::size_t length,
                                   double worth) {
  std::copy_n(from, length, to);
#pragma omp simd
  for (std::size_t room = length; room < width; ++room) {
    const double with = from[room - length] + worth;
    to[room] = with > from[room] ? with : from[room];
  }
}

}  // namespace

Whole Pricer::most(int at, Whole room) const {
  const Whole demand = left_.demands[left_.wanted[at]];
  return demand == 1 || room < 2 * left_.sizes[at] ? 1 : std::min(demand, room / left_.sizes[at]);
}

double Pricer::set_prices(std::span<const double> values) {
  const Whole capacity = left_.stock.capacity;
  double all = 0;
  double rate = 0;
  for (int at = 0; at < end(); ++at) {
    const double value = std::max(values[left_.wanted[at]], 0.0);
    all += value * static_cast<double>(most(at, capacity));
    rate = std::max(rate, value / static_cast<double>(left_.sizes[at]));
  }
  const double bar =
      std::ldexp(1, 51 - std::ilogb(std::max(std::min(all, rate * static_cast<double>(capacity)), 1.0)));
  prices_.of_kind.assign(left_.stock.kinds(), 0);
  worths_.resize(end());
  rates_.assign(end() + 1, 0);
  material_.assign(end() + 1, 0);
  for (int at = end() - 1; at >= 0; --at) {
    worths_[at] = std::floor(std::max(values[left_.wanted[at]], 0.0) * bar);
    prices_.of_kind[left_.wanted[at]] = static_cast<Whole>(worths_[at]);
    rates_[at] = std::max(rates_[at + 1], (1 + 1e-15) * worths_[at] / static_cast<double>(left_.sizes[at]));
    material_[at] = std::min(capacity, material_[at + 1] + most(at, capacity) * left_.sizes[at]);
  }
  return bar;
}

void Pricer::tabulate() {
  const Whole capacity = left_.stock.capacity;
  shift_ = 0;
  while ((capacity >> shift_) > (Whole{1} << fineness_) / end()) ++shift_;
  width_ = static_cast<std::size_t>(capacity >> shift_) + 1;
  table_.resize(std::max(table_.size(), width_ * (end() + 2)));
  const auto row = [&](int at) { return &table_[width_ * at]; };
  std::fill_n(row(end()), width_, 0);
  for (int at = end() - 1; at >= 0; --at) {
    const double* from = row(at + 1);
    Whole rest = worths_[at] > 0 ? most(at, capacity) : 0;
    for (Whole bundle = 1; rest > 0; rest -= bundle, bundle = std::min(2 * bundle, rest)) {
      double* to = from == row(at) ? row(end() + 1) : row(at);
      add_bundle(from, to, width_, static_cast<std::size_t>((bundle * left_.sizes[at]) >> shift_),
                 static_cast<double>(bundle) * worths_[at]);
      from = to;
    }
    if (from != row(at)) std::copy_n(from, width_, row(at));
  }
  pace_.count_work(static_cast<double>(width_) * end());
}

double Pricer::bound(int at, Whole room) const {
  return std::min(table_[width_ * at + static_cast<std::size_t>(room >> shift_)],
                  rates_[at] * static_cast<double>(room));
}

void Pricer::consider(const Pattern& places, Find& best) const {
  Pattern pattern = places;
  for (Pieces& pieces : pattern) pieces.kind = left_.wanted[pieces.kind];
  pattern = left_.filled(std::move(pattern));
  if (caps_.contains(pattern)) return;
  best.worth = static_cast<double>(prices_.worth(pattern));
  best.pattern = std::move(pattern);
}

Pricer::Find Pricer::best_led_by(int lead, double target, double most_steps) {
  Find best{target, {}};
  Pattern places;
  Whole room = left_.stock.capacity;
  double worth = 0;
  const auto add = [&](int at, Whole count) {
    room -= count * left_.sizes[at];
    worth += static_cast<double>(count) * worths_[at];
  };
  const double last_step = static_cast<double>(steps_) + most_steps;
  for (int at = lead;;) {
    ++steps_;
    if (static_cast<double>(steps_) > last_step || (steps_ % 4096 == 0 && pace_.is_stopping())) {
      best.is_best = false;
      return best;
    }
    if (at < end() && worth + bound(at, room) >= best.worth + 1) {
      const Whole count = most(at, room);
      // This spares most steps the search for the next kind that fits.
      if (count == 1 && at != lead &&
          worth + worths_[at] + bound(at + 1, room - left_.sizes[at]) < best.worth + 1) {
        ++at;
        continue;
      }
      places.push_back({at, count});
      add(at, count);
      at = std::max(at + 1, left_.first_fitting(room));
      if (at == end() && worth > best.worth) consider(places, best);
      continue;
    }
    // Take a piece out. If it would still fit after all smaller ones, no full pattern lacks it.
    for (bool is_needed = true; is_needed;) {
      if (places.empty()) return best;
      at = places.back().kind;
      is_needed = room >= material_[at + 1];
      const Whole count = is_needed ? places.back().count : 1;
      add(at, -count);
      places.back().count -= count;
      if (places.back().count == 0) places.pop_back();
    }
    if (places.empty()) return best;
    ++at;
  }
}

std::vector<Pricer::Find> Pricer::survey(double bar, double steps, double& limit) {
  const Whole capacity = left_.stock.capacity;
  std::vector<Find> finds;
  double greatest = limit = bar;
  steps_ = 0;
  for (int lead = 0; lead < end(); ++lead) {
    const double allowed = std::max((steps - static_cast<double>(steps_)) / 8, steps / end());
    Find find =
        best_led_by(lead, std::floor(bar + 0.3 * (greatest - bar)), pace_.is_stopping() ? 0 : allowed);
    greatest = std::max(greatest, find.worth);
    limit = std::max(limit, find.is_best ? find.worth : std::ceil(bound(lead, capacity)));
    if (!find.pattern.empty() && find.worth > bar * (1 + 1e-12)) finds.push_back(std::move(find));
  }
  pace_.count_work(step_cost * static_cast<double>(steps_));
  is_exact_ = limit == greatest;
  return finds;
}

Pricer::Offer Pricer::price(std::span<const double> values) {
  const double bar = set_prices(values);
  std::vector<Find> finds;
  double limit = 0;
  for (bool is_last = false; !is_last;) {
    tabulate();
    const double cells = std::ldexp(1, fineness_);
    finds = survey(bar, cells, limit);
    is_last = is_exact_ || !finds.empty() || fineness_ == finest || pace_.is_stopping();
    const double effort = step_cost * static_cast<double>(steps_);
    if (!is_exact_ || (effort > 4 * cells && shift_ > 0)) fineness_ = std::min(fineness_ + 1, finest);
    if (is_exact_ && effort < cells / 4) fineness_ = std::max(fineness_ - 1, coarsest);
  }
  Offer offer{prices_, {}};
  offer.prices.limit = static_cast<Whole>(limit);
  std::ranges::stable_sort(finds, std::greater(), &Find::worth);
  std::vector<int> uses(left_.stock.kinds());
  for (Find& find : finds) {
    if (std::ranges::any_of(
            find.pattern, [&](const Pieces& pieces) { return uses[pieces.kind] == most_patterns_of_a_kind; }))
      continue;
    for (const Pieces& pieces : find.pattern) ++uses[pieces.kind];
    offer.patterns.push_back(std::move(find.pattern));
  }
  return offer;
}

Pattern Pricer::any_pattern() {
  set_prices(std::vector<double>(left_.stock.kinds()));
  tabulate();
  Pattern pattern;
  for (int lead = 0; lead < end() && pattern.empty(); ++lead)
    pattern = best_led_by(lead, -1, infinity).pattern;
  return pattern;
}

}  // namespace coppice::cutstock
