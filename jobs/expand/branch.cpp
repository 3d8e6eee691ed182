#include "jobs/expand/branch.hpp"

namespace coppice::expand {

Branch all_designs(const Instance& instance) {
  return {std::vector(instance.candidates, State::free), std::vector(instance.candidates, 0.0)};
}

double Branch::room(const Instance& instance) const { return instance.budget - instance.price_of(built()); }

bool Branch::is_open(const Path& path) const {
  return std::ranges::none_of(path.links, [&](int link) { return is_rejected(link); });
}

bool Branch::is_whole() const {
  return std::ranges::none_of(shares, [](double share) { return share > 0.02 && share < 0.98; });
}

std::vector<int> Branch::built() const {
  std::vector<int> design;
  for (int link = 0; link < count_of(states); ++link) {
    if (states[link] == State::built) design.push_back(link);
  }
  return design;
}

std::vector<Route> Branch::routes(const Instance& instance) const {
  std::vector<Route> routes;
  for (const Path& path : paths) {
    if (path.share > negligible / 1000)
      routes.push_back({path.demand, tidied(path.share * instance.demands[path.demand].amount), path.links});
  }
  return routes;
}

bool Branch::settle(const Instance& instance) {
  const double left = room(instance);
  for (int link = 0; link < instance.candidates; ++link) {
    if (is_free(link) && instance.links[link].price > left) states[link] = State::rejected;
    if (!is_free(link)) shares[link] = is_rejected(link) ? 0 : 1;
  }
  std::erase_if(paths, [&](const Path& path) { return !is_open(path); });
  std::erase_if(limits, [&](const Limit& limit) {
    return limit.demand == Limit::all ? is_rejected(limit.link) : !is_free(limit.link);
  });
  return left >= 0;
}

void Branch::age() {
  for (Path& path : paths) path.idle = path.share > 0 ? 0 : path.idle + 1;
  for (Limit& limit : limits) limit.idle = limit.toll > 0 ? 0 : limit.idle + 1;
  std::erase_if(paths, [](const Path& path) { return path.idle > 8; });
  std::erase_if(limits, [](const Limit& limit) { return limit.idle > 2; });
  phase = Phase::steps;
  rounds = 0;
  places.clear();
}

Branch Branch::only(std::span<const int> design) const {
  Branch one{std::vector(states.size(), State::rejected), shares};
  one.phase = Phase::fined;
  for (const int link : design) one.states[link] = State::built;
  std::ranges::copy_if(paths, std::back_inserter(one.paths),
                       [&](const Path& path) { return path.share > 0 && one.is_open(path); });
  std::span<const Limit> rest = limits;
  std::ranges::copy(take(rest, Limit::all), std::back_inserter(one.limits));
  return one;
}

}  // namespace coppice::expand
