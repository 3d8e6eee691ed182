#include "jobs/run/recorder.hpp"

#include <cmath>
#include <system_error>
#include <utility>

#include "engine/schedule/host.hpp"

namespace coppice {

Recorder::Recorder(Job& job, io::RunRecord record, RunSlot& slot, io::Warn warn, io::Warn tell)
    : job_(job), record_(std::move(record)), slot_(slot), warn_(std::move(warn)), tell_(std::move(tell)) {
  for (const io::Sitting& sitting : record_.sittings) earlier_seconds_ += sitting.seconds;
}

double Recorder::seconds() const { return earlier_seconds_ + program_seconds(); }

template <class Step>
void Recorder::attempt(const Step& step) {
  if (!failure_.empty()) return;
  try {
    step();
  } catch (const std::system_error& error) {
    failure_ = error.code().message();
  } catch (const std::exception& error) {
    failure_ = error.what();
  }
  if (!failure_.empty()) writer_.reset();
}

void Recorder::begin() {
  failure_.clear();
  job_.begin_survey();
  attempt([&] {
    const bool is_unnamed = slot_.path().empty();
    const std::string& path = slot_.claim();
    if (is_unnamed) tell_("saving this run in " + path);
    writer_.emplace(path);
  });
}

void Recorder::add(const TaskChunk& chunk) {
  job_.survey(chunk.tasks);
  if (writer_) attempt([&] { writer_->add(chunk); });
}

bool Recorder::commit(const Snapshot& snapshot) {
  conclude(snapshot);
  if (writer_) attempt([&] { writer_->commit(record_, snapshot, slot_.has_checkpoint()); });
  writer_.reset();
  const std::string place = slot_.path().empty() ? "the current folder" : slot_.path();
  if (failure_.empty()) {
    slot_.note_saved(snapshot.searches.empty());
    if (!last_failure_.empty()) tell_("saving to " + place + " works again");
  } else if (failure_ != last_failure_) {
    warn_("cannot save to " + place + ": " + failure_ +
          (slot_.has_checkpoint() ? "; the last checkpoint is kept" : "") +
          (snapshot.searches.empty() ? "" : "; trying again"));
  }
  last_failure_ = failure_;
  return failure_.empty();
}

void Recorder::conclude(const Snapshot& snapshot) {
  add_to_history(snapshot.nodes, job_.gauge(snapshot.searches));
  record_.sittings.back().seconds = program_seconds();
  io::Result result;
  result.set("job", record_.subject.job);
  const io::Result report = job_.report(snapshot.searches);
  const auto copy_fields = [&](bool lists) {
    for (const auto& [key, value] : report.fields()) {
      if (io::is_list(value) == lists) result.set(key, value);
    }
  };
  copy_fields(false);
  result.set("nodes", static_cast<std::int64_t>(snapshot.nodes));
  std::uint64_t open = 0;
  for (const SearchState& search : snapshot.searches) open += search.open;
  if (!snapshot.searches.empty()) result.set("open", static_cast<std::int64_t>(open));
  result.set("seconds", earlier_seconds_ + record_.sittings.back().seconds);
  copy_fields(true);
  record_.result = std::move(result);
}

/// Every better solution gets a point. Otherwise the points lie 2% of the elapsed time apart, so that a month
/// needs under a thousand.
void Recorder::note_progress(std::uint64_t nodes, const Gauge& gauge) {
  const bool is_due = record_.history.empty() || seconds() > 1.02 * record_.history.back().seconds;
  if (is_due || (!gauge.is_interval && gauge.objective != last_gauge_.objective))
    add_to_history(nodes, gauge);
}

void Recorder::add_to_history(std::uint64_t nodes, const Gauge& gauge) {
  last_gauge_ = gauge;
  record_.history.push_back({seconds(), static_cast<std::int64_t>(nodes), gauge.objective.value_or(NAN),
                             gauge.bound.value_or(NAN)});
}

}  // namespace coppice
