#include "jobs/location/volume.hpp"

#include <array>
#include <cstring>

#include "engine/base/vectorise.hpp"

namespace coppice::location {
namespace {

constexpr int lanes = Costs::lanes;
using Vector = float __attribute__((vector_size(4 * lanes)));
using Bits = std::int32_t __attribute__((vector_size(4 * lanes)));

/// With more open sites than this, few pairs have a cost under their price, and rankings beat whole rows.
constexpr std::size_t most_dense_sites = 70;

float sum_of(const Vector& sums) {
  const auto halves = __builtin_shufflevector(sums, sums, 0, 1, 2, 3, 4, 5, 6, 7) +
                      __builtin_shufflevector(sums, sums, 8, 9, 10, 11, 12, 13, 14, 15);
  const auto quarters = __builtin_shufflevector(halves, halves, 0, 1, 2, 3) +
                        __builtin_shufflevector(halves, halves, 4, 5, 6, 7);
  return (quarters[0] + quarters[2]) + (quarters[1] + quarters[3]);
}

/// The sign bit masks the difference, since GCC would take a comparison of wide vectors apart on narrow
/// processors.
void add_positive_part(Vector& sums, const float* prices, const float* costs) {
  Vector price;
  Vector cost;
  std::memcpy(&price, prices, sizeof price);
  std::memcpy(&cost, costs, sizeof cost);
  const auto bits = reinterpret_cast<Bits>(price - cost);
  sums += reinterpret_cast<Vector>(bits & ~(bits >> 31));
}

template <class Term>
float sum_over(int width, const Term& term) {
  std::array<float, lanes> sums{};
  for (int at = 0; at < width; at += lanes) {
#pragma omp simd
    for (int lane = 0; lane < lanes; ++lane) sums[lane] += term(at + lane);
  }
  Vector all;
  std::memcpy(&all, sums.data(), sizeof all);
  return sum_of(all);
}

int count_under(std::span<const float> values, float limit) {
  int count = 0;
  for (const float value : values) count += value < limit ? 1 : 0;
  return count;
}

/// The least and the greatest of those from `low` and under `high`.
std::pair<float, float> range_between(std::span<const float> values, float low, float high) {
  const float* const data = values.data();
  const int size = count_of(values);
  float least = high;
  float greatest = low;
#pragma omp simd reduction(min : least) reduction(max : greatest)
  for (int at = 0; at < size; ++at) {
    const float above = data[at] >= low ? data[at] : high;
    const float below = data[at] < high ? data[at] : low;
    least = above < least ? above : least;
    greatest = below > greatest ? below : greatest;
  }
  return {least, greatest};
}

}  // namespace

void Volume::prepare(const Branch& branch) {
  const std::vector<int> open = branch.sites_that_are(State::open);
  free_ = branch.sites_that_are(State::free);
  fewest_ = std::max(branch.fewest - count_of(open), 0);
  most_ = std::min(branch.most - count_of(open), count_of(free_));
  rows_.clear();
  openings_.clear();
  for (const int site : free_) {
    rows_.push_back(costs_.rough_row(site));
    openings_.push_back(static_cast<float>(costs_.opening(site)));
  }
  losses_.resize(free_.size());
  shares_.assign(costs_.sites(), 0);
  constant_ = costs_.offset();
  for (const int site : open) {
    constant_ += costs_.opening(site);
    shares_[site] = 1;
  }
  const std::vector<double> caps = costs_.nearest(open);
  for (std::vector<float>* values : {&caps_, &centre_, &gradient_, &direction_}) values->resize(caps.size());
  for (std::size_t at = 0; at < caps.size(); ++at) {
    caps_[at] = static_cast<float>(caps[at]);
    centre_[at] = static_cast<float>(std::min(branch.prices[at], caps[at]));
  }
  prices_ = centre_;
}

/// Four sites at a time share the loads of the prices, and their sums overlap in time.
void Volume::compute_losses() {
  const float* const prices = prices_.data();
  const int width = costs_.width();
  const std::size_t size = rows_.size();
  for (std::size_t first = 0; first < size; first += 4) {
    std::array<const float*, 4> rows{};
    for (std::size_t at = 0; at < 4; ++at) rows[at] = rows_[std::min(first + at, size - 1)];
    std::array<Vector, 4> sums{};
    for (int customer = 0; customer < width; customer += lanes) {
      for (std::size_t at = 0; at < 4; ++at)
        add_positive_part(sums[at], prices + customer, rows[at] + customer);
    }
    for (std::size_t at = 0; at < 4 && first + at < size; ++at)
      losses_[first + at] = openings_[first + at] - sum_of(sums[at]);
  }
}

void Volume::compute_losses_sparsely() {
  sums_.assign(costs_.sites(), 0);
  for (int customer = 0; customer < costs_.customers(); ++customer) {
    const double price = prices_[customer];
    for (const Ranking::Offer* offer = ranking_.reaching(customer, price); offer->cost < price; ++offer)
      sums_[offer->site] += static_cast<float>(price - offer->cost);
  }
  for (std::size_t at = 0; at < free_.size(); ++at) losses_[at] = openings_[at] - sums_[free_[at]];
}

void Volume::compute_gradient_sparsely() {
  std::ranges::fill(sums_, 0.0F);
  for (const int at : chosen_) sums_[free_[at]] = 1;
  for (int customer = 0; customer < costs_.customers(); ++customer) {
    const double price = prices_[customer];
    float unserved = 1;
    for (const Ranking::Offer* offer = ranking_.reaching(customer, price); offer->cost < price; ++offer)
      unserved -= sums_[offer->site];
    gradient_[customer] = unserved;
  }
}

/// A limit that has `wanted` losses under it, or fewer and ties. Losses move little from one step to the
/// next, so the last border is a good first probe.
float Volume::find_border(int wanted, int negative) const {
  float low = std::numeric_limits<float>::lowest();
  float high = std::numeric_limits<float>::max();
  if (wanted == 0 || wanted == count_of(losses_)) return wanted == 0 ? low : high;
  float limit = 0;
  for (int probe = 0, count = negative; count != wanted && probe < 40; ++probe) {
    (count < wanted ? low : high) = limit;
    const auto [least, greatest] = range_between(losses_, low, high);
    if (least == greatest) return least;
    limit = probe == 0 && border_ > least && border_ <= greatest
                ? border_
                : std::max(least / 2 + greatest / 2, std::nextafter(least, high));
    count = count_under(losses_, limit);
  }
  return limit;
}

void Volume::choose_sites() {
  const float* const losses = losses_.data();
  const int size = count_of(losses_);
  int count = count_under(losses_, 0);
  const int wanted = std::clamp(count, fewest_, most_);
  const float limit = count == wanted ? 0 : find_border(wanted, count);
  if (limit != 0) border_ = limit;
  chosen_.resize(size + 1);
  count = 0;
  for (int at = 0; at < size; ++at) {
    chosen_[count] = at;
    count += losses[at] < limit ? 1 : 0;
  }
  for (int at = 0; count < wanted && at < size; ++at) {
    if (losses[at] == limit) chosen_[count++] = at;
  }
  chosen_.resize(count);
}

/// Returns the bound at the prices, less the constant, and leaves its subgradient.
float Volume::evaluate() {
  const int width = costs_.width();
  const float* const prices = prices_.data();
  is_sparse_ ? compute_losses_sparsely() : compute_losses();
  choose_sites();
  float bound = sum_over(width, [&](int customer) { return prices[customer]; });
  for (const int at : chosen_) bound += losses_[at];
  if (is_sparse_) {
    compute_gradient_sparsely();
    return bound;
  }
  float* const gradient = gradient_.data();
  std::fill_n(gradient, width, 1.0F);
  for (const int at : chosen_) {
    const float* const row = rows_[at];
#pragma omp simd
    for (int customer = 0; customer < width; ++customer)
      gradient[customer] += static_cast<float>(row[customer] < prices[customer] ? -1 : 0);
  }
  return bound;
}

/// The new direction is the shortest mean of the old one and the subgradient, within limits.
void Volume::blend_gradient(float most_blend) {
  const int width = costs_.width();
  float* const direction = direction_.data();
  const float* const gradient = gradient_.data();
  const float* const centre = centre_.data();
  const float* const caps = caps_.data();
  const auto change = [&](int at) { return centre[at] < caps[at] ? direction[at] - gradient[at] : 0; };
  const float along = sum_over(width, [&](int at) { return direction[at] * change(at); });
  const float square = sum_over(width, [&](int at) { return change(at) * change(at); });
  const float blend = std::clamp(along / std::max(square, 1e-9F), most_blend / 10, most_blend);
  for (int at = 0; at < width; ++at) direction[at] += blend * (gradient[at] - direction[at]);
}

void Volume::step_from_centre(float rise) {
  const int width = costs_.width();
  const float* const direction = direction_.data();
  const float* const centre = centre_.data();
  const float* const caps = caps_.data();
  float* const prices = prices_.data();
  const float square = sum_over(width, [&](int at) {
    const float upward = centre[at] < caps[at] ? direction[at] : 0;
    return direction[at] < 0 ? direction[at] * direction[at] : upward * upward;
  });
  const float step = rise / std::max(square, 1e-3F);
#pragma omp simd
  for (int at = 0; at < width; ++at) {
    const float moved = centre[at] + step * direction[at];
    const float capped = moved < caps[at] ? moved : caps[at];
    prices[at] = capped > 0 ? capped : 0;
  }
}

FOR_EACH_PROCESSOR void Volume::ascend(Branch& branch, Effort& effort, double target, const Board& board) {
  prepare(branch);
  const double cutoff = board.cutoff() - constant_;
  float best = evaluate();
  is_sparse_ = chosen_.size() * free_.size() > most_dense_sites * branch.states.size();
  direction_ = gradient_;
  for (const int at : chosen_) shares_[free_[at]] = 1;
  for (int iteration = 1, idle = 0; iteration <= effort.iterations && best < cutoff + 1e-6 * std::abs(cutoff);
       ++iteration) {
    if (iteration % 16 == 0 && board.is_stopping()) break;
    const double aim = std::max(target - constant_ - best, 1e-6 * std::abs(best));
    step_from_centre(static_cast<float>(effort.pace * aim));
    const float bound = evaluate();
    if (bound > best) {
      best = bound;
      centre_ = prices_;
      idle = 0;
      effort.pace = std::min(effort.pace * 1.1, 2.0);
    } else if (++idle == effort.patience) {
      idle = 0;
      effort.pace *= 0.66;
    }
    blend_gradient(static_cast<float>(effort.blend));
    const float weight = std::max(1.0F / static_cast<float>(iteration + 1), 0.1F);
    for (const int site : free_) shares_[site] *= 1 - weight;
    for (const int at : chosen_) shares_[free_[at]] += weight;
  }
  std::ranges::copy(centre_, branch.prices.begin());
}

}  // namespace coppice::location
