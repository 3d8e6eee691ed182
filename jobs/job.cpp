#include "jobs/job.hpp"

#include <cmath>

namespace coppice {

std::vector<OptionSpec> JobKind::all_options() const {
  std::vector<OptionSpec> all = options;
  all.insert(all.end(), common_options().begin(), common_options().end());
  return all;
}

std::optional<double> relative_gap(const Gauge& gauge) {
  if (!gauge.objective || !gauge.bound) return {};
  if (*gauge.objective == *gauge.bound) return 0;
  if (*gauge.objective == 0) return {};
  return std::abs((*gauge.objective - *gauge.bound) / *gauge.objective);
}

}  // namespace coppice
