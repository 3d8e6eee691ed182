#include <cmath>
#include <set>

#include "io/text/words.hpp"
#include "jobs/optimum/claims.hpp"
#include "jobs/schedule/no_wait/flow_shop.hpp"

namespace coppice::schedule {

std::optional<std::string> find_fault(const FlowShop& shop, const io::Result& result) {
  const std::vector<int> order = shop.jobs.items(result, "order", "job");
  if (order.empty()) return fault_in_claims(result, {});
  if (order.size() != shop.times.size() || std::set(order.begin(), order.end()).size() != order.size())
    return "the order does not have each job once";
  if (shop.jobs.items(result, "schedule", "job") != order) return "the schedule does not follow the order";
  const io::Table& schedule = *result.find<io::Table>("schedule");
  std::vector<double> free_from(shop.machines.size());
  for (std::size_t at = 0; at < order.size(); ++at) {
    const std::string name = io::quote(shop.jobs.names()[order[at]]);
    double now = schedule.at<double>("start", at);
    for (std::size_t machine = 0; machine < free_from.size(); ++machine) {
      if (now < free_from[machine] * (1 - 1e-12))
        return "the job " + name + " meets the one before it on machine " + io::quote(shop.machines[machine]);
      free_from[machine] = now += shop.times[order[at]][machine];
    }
    if (std::abs(schedule.at<double>("end", at) - now) > 1e-12 * now)
      return "the end of " + name + " is wrong";
  }
  return fault_in_claims(result, free_from.back());
}

}  // namespace coppice::schedule
