#include "io/run_file/run_file.hpp"

#include <filesystem>
#include <system_error>

#include "io/run_file/batch_layout.hpp"
#include "io/run_file/result_layout.hpp"

namespace coppice::io {
namespace {

using Strings = std::vector<std::string>;
using Integers = std::vector<std::int64_t>;

std::string chunk_path(std::size_t number) { return "/state/tasks/" + std::to_string(number); }

// A table is a group with one dataset per column. These list the columns for both directions.
void sitting_columns(const auto& column) {
  column("/sittings/started", &Sitting::started);
  column("/sittings/program", &Sitting::program);
  column("/sittings/hosts", &Sitting::hosts);
  column("/sittings/ranks", &Sitting::ranks);
  column("/sittings/threads", &Sitting::threads);
  column("/sittings/seconds", &Sitting::seconds);
  column("/sittings/options", &Sitting::options);
}

void worker_columns(const auto& column) {
  column("/workers/sitting", &WorkerTime::sitting);
  column("/workers/rank", &WorkerTime::rank);
  column("/workers/thread", &WorkerTime::thread);
  column("/workers/busy", &WorkerTime::busy);
}

void history_columns(const auto& column) {
  column("/history/seconds", &HistoryPoint::seconds);
  column("/history/nodes", &HistoryPoint::nodes);
  column("/history/objective", &HistoryPoint::objective);
  column("/history/bound", &HistoryPoint::bound);
}

template <class Row>
auto column_writer(Hdf5Writer& file, const std::vector<Row>& rows) {
  return [&]<class T>(const std::string& path, T Row::* member) {
    std::vector<T> values;
    values.reserve(rows.size());
    for (const Row& row : rows) values.push_back(row.*member);
    file.write(path, values);
  };
}

template <class Row>
auto column_reader(const Hdf5Reader& file, std::vector<Row>& rows) {
  return [&]<class T>(const std::string& path, T Row::* member) {
    std::vector<T> values;
    if constexpr (std::same_as<T, double>) values = file.reals(path);
    if constexpr (std::same_as<T, std::int64_t>) values = file.integers(path);
    if constexpr (std::same_as<T, std::string>) values = file.strings(path);
    if (rows.empty()) rows.resize(values.size());
    if (rows.size() != values.size()) throw Hdf5Error(path);
    for (std::size_t at = 0; at < rows.size(); ++at) rows[at].*member = std::move(values[at]);
  };
}

void write_record(Hdf5Writer& file, const RunRecord& record) {
  file.write("/format_version", Integers{format_version});
  for (const char* group : {"/job", "/job/options", "/input", "/result", "/sittings", "/workers", "/history"})
    file.add_group(group);
  file.write("/job/kind", Strings{record.subject.job});
  for (const auto& [name, value] : record.subject.options) file.write("/job/options/" + name, Strings{value});
  file.write("/input/name", Strings{record.subject.input.name});
  file.write("/input/bytes", record.subject.input.bytes);
  file.write("/input/sha256", Strings{record.input_sha256});
  if (!record.subject.attachments.empty()) file.add_group("/input/options");
  for (const auto& [name, attached] : record.subject.attachments)
    file.write("/input/options/" + name, attached.bytes);
  for (const auto& [key, value] : record.result.fields()) write_value(file, "/result/" + key, value);
  sitting_columns(column_writer(file, record.sittings));
  worker_columns(column_writer(file, record.workers));
  history_columns(column_writer(file, record.history));
}

RunRecord read_record(const Hdf5Reader& file) {
  const auto text = [&](const std::string& path) { return only(file.strings(path), path); };
  RunRecord record;
  record.subject = {text("/job/kind"), {}, {text("/input/name"), file.bytes("/input/bytes")}};
  record.input_sha256 = text("/input/sha256");
  for (const std::string& name : file.members("/job/options"))
    record.subject.options[name] = text("/job/options/" + name);
  for (const std::string& name : file.has("/input/options") ? file.members("/input/options") : Strings())
    record.subject.attachments[name] = {text("/job/options/" + name), file.bytes("/input/options/" + name)};
  for (const std::string& key : file.members("/result"))
    record.result.set(key, read_value(file, "/result/" + key));
  sitting_columns(column_reader(file, record.sittings));
  worker_columns(column_reader(file, record.workers));
  history_columns(column_reader(file, record.history));
  return record;
}

}  // namespace

Bytes encode_snapshot(const Snapshot& snapshot) {
  Bytes bytes = encode(snapshot.plan, snapshot.next_id, snapshot.nodes);
  for (const SearchState& search : snapshot.searches) {
    Encoder{bytes}(search.id, search.tag, *search.spec, search.findings, search.open, search.bound);
  }
  return bytes;
}

Snapshot decode_snapshot(ByteView bytes) {
  Snapshot snapshot;
  Decoder decoder(bytes);
  decoder(snapshot.plan, snapshot.next_id, snapshot.nodes);
  while (!decoder.done()) {
    SearchState& search = snapshot.searches.emplace_back();
    SearchSpec spec;
    decoder(search.id, search.tag, spec, search.findings, search.open, search.bound);
    search.spec = std::make_shared<const SearchSpec>(std::move(spec));
  }
  return snapshot;
}

std::string previous_checkpoint(const std::string& path) { return path + ".prev"; }

RunFileWriter::RunFileWriter(const std::string& path) : path_(path), file_(path), hdf5_(file_.descriptor()) {}

void RunFileWriter::add(const TaskChunk& chunk) {
  if (chunk_searches_.empty()) {
    hdf5_.add_group("/state");
    hdf5_.add_group("/state/tasks");
  }
  hdf5_.write(chunk_path(chunk_searches_.size()), chunk.tasks);
  chunk_searches_.push_back(static_cast<std::int64_t>(chunk.id));
}

void RunFileWriter::commit(const RunRecord& record, const Snapshot& snapshot, bool keep_old) {
  write_record(hdf5_, record);
  if (!snapshot.searches.empty()) {
    if (chunk_searches_.empty()) hdf5_.add_group("/state");
    hdf5_.write("/state/snapshot", encode_snapshot(snapshot));
    hdf5_.write("/state/chunk_searches", chunk_searches_);
  }
  hdf5_.close();
  file_.commit(keep_old ? previous_checkpoint(path_) : "");
}

Blob RunFileWriter::add_to_batch(ByteView bytes) {
  if (!std::exchange(has_batch_group_, true)) hdf5_.add_group("/batch");
  const std::uint64_t offset = hdf5_.append(batch_store, bytes);
  return {bytes.size(), []() -> Bytes { throw std::logic_error("a blob is read before its file is whole"); },
          offset};
}

void RunFileWriter::commit(const RunRecord& record, const BatchRecord& batch, bool keep_old) {
  if (!has_batch_group_) hdf5_.add_group("/batch");
  write_batch(hdf5_, batch);
  commit(record, Snapshot(), keep_old);
}

RunFileReader::RunFileReader(const std::string& path) : path_(path) {
  if (std::error_code error; !std::filesystem::is_regular_file(path, error)) {
    throw InputError(path, error ? "cannot be read: " + error.message() : "is not a file");
  }
  reading(path, [&] {
    hdf5_ = std::make_shared<const Hdf5Reader>(path);
    const std::int64_t version = hdf5_->plain_integer("/format_version");
    if (version < 1) throw Hdf5Error("/format_version");
    if (version != format_version) {
      throw InputError(path, "has format version " + std::to_string(version) +
                                 ", but this program reads version " + std::to_string(format_version) +
                                 "; use a newer Coppice");
    }
    record_ = read_record(*hdf5_);
    finished_ = is_batch() ? record_.result.status() == "finished" : !hdf5_->has("/state");
  });
}

Checkpoint RunFileReader::checkpoint() const {
  return reading(path_, [&] {
    auto next_chunk = [path = path_, file = hdf5_, searches = hdf5_->integers("/state/chunk_searches"),
                       next = std::size_t{0}]() mutable -> std::optional<TaskChunk> {
      if (next == searches.size()) return {};
      const std::size_t number = next++;
      return TaskChunk{static_cast<SearchId>(searches[number]),
                       reading(path, [&] { return file->bytes(chunk_path(number)); })};
    };
    return Checkpoint{decode_snapshot(hdf5_->bytes("/state/snapshot")), std::move(next_chunk)};
  });
}

BatchRecord RunFileReader::batch() const {
  return reading(path_, [&] { return read_batch(hdf5_, path_); });
}

void RunFileReader::check_state() const {
  if (is_batch()) return reading(path_, [&] { check_batch(*hdf5_); });
  if (finished_) return;
  const Checkpoint state = checkpoint();
  std::uint64_t tasks = 0;
  while (const std::optional<TaskChunk> chunk = state.next_chunk()) {
    tasks += reading(path_, [&] { return count_tasks(chunk->tasks); });
  }
  std::uint64_t open = 0;
  for (const SearchState& search : state.snapshot.searches) open += search.open;
  if (tasks != open) {
    throw DamagedRunFile(path_, "is damaged: it holds " + std::to_string(tasks) + " of its " +
                                    std::to_string(open) + " open tasks");
  }
}

}  // namespace coppice::io
