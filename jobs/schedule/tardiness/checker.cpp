#include "jobs/schedule/tardiness/checker.hpp"

#include <cmath>
#include <set>

#include "io/text/words.hpp"
#include "jobs/optimum/claims.hpp"

namespace coppice::schedule {

std::optional<std::string> find_fault(const JobList& jobs, const io::Result& result) {
  const std::vector<int> order = jobs.names.items(result, "order", "job");
  if (order.empty()) return fault_in_claims(result, {});
  if (order.size() != jobs.times.size() || std::set(order.begin(), order.end()).size() != order.size())
    return "the order does not have each job once";
  if (jobs.names.items(result, "schedule", "job") != order) return "the schedule does not follow the order";
  const io::Table& schedule = *result.find<io::Table>("schedule");
  long double end = 0;
  long double cost = 0;
  long double size = 0;
  for (std::size_t at = 0; at < order.size(); ++at) {
    const int job = order[at];
    const long double start = std::exchange(end, end + jobs.times[job]);
    const long double late = std::max(end - jobs.dues[job], 0.0L);
    for (const auto& [key, value] :
         {std::pair("start", start), std::pair("end", end), std::pair("tardiness", late)}) {
      if (std::abs(schedule.at<double>(key, at) - value) > 1e-13 * (end + std::abs(jobs.dues[job])))
        return std::string("the ") + key + " of " + io::quote(jobs.names.names()[job]) + " is wrong";
    }
    cost += jobs.weights[job] * late;
    size += jobs.weights[job] * end;
  }
  // Decimal times are not exact in binary, and a tardiness is a difference of large ones.
  const auto* stated = result.find<double>("objective");
  return fault_in_claims(result, stated != nullptr && std::abs(*stated - cost) <= 2e-16 * size
                                     ? *stated
                                     : static_cast<double>(cost));
}

}  // namespace coppice::schedule
