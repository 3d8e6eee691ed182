#include "jobs/location/branch.hpp"

#include <string_view>
#include <unordered_map>

#include "engine/base/vectorise.hpp"

namespace coppice::location {

Branch whole_problem(const Costs& costs) {
  return {-infinity,
          0,
          1,
          costs.instance().most_open,
          std::vector(costs.sites(), State::free),
          std::vector(costs.width(), 0.0)};
}

bool is_settled(const Costs& costs, Branch& branch, const Board& board) {
  const auto open = static_cast<int>(std::ranges::count(branch.states, State::open));
  const auto possible = open + static_cast<int>(std::ranges::count(branch.states, State::free));
  if (open > branch.most || possible < branch.fewest) return true;
  if (open < branch.most && possible > branch.fewest && open < possible) return false;
  std::ranges::replace(branch.states, State::free, open == branch.most ? State::closed : State::open);
  const std::vector<int> sites = branch.sites_that_are(State::open);
  board.offer(costs.total(sites), sites);
  return true;
}

Lagrangian::Lagrangian(const Costs& costs, const Branch& branch) {
  double sum =
      costs.offset() + sum_in_lanes(costs.customers(), [&](int customer) { return branch.prices[customer]; });
  double magnitude = 0;
  for (const double price : branch.prices) magnitude += std::abs(price);
  int gaining = 0;
  losses_.reserve(costs.sites());
  for (int site = 0; site < costs.sites(); ++site) {
    if (branch.states[site] == State::closed) continue;
    const double saving = costs.saving(site, branch.prices);
    const double loss = costs.opening(site) - saving;
    magnitude += saving;
    if (branch.states[site] == State::open) {
      sum += loss;
      ++opened_;
    } else {
      losses_.push_back({loss, site});
      gaining += loss < 0 ? 1 : 0;
    }
  }
  const int fewest = std::max(branch.fewest - opened_, 0);
  const int most = std::min(branch.most - opened_, count_of(losses_));
  if (fewest > most) return;
  taken_ = std::clamp(gaining, fewest, most);
  const auto border = losses_.begin() + taken_;
  std::ranges::nth_element(losses_, border, {}, &Loss::amount);
  if (taken_ > 0)
    std::iter_swap(border - 1, std::ranges::max_element(losses_.begin(), border, {}, &Loss::amount));
  for (const Loss& loss : std::span(losses_).first(taken_)) sum += loss.amount;
  // Prices can be huge where costs are, and then the sum is mostly rounding error.
  bound_ = sum - 2e-15 * magnitude;
}

std::vector<int> Lagrangian::chosen(const Branch& branch) const {
  std::vector<int> sites = branch.sites_that_are(State::open);
  for (const Loss& loss : std::span(losses_).first(taken_)) sites.push_back(loss.site);
  return sites;
}

int Lagrangian::fix(Branch& branch, double cutoff) const {
  const double gap = cutoff - bound_;
  const double last = taken_ > 0 ? losses_[taken_ - 1].amount : -infinity;
  const double next = taken_ < count_of(losses_) ? losses_[taken_].amount : infinity;
  const int count = opened_ + taken_;
  if (next >= gap && next >= 0) branch.most = count;
  if (-last >= gap && last <= 0) branch.fewest = count;
  const double displaced = count == branch.most ? last : std::max(last, 0.0);
  const double replacement = count == branch.fewest ? next : std::min(next, 0.0);
  int fixed = 0;
  for (int at = 0; at < count_of(losses_); ++at) {
    const auto [amount, site] = losses_[at];
    if ((at < taken_ ? replacement - amount : amount - displaced) < gap) continue;
    branch.states[site] = at < taken_ ? State::open : State::closed;
    ++fixed;
  }
  return fixed;
}

void close_copies(const Costs& costs, Branch& branch) {
  std::unordered_map<std::string_view, int> cheapest;
  for (int site = 0; site < costs.sites(); ++site) {
    const std::string_view row(reinterpret_cast<const char*>(costs.row(site)),
                               costs.width() * sizeof(double));
    int& kept = cheapest.try_emplace(row, site).first->second;
    const int other = costs.opening(site) < costs.opening(kept) ? std::exchange(kept, site) : site;
    if (other != kept && costs.opening(other) >= 0) branch.states[other] = State::closed;
  }
}

/// An optimum with the fewest sites obeys both rules in every branch that holds it.
void fix_by_gains(const Costs& costs, Branch& branch) {
  const std::vector<int> free = branch.sites_that_are(State::free);
  if (costs.instance().most_open == costs.sites()) {
    std::vector<double> first(costs.customers(), infinity);
    std::vector<double> second = first;
    for (int site = 0; site < costs.sites(); ++site) {
      for (int customer = 0; branch.states[site] != State::closed && customer < costs.customers();
           ++customer) {
        second[customer] = std::min(second[customer], std::max(first[customer], costs.row(site)[customer]));
        first[customer] = std::min(first[customer], costs.row(site)[customer]);
      }
    }
    second.resize(costs.width());
    for (const int site : free) {
      if (costs.saving(site, second) > costs.opening(site) + 1e-12 * std::abs(costs.opening(site)))
        branch.states[site] = State::open;
    }
  }
  const std::vector<int> open = branch.sites_that_are(State::open);
  const std::vector<double> paid = costs.nearest(open);
  for (const int site : free) {
    if (!open.empty() && branch.states[site] == State::free &&
        costs.saving(site, paid) <= costs.opening(site))
      branch.states[site] = State::closed;
  }
}

}  // namespace coppice::location
