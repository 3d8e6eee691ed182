#pragma once

#include "jobs/optimum/staged_job.hpp"
#include "jobs/tsp/assignment.hpp"

namespace coppice::tsp {

/// The plan of any job that comes down to a shortest tour.
class TourJob : public StagedJob {
 public:
  /// --method and --branching.
  static std::vector<OptionSpec> options();
  static void check_options(const Options& options);
  static void add_searches(Catalog& catalog);

 protected:
  TourJob(Instance instance, const JobRequest& request);

  [[nodiscard]] const Instance& instance() const { return problem_.instance; }

 private:
  Stage first_stage() final;
  std::optional<Stage> next_stage(const SearchState& finished) final;
  [[nodiscard]] const Resolution& resolution() const final { return problem_.instance.resolution; }

  Assignment problem_;
  std::string wanted_;
  std::function<int()> workers_;
};

}  // namespace coppice::tsp
