#pragma once

// Runs a job on simulated ranks, so that a failure repeats.

#include <gtest/gtest.h>

#include "engine/schedule/simulation.hpp"
#include "jobs/job_list.hpp"
#include "jobs/run/load.hpp"
#include "tests/engine/problems.hpp"
#include "tests/io/reading.hpp"

namespace coppice::test {

struct SimulatedJob {
  const JobKind& kind;
  io::InputFile input;
  Options options{};
  double memory = infinity;
  io::Attachments attachments{};

  [[nodiscard]] std::unique_ptr<Job> load() const {
    const io::Warn ignore = [](const std::string&) {};
    std::map<std::string, std::string> values = options.values();
    for (const auto& [option, file] : attachments) values[option] = file.name;
    const Options given(values);
    return load_job(kind, {input, given, ignore, {}, ignore, memory, [] { return 2; }, attachments, memory});
  }

  /// One sitting, from the sink's last snapshot if it has one. The checker must pass the result.
  io::Result sit(const VirtualCluster& cluster, MemorySink& sink, double time_limit = infinity) const {
    const std::unique_ptr<Job> job = load();
    Lead lead = lead_of(*job, sink);
    lead.time_limit = time_limit;
    if (!sink.saved.empty()) lead.checkpoint = sink.saved.back().checkpoint();
    const Outcome outcome = simulate(cluster, job_catalog(), std::move(lead)).outcome.value_or(Outcome{});
    EXPECT_EQ(outcome.cause, "");
    if (!outcome.snapshot.searches.empty()) {
      for (const TaskChunk& chunk : sink.saved.back().chunks) job->show_tasks(chunk.tasks);
    }
    io::Result result = job->report(outcome.snapshot.searches);
    EXPECT_EQ(job->check(result), std::nullopt);
    result.set("nodes", static_cast<double>(outcome.snapshot.nodes));
    return result;
  }

  [[nodiscard]] io::Result finish(int ranks = 1) const {
    MemorySink sink;
    return sit({.ranks = ranks, .settings = {}, .seconds_per_node = 1e-6, .slice_nodes = 50}, sink);
  }
};

inline double number(const io::Result& result, const char* key, double otherwise = NAN) {
  const auto* value = result.find<double>(key);
  return value != nullptr ? *value : otherwise;
}

template <class Cell>
io::Result with_cell(io::Result result, const char* key, const char* column, std::size_t row,
                     const Cell& cell) {
  io::Table table = *result.find<io::Table>(key);
  std::get<std::vector<Cell>>(std::ranges::find(table.columns, column, &io::Table::Column::name)->cells)
      .at(row) = cell;
  result.set(key, table);
  return result;
}

}  // namespace coppice::test
