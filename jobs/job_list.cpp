#include "jobs/job_list.hpp"

#include <algorithm>

#include "jobs/allocate/allocate.hpp"
#include "jobs/cutstock/cutstock.hpp"
#include "jobs/expand/expand.hpp"
#include "jobs/group/group.hpp"
#include "jobs/location/locate.hpp"
#include "jobs/mip/solve.hpp"
#include "jobs/pareto/pareto.hpp"
#include "jobs/primes/primes.hpp"
#include "jobs/ratio/ratio.hpp"
#include "jobs/reliability/reliability.hpp"
#include "jobs/schedule/schedule.hpp"
#include "jobs/sensitivity/sensitivity.hpp"
#include "jobs/sweep/sweep.hpp"
#include "jobs/tsp/tsp.hpp"
#include "jobs/vertices/vertices.hpp"

namespace coppice {

const std::vector<JobKind>& job_kinds() {
  static const std::vector<JobKind> kinds{
      mip::solve_job(),
      pareto::pareto_job(),
      ratio::ratio_job(),
      sweep::sweep_job(),
      sensitivity::sensitivity_job(),
      group::group_job(),
      vertices::vertices_job(),
      primes::primes_job(),
      reliability::reliability_job(),
      expand::expand_job(),
      tsp::tsp_job(),
      location::locate_job(),
      schedule::tardiness_job(),
      schedule::no_wait_job(),
      schedule::classify_job(),
      schedule::generate_job(),
      allocate::allocate_job(),
      cutstock::cutstock_job(),
  };
  return kinds;
}

const std::vector<JobFamily>& job_families() {
  static const std::vector<JobFamily> families{
      {"enumerate", "List a polyhedron's vertices, or undominated 0-1 solutions"},
      {"schedule", "Order jobs on machines, or say how hard that is"}};
  return families;
}

const std::vector<JobTopic>& job_topics() {
  static const std::vector<JobTopic> topics{
      {"What is best in a linear model?", {"solve", "pareto", "ratio"}},
      {"Why is it best, and what else is there?", {"sweep", "sensitivity", "group", "enumerate"}},
      {"Will a network hold, and what should be added?", {"reliability", "expand"}},
      {"How should things be routed, placed, ordered, shared or cut?",
       {"tsp", "locate", "schedule", "allocate", "cutstock"}}};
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
