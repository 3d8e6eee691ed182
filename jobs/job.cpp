#include "jobs/job.hpp"

#include <cmath>

namespace coppice {

io::Result Job::result(const std::string& kind, std::span<const SearchState> open, std::uint64_t nodes,
                       double seconds) const {
  io::Result whole;
  whole.set("job", kind);
  const io::Result own = report(open);
  const auto copy_fields = [&](bool lists) {
    for (const auto& [key, value] : own.fields()) {
      if (io::is_list(value) == lists) whole.set(key, value);
    }
  };
  copy_fields(false);
  whole.set("nodes", static_cast<std::int64_t>(nodes));
  std::uint64_t tasks = 0;
  for (const SearchState& search : open) tasks += search.open;
  if (!open.empty()) whole.set("open_tasks", static_cast<std::int64_t>(tasks));
  whole.set("seconds", seconds);
  copy_fields(true);
  return whole;
}

std::optional<std::string> Job::fault_in(const io::Result& result) const {
  try {
    return check(result);
  } catch (const std::runtime_error& error) {
    return error.what();
  }
}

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
