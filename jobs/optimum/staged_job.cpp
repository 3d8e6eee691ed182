#include "jobs/optimum/staged_job.hpp"

#include <cmath>

namespace coppice {
namespace {

constexpr std::uint64_t exhaustive_tag = 1;

void learn(Best& best, const SearchState& search) {
  Best found;
  if (!search.findings.shared.empty()) Decoder(search.findings.shared)(found);
  best.merge(found);
}

}  // namespace

std::vector<SearchStart> StagedJob::begin() { return enter(first_stage()); }

std::vector<SearchStart> StagedJob::hear(const SearchState& finished) {
  Best& best = state_.best;
  learn(best, finished);
  if (state_.first_result.empty()) state_.first_result = finished.findings.result;
  if (finished.tag == exhaustive_tag || best.floor >= resolution().cutoff(best.cost)) best.floor = infinity;
  std::optional<Stage> next = best.floor == infinity ? std::nullopt : next_stage(finished);
  return next ? enter(std::move(*next)) : std::vector<SearchStart>();
}

std::vector<SearchStart> StagedJob::enter(Stage stage) {
  state_.method = stage.method;
  stage.start.tag = stage.is_exhaustive ? exhaustive_tag : 0;
  std::vector<SearchStart> starts;
  starts.push_back(std::move(stage.start));
  return starts;
}

/// Its floor is the bound to show.
Best StagedJob::standing(std::span<const SearchState> open) const {
  Best best = state_.best;
  for (const SearchState& search : open) {
    learn(best, search);
    if (search.tag == exhaustive_tag) best.floor = std::max(best.floor, search.bound);
  }
  if (best.cost != infinity) complete(best);
  best.cost = resolution().tidy(best.cost);
  best.floor =
      std::min(best.cost, std::isinf(best.floor) ? best.floor : resolution().round_up(best.floor)) / units();
  best.cost /= units();
  return best;
}

Gauge StagedJob::gauge(std::span<const SearchState> open) const {
  const Best best = standing(open);
  const auto finite = [](double value) { return std::isfinite(value) ? std::optional(value) : std::nullopt; };
  return {finite(best.cost), finite(best.floor)};
}

io::Result StagedJob::report(std::span<const SearchState> open) const {
  const Best best = standing(open);
  const char* proved = best.cost == infinity ? "infeasible" : "optimal";
  io::Result result;
  result.set("status", !open.empty() ? "stopped" : (state_.best.floor == infinity ? proved : "estimate"));
  result.set_number("objective", best.cost);
  result.set_number("bound", best.floor);
  result.set_number("gap", relative_gap(gauge(open)));
  result.set("method", state_.method);
  describe(best, result);
  return result;
}

}  // namespace coppice
