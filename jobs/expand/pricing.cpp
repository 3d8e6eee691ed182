#include "jobs/expand/pricing.hpp"

namespace coppice::expand {
namespace {

template <class Part>
int merge_into(std::vector<Part>& sorted, std::vector<Part>& more) {
  const auto middle =
      sorted.insert(sorted.end(), std::make_move_iterator(more.begin()), std::make_move_iterator(more.end()));
  std::ranges::inplace_merge(sorted, middle, {}, &Part::demand);
  return count_of(more);
}

std::vector<Limit> broken_capacities(const Instance& instance, const Branch& branch, double tolerance) {
  std::vector<double> loads(instance.links.size());
  for (const Path& path : branch.paths) {
    for (const int link : path.links) loads[link] += path.share * instance.demands[path.demand].amount;
  }
  for (std::span<const Limit> limits = branch.limits; const Limit& limit : take(limits, Limit::all))
    loads[limit.link] = 0;
  std::vector<Limit> broken;
  for (int link = 0; link < count_of(loads); ++link) {
    const double there = branch.is_free(link) ? branch.shares[link] : 1;
    if (loads[link] > 0 && loads[link] / instance.links[link].capacity > there + tolerance)
      broken.push_back({Limit::all, link});
  }
  return broken;
}

}  // namespace

void Pricing::set_lengths(const Branch& branch, Tandem& tandem) {
  lengths_.resize(instance_.links.size());
  for (int link = 0; link < count_of(lengths_); ++link) {
    const double cost = branch.phase == Phase::minimised ? 0 : instance_.links[link].cost;
    lengths_[link] = branch.is_rejected(link) ? infinity : cost;
  }
  tandem.base = 0;
  tandem.profits.assign(instance_.candidates, 0);
  for (const Limit& limit : branch.limits) {
    if (limit.demand == Limit::all) lengths_[limit.link] += limit.toll / instance_.links[limit.link].capacity;
    branch.is_free(limit.link) ? tandem.profits[limit.link] += limit.toll : tandem.base -= limit.toll;
  }
}

double Pricing::route(int demand, std::span<const Path> known, std::span<const Limit> own) {
  const Demand& wanted = instance_.demands[demand];
  saved_.clear();
  for (const Limit& limit : own) {
    saved_.push_back(lengths_[limit.link]);
    lengths_[limit.link] += limit.toll / wanted.amount;
  }
  double shortest = infinity;
  for (const Path& path : known) {
    double length = 0;
    for (const int link : path.links) length += lengths_[link];
    shortest = std::min(shortest, length);
  }
  Path path{demand, {}};
  const double length = router_.find(wanted.to, lengths_, shortest * (1 - 1e-13), path.links);
  if (!path.links.empty()) {
    shortest = length;
    new_paths_.push_back(std::move(path));
  }
  for (int at = 0; const Limit& limit : own) lengths_[limit.link] = saved_[at++];
  return shortest;
}

std::optional<int> Pricing::add_paths(Branch& branch, Tandem& tandem, const Board& board) {
  set_lengths(branch, tandem);
  new_paths_.clear();
  std::span<const Path> paths = branch.paths;
  std::span<const Limit> limits = branch.limits;
  take(limits, Limit::all);
  for (int at = 0, origin = -1; at < count_of(instance_.demands); ++at) {
    const Demand& demand = instance_.demands[at];
    if (board.is_stopping()) return {};
    if (std::exchange(origin, demand.from) != demand.from) {
      router_.spread(origin, lengths_);
      board.count_work(40.0 * instance_.nodes + 5.0 * count_of(lengths_));
    }
    tandem.base += demand.amount * route(at, take(paths, at), take(limits, at));
  }
  board.count_work(200.0 * count_of(branch.paths));
  return merge_into(branch.paths, new_paths_);
}

int Pricing::add_limits(Branch& branch, double tolerance) const {
  std::vector<Limit> broken = broken_capacities(instance_, branch, tolerance);
  std::span<const Path> paths = branch.paths;
  std::span<const Limit> limits = branch.limits;
  take(limits, Limit::all);
  std::vector<double> shares(instance_.candidates);
  std::vector<int> touched;
  for (int demand = 0; demand < count_of(instance_.demands); ++demand) {
    for (const Path& path : take(paths, demand)) {
      for (const int link : path.links) {
        if (path.share == 0 || !branch.is_free(link)) continue;
        touched.push_back(link);
        shares[link] += path.share;
      }
    }
    for (const Limit& limit : take(limits, demand)) shares[limit.link] = 0;
    for (const int link : touched) {
      if (std::exchange(shares[link], 0) > branch.shares[link] + tolerance) broken.push_back({demand, link});
    }
    touched.clear();
  }
  return merge_into(branch.limits, broken);
}

}  // namespace coppice::expand
