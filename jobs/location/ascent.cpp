#include "jobs/location/ascent.hpp"

#include <numeric>
#include <queue>

namespace coppice::location {

Ascent::Ascent(const Costs& costs, Ranking& ranking, const Branch& branch,
               const std::function<bool()>& interrupt)
    : costs_(costs),
      ranking_(ranking),
      states_(branch.states),
      interrupt_(interrupt),
      prices_(costs.width()),
      slacks_(costs.sites()) {
  for (int site = 0; site < costs.sites(); ++site) {
    slacks_[site] = states_[site] == State::closed
                        ? infinity
                        : (states_[site] == State::open ? 0 : std::max(costs.opening(site), 0.0));
    if (states_[site] == State::free && slacks_[site] == 0) exhausted_.push_back(site);
  }
  std::vector<int> customers(costs.customers());
  std::iota(customers.begin(), customers.end(), 0);
  if (std::ranges::min(slacks_) < infinity) rise(customers);
}

void Ascent::set_price(int customer, double price) {
  const double old = std::exchange(prices_[customer], price);
  for (const Ranking::Offer* offer = ranking_.reaching(customer, std::max(old, price));
       offer->cost < std::max(old, price); ++offer) {
    double& slack = slacks_[offer->site];
    const bool had_slack = slack > 0;
    slack -= std::max(price - offer->cost, 0.0) - std::max(old - offer->cost, 0.0);
    if (slack < 1e-12 * price) slack = 0;
    if (had_slack && slack == 0) exhausted_.push_back(offer->site);
  }
}

/// Up to the next cost, or as far as the slacks allow. Returns how many sites the price then reaches, or 0 if
/// it is blocked.
int Ascent::step_up(int customer) {
  double room = infinity;
  int rank = 0;
  for (; ranking_.at(customer, rank).cost <= prices_[customer]; ++rank)
    room = std::min(room, slacks_[ranking_.at(customer, rank).site]);
  if (room <= 0) return 0;
  const double next = ranking_.at(customer, rank).cost;
  const bool is_blocked = prices_[customer] + room <= next;
  set_price(customer, is_blocked ? prices_[customer] + room : next);
  while (!is_blocked && ranking_.at(customer, rank).cost <= next) ++rank;
  return is_blocked ? 0 : rank;
}

/// The customer that reaches the fewest sites goes first.
void Ascent::rise(std::span<const int> customers) {
  std::priority_queue<std::pair<int, int>, std::vector<std::pair<int, int>>, std::greater<>> queue;
  for (const int customer : customers) {
    int reached = 0;
    while (ranking_.at(customer, reached).cost <= prices_[customer]) ++reached;
    queue.emplace(reached, customer);
    if (interrupt_()) return;
  }
  while (!queue.empty() && !interrupt_()) {
    const int customer = queue.top().second;
    queue.pop();
    if (const int reached = step_up(customer); reached > 0) queue.emplace(reached, customer);
  }
}

void Ascent::adjust() {
  std::vector<int> freed;
  for (int customer = 0; customer < costs_.customers() && !interrupt_(); ++customer) {
    std::vector<int> paid;
    double lower = 0;
    for (const Ranking::Offer* offer = ranking_.reaching(customer, prices_[customer]);
         offer->cost < prices_[customer]; ++offer) {
      if (is_exhausted(offer->site)) paid.push_back(offer->site);
      if (states_[offer->site] != State::closed) lower = offer->cost;
    }
    if (paid.size() < 2) continue;
    freed.clear();
    for (int other = 0; other < costs_.customers(); ++other) {
      const auto reaches = [&](int site) { return costs_.row(site)[other] <= prices_[other]; };
      if (other != customer && std::ranges::count_if(paid, reaches) == 1) freed.push_back(other);
    }
    const auto before = std::pair(prices_, slacks_);
    set_price(customer, lower);
    rise(freed);
    rise({&customer, 1});
    if (std::reduce(prices_.begin(), prices_.end()) < std::reduce(before.first.begin(), before.first.end()))
      std::tie(prices_, slacks_) = before;
  }
  std::vector<bool> is_listed(costs_.sites());
  std::erase_if(exhausted_, [&](int site) {
    const bool is_dropped = slacks_[site] > 0 || is_listed[site];
    is_listed[site] = true;
    return is_dropped;
  });
}

}  // namespace coppice::location
