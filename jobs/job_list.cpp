#include "jobs/job_list.hpp"

#include <algorithm>

#include "jobs/location/locate.hpp"
#include "jobs/mip/solve.hpp"
#include "jobs/pareto/pareto.hpp"
#include "jobs/reliability/reliability.hpp"
#include "jobs/schedule/schedule.hpp"
#include "jobs/sensitivity/sensitivity.hpp"
#include "jobs/sweep/sweep.hpp"
#include "jobs/tsp/tsp.hpp"

namespace coppice {

const std::vector<JobKind>& job_kinds() {
  static const std::vector<JobKind> kinds{
      mip::solve_job(),
      pareto::pareto_job(),
      sweep::sweep_job(),
      sensitivity::sensitivity_job(),
      reliability::reliability_job(),
      tsp::tsp_job(),
      location::locate_job(),
      schedule::tardiness_job(),
      schedule::no_wait_job(),
      schedule::classify_job(),
      schedule::generate_job(),
  };
  return kinds;
}

const std::vector<JobFamily>& job_families() {
  static const std::vector<JobFamily> families{
      {"schedule", "Order jobs on machines, or say how hard that is"}};
  return families;
}

const std::vector<JobTopic>& job_topics() {
  static const std::vector<JobTopic> topics{
      {"What is best in a linear model?", {"solve", "pareto"}},
      {"Why is it best, and what else is there?", {"sweep", "sensitivity"}},
      {"Will a network hold, and what should be added?", {"reliability"}},
      {"How should things be routed, placed, ordered, shared or cut?", {"tsp", "locate", "schedule"}}};
  return topics;
}

const JobKind* find_job_kind(std::string_view name) {
  const auto found = std::ranges::find(job_kinds(), name, &JobKind::name);
  return found == job_kinds().end() ? nullptr : &*found;
}

Catalog job_catalog() {
  Catalog catalog;
  for (const JobKind& kind : job_kinds()) kind.add_searches(catalog);
  return catalog;
}

}  // namespace coppice
