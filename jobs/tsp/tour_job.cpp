#include "jobs/tsp/tour_job.hpp"

#include <numeric>

#include "jobs/optimum/settings.hpp"
#include "jobs/tsp/cuts/branch_and_cut.hpp"
#include "jobs/tsp/opening.hpp"

namespace coppice::tsp {
namespace {

const std::vector<std::string> methods{"auto", "one-tree", "assignment", "cuts", "heuristic"};
const std::vector<std::string> rules{"arcs", "binary", "cities"};

}  // namespace

std::vector<OptionSpec> TourJob::options() {
  return {{"method", OptionType::text, OptionRole::defines_run,
           "auto (default), one-tree, assignment, cuts, or heuristic for a tour and a bound", "auto"},
          {"branching", OptionType::text, OptionRole::defines_run,
           "How the assignment method breaks a subtour: arcs (default), binary or cities", "arcs"}};
}

void TourJob::check_options(const Options& options) {
  choice_of(options, "method", methods);
  choice_of(options, "branching", rules);
}

void TourJob::add_searches(Catalog& catalog) {
  add_tree<Opening>(catalog);
  add_tree<Enumeration>(catalog);
  add_tree<Assignment>(catalog);
  add_tree<BranchAndCut>(catalog);
}

TourJob::TourJob(Instance instance, const JobRequest& request)
    : problem_{{std::move(instance), request.options.count("seed").value_or(0)},
               static_cast<Rule>(choice_of(request.options, "branching", rules))},
      wanted_(methods[choice_of(request.options, "method", methods)]),
      // Each further chain is further work, which a deterministic run must do on any workers.
      workers_(request.options.flag("deterministic") ? [] { return 2; } : request.workers) {
  const Instance& read = problem_.instance;
  if (wanted_ == "one-tree" && read.size > 3 && (!read.is_symmetric || read.size > Enumeration::most_cities))
    throw io::InputError(request.input.name,
                         "--method one-tree is for symmetric lengths and up to 1,000 cities");
  if (wanted_ == "assignment" && read.is_symmetric && !read.fixed.empty())
    throw io::InputError(request.input.name,
                         "--method assignment cannot keep fixed edges that have no direction");
}

StagedJob::Stage TourJob::first_stage() {
  const bool has_bound = wanted_ == "auto" || wanted_ == "heuristic";
  const char* bound = instance().is_symmetric ? "one-tree" : "assignment";
  return {wanted_ == "auto" ? bound : wanted_, false,
          start_tree(Opening{problem_, std::max(workers_(), 1), has_bound}, {})};
}

std::optional<StagedJob::Stage> TourJob::next_stage(const SearchState& /*finished*/) {
  if (wanted_ == "heuristic") return {};
  if (wanted_ == "one-tree")
    return Stage{wanted_, true, start_tree(Enumeration{problem_}, {}, best().floor, best())};
  if (wanted_ == "assignment") return Stage{wanted_, true, start_tree(problem_, {}, best().floor, best())};
  std::vector<int> order(instance().size);
  std::iota(order.begin(), order.end(), 0);
  return Stage{"cuts", true,
               start_tree(BranchAndCut{problem_, best().choice.empty() ? order : best().choice}, {},
                          best().floor, best())};
}

}  // namespace coppice::tsp
