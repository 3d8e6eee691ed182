#include "jobs/expand/instance.hpp"

#include <array>
#include <bit>
#include <cmath>
#include <numeric>

namespace coppice::expand {
namespace {

using Halves = std::array<int, 2>;

}  // namespace

void Instance::prepare() {
  std::vector<double> costs(links.size());
  std::ranges::transform(links, costs.begin(), &Link::cost);
  std::ranges::sort(costs, std::greater());
  longest = std::accumulate(costs.begin(), costs.begin() + std::clamp(nodes - 1, 0, count_of(costs)), 0.0);
  double total = 0;
  for (const Demand& demand : demands) total += demand.amount;
  // Where no capacity can bind, each demand takes one path, and a cost is a sum of products.
  Resolution of_costs;
  Resolution of_amounts;
  of_costs.add(costs);
  for (const Demand& demand : demands) of_amounts.add(demand.amount);
  const double units = of_costs.units() * of_amounts.units();
  const bool can_split = std::ranges::any_of(links, [&](const Link& link) { return link.capacity < total; });
  resolution = {};
  can_split || units == 0 ? resolution.set_real() : resolution.add(1 / units);
  resolution.set_dearest(total * longest);
  budget *= 1 + 1e-14;
}

double Instance::cost_along(std::span<const int> path) const {
  double cost = 0;
  for (const int link : path) cost += links[link].cost;
  return cost;
}

double Instance::cost_of(std::span<const Route> routes) const {
  long double cost = 0;
  for (const Route& route : routes) cost += route.amount * cost_along(route.links);
  return tidied(static_cast<double>(cost));
}

double Instance::price_of(std::span<const int> design) const {
  long double price = 0;
  for (const int link : design) price += links[link].price;
  return static_cast<double>(price);
}

std::vector<double> Instance::loads(std::span<const Route> routes) const {
  std::vector<double> flows(links.size());
  for (const Route& route : routes) {
    for (const int link : route.links) flows[link] += route.amount;
  }
  return flows;
}

std::vector<int> Instance::design_of(std::span<const Route> routes) const {
  const std::vector<double> flows = loads(routes);
  std::vector<int> design;
  for (int link = 0; link < candidates; ++link) {
    if (flows[link] > 0) design.push_back(link);
  }
  return design;
}

double tidied(double number) {
  for (const double units : {1.0, 1e3, 1e6}) {
    const double near = std::nearbyint(number * units) / units;
    if (std::abs(near - number) <= 1e-12 * number) return near;
  }
  return number;
}

std::vector<int> pack(std::span<const Route> routes) {
  std::vector<int> choice;
  for (const Route& route : routes) {
    const auto amount = std::bit_cast<Halves>(route.amount);
    choice.insert(choice.end(), {route.demand, amount[0], amount[1], count_of(route.links)});
    choice.insert(choice.end(), route.links.begin(), route.links.end());
  }
  return choice;
}

std::vector<Route> unpack(std::span<const int> choice) {
  std::vector<Route> routes;
  while (!choice.empty()) {
    if (choice.size() < 4 || choice[3] < 0 || choice[3] > count_of(choice) - 4) throw DecodeError();
    const std::span<const int> path = choice.subspan(4, choice[3]);
    routes.push_back(
        {choice[0], std::bit_cast<double>(Halves{choice[1], choice[2]}), {path.begin(), path.end()}});
    choice = choice.subspan(4 + path.size());
  }
  return routes;
}

}  // namespace coppice::expand
