#pragma once

// For the special-purpose solvers. Their heuristics find the optimum of any small case, and would hide a
// search that drops it. So searches are also run alone, with no solution to start from.

#include <gmock/gmock.h>

#include <map>

#include "io/text/words.hpp"
#include "jobs/optimum/best.hpp"
#include "tests/effort.hpp"
#include "tests/jobs/simulated_job.hpp"

namespace coppice::test {

using Settings = std::map<std::string, std::string>;

inline SimulatedJob job_of(const std::string& kind, const std::string& text, const Settings& settings = {}) {
  return {*find_job_kind(kind), file_of(text, "input"), Options(settings)};
}

inline double optimum_of(const std::string& kind, const std::string& text, const Settings& settings = {},
                         int ranks = 1) {
  const io::Result result = job_of(kind, text, settings).finish(ranks);
  EXPECT_EQ(result.status(), result.find<double>("objective") != nullptr ? "optimal" : "infeasible");
  return number(result, "objective", infinity);
}

inline std::string refusal_of(const std::string& kind, const std::string& text,
                              const Settings& settings = {}) {
  try {
    std::ignore = job_of(kind, text, settings).load();
  } catch (const io::InputError& error) {
    return error.what();
  }
  return "it was read";
}

/// The first column of a table.
template <class Cell = double>
std::vector<Cell> listed(const io::Result& result, const char* key) {
  return std::get<std::vector<Cell>>(result.find<io::Table>(key)->columns.front().cells);
}

inline Findings run_alone(SearchStart start, int ranks = 1) {
  class Single final : public Plan {
   public:
    explicit Single(SearchStart first) : start(std::move(first)) {}
    std::vector<SearchStart> begin() override { return {start}; }
    std::vector<SearchStart> hear(const SearchState& finished) override {
      found = finished.findings;
      return {};
    }
    [[nodiscard]] Bytes save() const override { return {}; }
    void restore(ByteView /*saved*/) override {}

    SearchStart start;
    Findings found;
  } plan(std::move(start));
  MemorySink sink;
  EXPECT_EQ(simulate({.ranks = ranks, .settings = {}, .slice_nodes = 3}, job_catalog(), lead_of(plan, sink))
                .outcome.value_or(Outcome{})
                .cause,
            "");
  return plan.found;
}

inline Best best_alone(SearchStart start, int ranks = 1) {
  Best best;
  const Findings found = run_alone(std::move(start), ranks);
  Decoder(found.shared)(best);
  return best;
}

/// Runs a job in many short sittings, each of which must bracket the optimum. Returns how many were stopped.
inline int stops_on_the_way(const SimulatedJob& job, double optimum, std::uint64_t node_limit) {
  MemorySink sink;
  for (int stops = 0; stops < 10'000; ++stops) {
    const io::Result result = job.sit(
        {.ranks = 1 + stops % 3, .settings = {.threads = 1, .node_limit = node_limit}, .slice_nodes = 2},
        sink);
    const double noise = 1e-9 * std::abs(optimum);
    EXPECT_GE(number(result, "objective", infinity), optimum - noise);
    EXPECT_LE(number(result, "bound", -infinity), optimum + noise);
    if (result.status() == "stopped") continue;
    EXPECT_EQ(result.status(), "optimal");
    return stops;
  }
  ADD_FAILURE() << "the job makes no progress";
  return 0;
}

/// Also for infinity.
#define EXPECT_COST(found, wanted) \
  EXPECT_THAT(found, ::testing::DoubleNear(wanted, std::isinf(wanted) ? 0 : 1e-9 * (1 + std::abs(wanted))))

}  // namespace coppice::test
