#include "jobs/mip/heuristics/portfolio.hpp"

#include <algorithm>
#include <utility>

namespace coppice::mip {

Portfolio::Portfolio(Subproblem& node, const Pseudocosts& pseudocosts)
    : node_(node),
      pseudocosts_(pseudocosts),
      accounts_{{.plugin = Plugin::rins, .weight = 3, .needs_incumbent = true},
                {.plugin = Plugin::diving, .weight = 2},
                {.plugin = Plugin::rens, .weight = 1.5},
                {.plugin = Plugin::mutation, .weight = 0.5, .needs_incumbent = true, .open_share = 0.3},
                {.plugin = Plugin::vicinity, .weight = 0.7, .needs_incumbent = true, .open_share = 0.3},
                {.plugin = Plugin::cbc_neighbourhoods, .weight = 3, .needs_incumbent = true}} {
  std::erase_if(accounts_, [&](const Account& account) { return !node.tools().switches[account.plugin]; });
}

Portfolio::Account* Portfolio::choose() {
  Account* best = nullptr;
  const auto debt = [](const Account& account) {
    return (account.work + 100) / (account.weight * (1 + account.successes));
  };
  for (Account& account : accounts_) {
    if (account.needs_incumbent && node_.incumbent().empty()) continue;
    if (best == nullptr || debt(account) < debt(*best)) best = &account;
  }
  return best;
}

bool Portfolio::run_if_due() {
  const std::int64_t before = node_.lp().work();
  const std::int64_t node_work = before - work_in_lp_;
  const double share = node_.incumbent().empty() ? 0.3 : 0.04 + 0.4 * promise_;
  credit_ += share * static_cast<double>(node_work - std::exchange(credited_work_, node_work));
  Account* const account = credit_ > 100 ? choose() : nullptr;
  if (account == nullptr) return false;

  if (account->open_share == 0) account->open_share = first_open_share(node_);
  Attempt attempt{budget_for(node_) + std::min<std::int64_t>(node_work / 30, 20'000), &pseudocosts_,
                  static_cast<DiveRule>(node_.random().below(dive_rules)), 1 - account->open_share};
  const bool has_gained = run_heuristic(account->plugin, node_, attempt);
  if (has_gained) run_heuristic(Plugin::local_search, node_, {.budget = 100});
  work_in_lp_ += node_.lp().work() - before;
  other_work_ += attempt.other_work;
  const auto work = static_cast<double>(10 + node_.lp().work() - before + attempt.other_work);
  credit_ -= work;
  account->work += work;
  account->successes += has_gained ? 1 : 0;
  promise_ += 0.15 * ((has_gained ? 1 : 0) - promise_);
  if (!has_gained)
    account->open_share = std::clamp(account->open_share * (attempt.is_exhausted ? 1.3 : 0.75), 0.005, 0.8);
  return true;
}

}  // namespace coppice::mip
