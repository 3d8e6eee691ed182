#include "jobs/location/heuristics.hpp"

#include <numeric>

namespace coppice::location {
namespace {

/// The open sites, with each customer's two cheapest.
class Service {
 public:
  Service(const Costs& costs, std::vector<int> open)
      : costs_(costs),
        open_(std::move(open)),
        first_(costs.customers(), infinity),
        second_(first_),
        server_(costs.customers()),
        losses_(costs.sites()),
        extra_(costs.sites()) {
    for (const int site : open_) serve_from(site);
    count_losses();
  }

  [[nodiscard]] const std::vector<int>& open() const { return open_; }

  /// Opens the site if that gains, alone or in place of another.
  bool try_site(int site, double noise) {
    if (std::ranges::find(open_, site) != open_.end()) return false;
    const double* const row = costs_.row(site);
    double gain = -costs_.opening(site);
    for (const int other : open_) extra_[other] = losses_[other];
    for (int customer = 0; customer < costs_.customers(); ++customer) {
      if (row[customer] >= second_[customer]) continue;
      gain += std::max(first_[customer] - row[customer], 0.0);
      const double fallback = std::max(row[customer], first_[customer]);
      extra_[server_[customer]] += fallback - (open_.size() == 1 ? first_[customer] : second_[customer]);
    }
    const int leaving = std::ranges::min(open_, {}, [&](int other) { return extra_[other]; });
    const bool swaps = extra_[leaving] < 0 || count_of(open_) >= costs_.instance().most_open;
    if (gain - (swaps ? extra_[leaving] : 0) <= noise) return false;
    open_.push_back(site);
    serve_from(site);
    swaps ? close(leaving) : count_losses();
    return true;
  }

  /// Closes the site that costs least to lose, if that gains or too many are open.
  bool try_closing(double noise) {
    const int leaving = std::ranges::min(open_, {}, [&](int site) { return losses_[site]; });
    if (open_.size() == 1 || (losses_[leaving] >= -noise && count_of(open_) <= costs_.instance().most_open))
      return false;
    close(leaving);
    return true;
  }

 private:
  void offer(int customer, int site) {
    const double cost = costs_.row(site)[customer];
    second_[customer] = std::min(second_[customer], std::max(cost, first_[customer]));
    if (cost < first_[customer]) std::tie(first_[customer], server_[customer]) = std::pair(cost, site);
  }

  void serve_from(int site) {
    for (int customer = 0; customer < costs_.customers(); ++customer) offer(customer, site);
  }

  void close(int site) {
    std::erase(open_, site);
    for (int customer = 0; customer < costs_.customers(); ++customer) {
      if (costs_.row(site)[customer] > second_[customer]) continue;
      first_[customer] = second_[customer] = infinity;
      for (const int other : open_) offer(customer, other);
    }
    count_losses();
  }

  /// The only open site has no second to lose to, and try_site() counts for it.
  void count_losses() {
    for (const int site : open_) losses_[site] = -costs_.opening(site);
    for (int customer = 0; open_.size() > 1 && customer < costs_.customers(); ++customer)
      losses_[server_[customer]] += second_[customer] - first_[customer];
  }

