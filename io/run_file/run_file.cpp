#include "io/run_file/run_file.hpp"

#include <filesystem>
#include <system_error>

namespace coppice::io {
namespace {

using Strings = std::vector<std::string>;
using Integers = std::vector<std::int64_t>;
using Reals = std::vector<double>;

template <class T>
T only(std::vector<T> values, const std::string& path) {
  if (values.size() != 1) throw Hdf5Error(path);
  return std::move(values.front());
}

std::string chunk_path(std::size_t number) { return "/state/tasks/" + std::to_string(number); }

// A table is a group with one dataset per column. These list the columns for both directions.
void sitting_columns(const auto& column) {
  column("/sittings/started", &Sitting::started);
  column("/sittings/program", &Sitting::program);
  column("/sittings/host", &Sitting::host);
  column("/sittings/ranks", &Sitting::ranks);
  column("/sittings/threads", &Sitting::threads);
  column("/sittings/seconds", &Sitting::seconds);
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

template <class Cell>
void write_cells(Hdf5Writer& file, const std::string& path, const std::vector<Cell>& cells) {
  file.write(path, cells);
}

void write_cells(Hdf5Writer& file, const std::string& path, const std::vector<bool>& flags) {
  file.write(path, Integers(flags.begin(), flags.end()));
}

void write_cells(Hdf5Writer& file, const std::string& path, const std::vector<Table::List>& lists) {
  Integers counts;
  NamedValues all;
  for (const Table::List& list : lists) {
    counts.push_back(list ? std::ssize(list->names) : -1);
    if (!list) continue;
    all.names.insert(all.names.end(), list->names.begin(), list->names.end());
    all.values.insert(all.values.end(), list->values.begin(), list->values.end());
  }
  file.add_group(path);
  file.write(path + "/count", counts);
  file.write(path + "/name", all.names);
  file.write(path + "/value", all.values);
}

void write_value(Hdf5Writer& file, const std::string& path, const Value& value) {
  std::visit(
      [&]<class T>(const T& held) {
        if constexpr (std::same_as<T, Null>) {
          file.write(path, Reals{});
        } else if constexpr (std::same_as<T, NamedValues>) {
          file.add_group(path);
          file.write(path + "/name", held.names);
          file.write(path + "/value", held.values);
        } else if constexpr (std::same_as<T, Table>) {
          file.add_group(path);
          for (const Table::Column& column : held.columns) {
            std::visit([&](const auto& cells) { write_cells(file, path + "/" + column.name, cells); },
                       column.cells);
          }
        } else {
          file.write(path, std::vector<T>{held});
        }
      },
      value);
}

NamedValues read_list(const Hdf5Reader& file, const std::string& path) {
  NamedValues list{file.strings(path + "/name"), file.reals(path + "/value")};
  if (list.names.size() != list.values.size()) throw Hdf5Error(path);
  return list;
}

std::vector<Table::List> read_lists(const Hdf5Reader& file, const std::string& path) {
  const NamedValues all = read_list(file, path);
  std::vector<Table::List> lists;
  std::int64_t at = 0;
  for (const std::int64_t count : file.integers(path + "/count")) {
    Table::List& list = lists.emplace_back();
    if (count < 0) continue;
    if (count > std::ssize(all.names) - at) throw Hdf5Error(path);
    list = {{all.names.begin() + at, all.names.begin() + at + count},
            {all.values.begin() + at, all.values.begin() + at + count}};
    at += count;
  }
  return lists;
}

Table read_table(const Hdf5Reader& file, const std::string& group) {
  Table table;
  for (const std::string& name : file.members(group)) {
    const std::string path = std::string(group).append("/").append(name);
    Table::Column& column = table.columns.emplace_back(Table::Column{name, {}});
    switch (file.content(path)) {
      case Hdf5Reader::Content::strings: column.cells = file.strings(path); break;
      case Hdf5Reader::Content::reals: column.cells = file.reals(path); break;
      case Hdf5Reader::Content::group: column.cells = read_lists(file, path); break;
      case Hdf5Reader::Content::integers: {
        const Integers flags = file.integers(path);
        column.cells = std::vector<bool>(flags.begin(), flags.end());
      }
    }
    if (std::visit([](const auto& cells) { return cells.size(); }, column.cells) != table.rows())
      throw Hdf5Error(path);
  }
  return table;
}

Value read_value(const Hdf5Reader& file, const std::string& path) {
  switch (file.content(path)) {
    case Hdf5Reader::Content::integers: return only(file.integers(path), path);
    case Hdf5Reader::Content::strings: return only(file.strings(path), path);
    case Hdf5Reader::Content::reals: {
      const Reals values = file.reals(path);
      return values.empty() ? Value() : Value(only(values, path));
    }
    case Hdf5Reader::Content::group: break;
  }
  if (file.members(path) != Strings{"name", "value"}) return read_table(file, path);
  return read_list(file, path);
}

void write_record(Hdf5Writer& file, const RunRecord& record) {
  file.write("/format_version", Integers{format_version});
  for (const char* group : {"/job", "/job/options", "/input", "/result", "/sittings", "/history"})
    file.add_group(group);
  file.write("/job/kind", Strings{record.subject.job});
  for (const auto& [name, value] : record.subject.options) file.write("/job/options/" + name, Strings{value});
  file.write("/input/name", Strings{record.subject.input.name});
  file.write("/input/bytes", record.subject.input.bytes);
  if (!record.subject.attachments.empty()) file.add_group("/input/options");
  for (const auto& [name, attached] : record.subject.attachments)
    file.write("/input/options/" + name, attached.bytes);
  for (const auto& [key, value] : record.result.fields()) write_value(file, "/result/" + key, value);
  sitting_columns(column_writer(file, record.sittings));
  history_columns(column_writer(file, record.history));
}

RunRecord read_record(const Hdf5Reader& file) {
  const auto text = [&](const std::string& path) { return only(file.strings(path), path); };
  RunRecord record;
  record.subject = {text("/job/kind"), {}, {text("/input/name"), file.bytes("/input/bytes")}};
  for (const std::string& name : file.members("/job/options"))
    record.subject.options[name] = text("/job/options/" + name);
  for (const std::string& name : file.has("/input/options") ? file.members("/input/options") : Strings())
    record.subject.attachments[name] = {text("/job/options/" + name), file.bytes("/input/options/" + name)};
  for (const std::string& key : file.members("/result"))
    record.result.set(key, read_value(file, "/result/" + key));
  sitting_columns(column_reader(file, record.sittings));
  history_columns(column_reader(file, record.history));
  return record;
}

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

/// Gives the failures of a read the file's name.
auto reading(const std::string& path, const auto& read) {
  try {
    return read();
  } catch (const Hdf5Error& error) {
    throw DamagedRunFile(path, std::string("is damaged or is no run file: cannot read ") + error.what());
  } catch (const DecodeError& error) {
    throw DamagedRunFile(path, std::string("is damaged: ") + error.what());
  }
}

}  // namespace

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

RunFileReader::RunFileReader(const std::string& path) : path_(path) {
  if (std::error_code error; !std::filesystem::is_regular_file(path, error)) {
    throw InputError(path, error ? "cannot be read: " + error.message() : "is not a file");
  }
  reading(path, [&] {
    hdf5_ = std::make_shared<const Hdf5Reader>(path);
    const std::int64_t version = only(hdf5_->integers("/format_version"), "/format_version");
    if (version != format_version) {
      throw InputError(path, "has format version " + std::to_string(version) +
                                 ", but this program reads version " + std::to_string(format_version) +
                                 "; use a newer Coppice");
    }
    record_ = read_record(*hdf5_);
    finished_ = !hdf5_->has("/state");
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

void RunFileReader::check_state() const {
  if (finished_) return;
  const Checkpoint state = checkpoint();
  std::uint64_t tasks = 0;
  while (const std::optional<TaskChunk> chunk = state.next_chunk()) {
    tasks += reading(path_, [&] { return unpack_tasks(chunk->tasks).size(); });
  }
  std::uint64_t open = 0;
  for (const SearchState& search : state.snapshot.searches) open += search.open;
  if (tasks != open) {
    throw DamagedRunFile(path_, "is damaged: it holds " + std::to_string(tasks) + " of its " +
                                    std::to_string(open) + " open tasks");
  }
}

}  // namespace coppice::io
