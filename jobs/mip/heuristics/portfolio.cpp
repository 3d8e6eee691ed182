#include "jobs/mip/heuristics/portfolio.hpp"

#include <algorithm>

namespace coppice::mip {

std::int64_t Portfolio::Account::credit(std::int64_t node_work, double least_share, double most_share) const {
  const double share = least_share + (most_share - least_share) * (successes + 1) / (calls + 1);
  return static_cast<std::int64_t>(share * static_cast<double>(node_work)) - work;
}

bool Portfolio::run_if_due() {
  const std::int64_t before = node_.lp().work();
  const std::int64_t node_work = before - dives_.work;
  const double best = node_.best_cost();
  const bool has_incumbent = !node_.incumbent().empty();
  Account* account = nullptr;
  if (sub_mips_.credit(node_work, 0.03, 0.3) > 500) {
    using Kind = NeighbourhoodSearch::Kind;
    account = &sub_mips_;
    const Kind kind = has_incumbent && sub_mips_.calls % 4 != 3 ? Kind::rins : Kind::rens;
    sub_mips_.work +=
        200 + neighbourhood_.run(node_, kind, std::clamp<std::int64_t>(node_work / 10, 2000, 20000));
  } else if (dives_.credit(node_work, has_incumbent ? 0.02 : 0.2, 0.25) > 100) {
    account = &dives_;
    dive(node_, static_cast<DiveRule>(node_.random().below(dive_rules)), pseudocosts_,
         1000 + 2 * node_.model_rows() + node_work / 50);
    dives_.work += 10 + node_.lp().work() - before;
  } else {
    return false;
  }
  ++account->calls;
  if (node_.best_cost() < best) ++account->successes;
  return true;
}

}  // namespace coppice::mip
