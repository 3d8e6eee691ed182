#pragma once

#include "jobs/group/analysis.hpp"
#include "jobs/group/subadditive.hpp"
#include "jobs/job.hpp"

namespace coppice::group {

/// What the searches have found so far.
struct Knowledge {
  std::optional<Structure> structure;
  std::optional<Path> path;
  std::optional<Landing> landing;  ///< of that path
  Round::State rounds;

  static auto fields(auto& self) { return std::tie(self.structure, self.path, self.landing, self.rounds); }
};

Gauge gauge_of(const LinearModel& model, const Knowledge& knowledge);
io::Result describe(const Analysis& analysis, const Knowledge& knowledge, bool is_finished);
std::string summarise(const io::Result& result);
std::vector<io::Figure> draw(const JobRequest& request, const io::Result& result);

}  // namespace coppice::group