  const Costs& costs_;
  std::vector<int> open_;
  std::vector<double> first_;
  std::vector<double> second_;
  std::vector<int> server_;
  std::vector<double> losses_;  ///< by how much the cost rises if a site closes
  std::vector<double> extra_;
};

double bound_at(const Costs& costs, std::span<const double> prices, std::vector<double> gains) {
  const auto last = gains.begin() + costs.instance().most_open;
  std::ranges::nth_element(gains, last, std::greater());
  double bound = costs.offset() + std::reduce(prices.begin(), prices.end()) -
                 std::min(*std::max_element(gains.begin(), last), 0.0);
  for (const double gain : std::span(gains.begin(), last)) bound -= std::max(gain, 0.0);
  return bound;
}

}  // namespace

Greedy greedy(const Costs& costs, const std::function<bool()>& interrupt, Greedy found) {
  std::vector<double> prices(costs.width());
  for (int site = 0; site < costs.sites(); ++site)
    std::ranges::transform(prices, std::span(costs.row(site), prices.size()), prices.begin(),
                           [](double a, double b) { return std::max(a, b); });
  found.worst = costs.offset() + std::reduce(prices.begin(), prices.end()) +
                costs.instance().most_open * std::max(std::ranges::max(costs.instance().opening), 0.0);
  std::vector<double> gains(costs.sites());
  std::vector<bool> is_open(costs.sites());
  for (const int site : found.open) is_open[site] = true;
  if (!found.open.empty()) prices = costs.nearest(found.open);
  std::vector<std::pair<int, double>> lowered;  // customers, and what they paid before
  do {
    const bool is_fresh = lowered.empty() || 16 * count_of(lowered) > costs.customers();
    int chosen = -1;
    for (int site = 0; site < costs.sites(); ++site) {
      if (is_fresh) gains[site] = costs.saving(site, prices) - costs.opening(site);
      for (const auto& [customer, old] : is_fresh ? std::span(lowered).first(0) : std::span(lowered))
        gains[site] -= old - std::clamp(costs.row(site)[customer], prices[customer], old);
      if (!is_open[site] && (chosen < 0 || gains[site] > gains[chosen])) chosen = site;
    }
    if (const double bound = bound_at(costs, prices, gains); bound > found.bound)
      std::tie(found.bound, found.prices) = std::tie(bound, prices);
    if (count_of(found.open) == costs.instance().most_open || (!found.open.empty() && gains[chosen] <= 0))
      break;
    found.open.push_back(chosen);
    is_open[chosen] = true;
    lowered.clear();
    for (int customer = 0; customer < costs.customers(); ++customer) {
      if (costs.row(chosen)[customer] < prices[customer])
        lowered.emplace_back(customer, std::exchange(prices[customer], costs.row(chosen)[customer]));
    }
  } while (!interrupt());
  found.cost = costs.total(found.open);
  // The gains were kept up by differences, so the bound is taken anew.
  Branch whole = whole_problem(costs);
  whole.prices = found.prices;
  found.bound = Lagrangian(costs, whole).bound();
  return found;
}

std::vector<int> interchange(const Costs& costs, std::vector<int> open, std::span<const int> allowed,
                             const std::function<bool()>& interrupt) {
  const double noise = 1e-12 * (std::abs(costs.total(open)) + std::abs(costs.offset()));
  Service service(costs, std::move(open));
  const auto close_all = [&] {
    while (service.try_closing(noise)) {
    }
  };
  close_all();
  // Rounding errors of very large costs could make the moves go round in circles.
  int moves_left = 100 + 4 * costs.sites();
  for (std::size_t at = 0, idle = 0; idle < allowed.size() && moves_left > 0 && !interrupt();
       at = (at + 1) % allowed.size(), ++idle) {
    if (!service.try_site(allowed[at], noise)) continue;
    close_all();
    idle = 0;
    --moves_left;
  }
  return service.open();
}

void improve_and_offer(const Costs& costs, std::vector<int> open, const Branch& branch, const Board& board) {
  std::vector<int> allowed = branch.sites_that_are(State::free);
  for (const int site : branch.sites_that_are(State::open)) allowed.push_back(site);
  if (open.empty()) return;
  open = interchange(costs, std::move(open), allowed, board.interrupt());
  board.offer(costs.total(open), open);
}

std::vector<int> rounded(std::span<const float> shares, const Branch& branch) {
  std::vector<int> sites(shares.size());
  std::iota(sites.begin(), sites.end(), 0);
  const auto sum = static_cast<int>(std::lround(std::reduce(shares.begin(), shares.end())));
  const int count = std::min(std::max(sum, branch.fewest), branch.most);
  std::ranges::nth_element(sites, sites.begin() + count, std::greater(),
                           [&](int site) { return shares[site]; });
  sites.resize(count);
  return sites;
}

}  // namespace coppice::location
