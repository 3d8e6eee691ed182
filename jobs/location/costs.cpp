#include "jobs/location/costs.hpp"

#include <array>

#include "engine/base/vectorise.hpp"

namespace coppice::location {
namespace {

FOR_EACH_PROCESSOR void lower_to(std::span<double> least, const double* row) {
  for (std::size_t at = 0; at < least.size(); ++at) least[at] = row[at] < least[at] ? row[at] : least[at];
}

FOR_EACH_PROCESSOR double sum_of_savings(std::span<const double> prices, const double* row) {
  constexpr std::size_t lanes = 8;
  std::array<double, lanes> sums{};
  for (std::size_t at = 0; at < prices.size(); at += lanes) {
#pragma omp simd
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      const double saved = prices[at + lane] - row[at + lane];
      sums[lane] += saved > 0 ? saved : 0;
    }
  }
  return ((sums[0] + sums[4]) + (sums[2] + sums[6])) + ((sums[1] + sums[5]) + (sums[3] + sums[7]));
}

}  // namespace

Costs::Costs(const Instance& instance)
    : instance_(instance),
      width_((instance.customers + lanes - 1) / lanes * lanes),
      cheapest_(instance.customers, infinity),
      exact_(static_cast<std::size_t>(instance.sites) * width_) {
  std::vector<Point> on_sphere(instance.is_geographic ? customers() : 0);
  for (std::size_t at = 0; at < on_sphere.size(); ++at)
    on_sphere[at] = on_unit_sphere(instance.customer_points[at]);
  for (int site = 0; site < sites(); ++site) {
    const Point from = instance.is_geographic ? on_unit_sphere(instance.site_points[site]) : Point{};
    double* const costs = &exact_[static_cast<std::size_t>(site) * width_];
    for (int customer = 0; customer < customers(); ++customer) {
      costs[customer] = instance.is_geographic
                            ? instance.demands[customer] *
                                  kilometres_of_chord(std::sqrt(squared_distance(from, on_sphere[customer])))
                            : instance.cost(site, customer);
    }
    lower_to(cheapest_, costs);
  }
  std::ranges::replace(cheapest_, infinity, 0.0);
  for (const double cost : cheapest_) offset_ += cost;
  for (const double cost : instance.opening) subsidies_ -= std::min(cost, 0.0);
  const double barred = beyond(instance.resolution.ceiling());
  for (int site = 0; site < sites(); ++site) {
    double* const costs = &exact_[static_cast<std::size_t>(site) * width_];
    for (int customer = 0; customer < customers(); ++customer)
      costs[customer] = std::min(costs[customer] - cheapest_[customer], barred);
  }
  rough_.resize(exact_.size());
  std::ranges::transform(exact_, rough_.begin(), [](double cost) { return static_cast<float>(cost); });
}

std::vector<double> Costs::nearest(std::span<const int> open) const {
  std::vector<double> least(width_);
  std::fill_n(least.begin(), customers(), infinity);
  for (const int site : open) lower_to(least, row(site));
  return least;
}

double Costs::total(std::span<const int> open) const {
  const std::vector<double> least = nearest(open);
  double sum = sum_in_lanes(customers(), [&](int customer) { return least[customer]; });
  for (const int site : open) sum += opening(site);
  return offset_ + sum;
}

double Costs::saving(int site, std::span<const double> prices) const {
  return sum_of_savings(prices, row(site));
}

void Ranking::extend(int customer) {
  std::vector<Offer>& list = lists_[customer];
  const int sites = costs_.sites();
  column_.resize(sites);
  for (int site = 0; site < sites; ++site) column_[site] = {costs_.row(site)[customer], site};
  const int count = std::min(sites, std::max(32, 4 * count_of(list)));
  std::ranges::partial_sort(column_, column_.begin() + count, {},
                            [](const Offer& offer) { return std::pair(offer.cost, offer.site); });
  list.assign(column_.begin(), column_.begin() + count);
  if (count == sites) list.push_back({infinity, 0});
}

}  // namespace coppice::location
