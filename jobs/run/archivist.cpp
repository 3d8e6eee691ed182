#include "jobs/run/archivist.hpp"

#include <system_error>
#include <utility>

#include "io/run_file/hashes.hpp"

namespace coppice {

Archivist::Archivist(const Crew& crew, io::RunRecord record, RunSlot& slot)
    : crew_(crew), record_(std::move(record)), slot_(slot), earlier_workers_(record_.workers.size()) {
  for (const io::Sitting& sitting : record_.sittings) earlier_seconds_ += sitting.seconds;
  record_.sittings.push_back(crew.describe());
}

double Archivist::note_times(const Snapshot& snapshot) {
  record_.workers.resize(earlier_workers_);
  for (int rank = 0; rank < count_of(snapshot.worked); ++rank) {
    for (int thread = 0; thread < count_of(snapshot.worked[rank]); ++thread)
      record_.workers.push_back(
          {std::ssize(record_.sittings) - 1, rank, thread, snapshot.worked[rank][thread]});
  }
  record_.sittings.back().seconds = crew_.seconds();
  return earlier_seconds_ + record_.sittings.back().seconds;
}

void Archivist::attempt(const std::function<void()>& step) {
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

void Archivist::begin_save() {
  failure_.clear();
  attempt([&] {
    const bool is_unnamed = slot_.path().empty();
    const std::string& path = slot_.claim();
    if (is_unnamed) crew_.listener().tell("saving this run in " + path);
    if (!std::exchange(has_hash_, true)) record_.input_sha256 = io::sha256(record_.subject.input.bytes);
    writer_.emplace(path);
  });
}

void Archivist::write(const Step& step) {
  if (writer_) attempt([&] { step(*writer_); });
}

bool Archivist::end_save(const Step& commit, bool is_finished) {
  write(commit);
  writer_.reset();
  const std::string place = slot_.path().empty() ? "the current folder" : slot_.path();
  if (failure_.empty()) {
    slot_.note_saved(is_finished);
    if (!last_failure_.empty()) crew_.listener().tell("saving to " + place + " works again");
  } else if (failure_ != last_failure_) {
    crew_.listener().warn("cannot save to " + place + ": " + failure_ +
                          (slot_.has_checkpoint() ? "; the last checkpoint is kept" : "") +
                          (is_finished ? "" : "; trying again"));
  }
  last_failure_ = failure_;
  return failure_.empty();
}

std::string Archivist::loss() const {
  return slot_.has_checkpoint() ? "the last save failed; " + slot_.path() + " holds the checkpoint before it"
                                : "the run could not be saved";
}

}  // namespace coppice
