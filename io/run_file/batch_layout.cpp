#include "io/run_file/batch_layout.hpp"

#include <array>

#include "io/result/encoding.hpp"
#include "io/run_file/result_layout.hpp"
#include "io/run_file/run_file.hpp"

namespace coppice::io {
namespace {

enum class Stream : std::uint8_t { store, results, files };
constexpr std::array stream_paths{batch_store, "/results", "/files/bytes"};

struct Place {
  Stream stream = Stream::store;
  std::uint64_t offset = 0;
  std::uint64_t size = 0;

  static auto fields(auto& self) { return std::tie(self.stream, self.offset, self.size); }
};

const char* path_of(Stream stream) {
  if (static_cast<std::size_t>(stream) >= stream_paths.size()) throw DecodeError();
  return stream_paths[static_cast<std::size_t>(stream)];
}

ByteView view_of(const std::string& text) {
  return {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()};
}

auto plain_fields(auto& job) {
  return std::tie(job.order, job.files, job.is_listed, job.state, job.seconds, job.nodes, job.ended,
                  job.scant_memory);
}

Place copy(Hdf5Writer& file, const Blob& blob, Stream stream = Stream::store) {
  if (blob.size == 0 || blob.written_at) return {stream, blob.written_at.value_or(0), blob.size};
  return {stream, file.append(path_of(stream), blob.read()), blob.size};
}

Place copy_json(Hdf5Writer& file, const BatchJob& job) {
  if (!job.is_listed) return copy(file, job.json);
  const char* path = path_of(Stream::results);
  file.append(path, view_of(job.json_head()));
  return {Stream::results, file.append(path, view_of(job.json_tail())), job.json.size};
}

}  // namespace

void write_batch(Hdf5Writer& file, const BatchRecord& batch) {
  write_value(file, "/jobs", batch.table());
  file.add_group("/files");
  for (const char* path : stream_paths) file.append(path, {});
  std::vector<std::string> names;
  std::vector<std::int64_t> sizes;
  for (const auto& [name, bytes] : batch.files) {
    copy(file, bytes, Stream::files);
    names.push_back(name);
    sizes.push_back(static_cast<std::int64_t>(bytes.size));
  }
  file.write("/files/name", names);
  file.write("/files/size", sizes);

  Bytes index;
  Encoder out(index);
  for (const BatchJob& job : batch.jobs) {
    std::apply(std::ref(out), plain_fields(job));
    out(encode_result(job.brief), copy_json(file, job));
    for (const Blob* blob : {&job.result, &job.history, &job.progress}) out(copy(file, *blob));
    out(job.tasks.size());
    for (const auto& [search, tasks] : job.tasks) out(search, copy(file, tasks));
  }
  file.write("/batch/index", index);
}

BatchRecord read_batch(const std::shared_ptr<const Hdf5Reader>& file, const std::string& path) {
  const auto source =
      std::make_shared<const std::pair<std::shared_ptr<const Hdf5Reader>, std::string>>(file, path);
  const auto blob_at = [&](const Place& place) {
    if (place.size == 0) return Blob();
    return Blob{place.size, [source, place] {
                  return reading(source->second, [&] {
                    return source->first->bytes(path_of(place.stream), place.offset, place.size);
                  });
                }};
  };
  BatchRecord batch;
  const std::vector<std::int64_t> sizes = file->integers("/files/size");
  Place next{Stream::files, 0, 0};
  for (std::string& name : file->strings("/files/name")) {
    if (batch.files.size() == sizes.size()) throw Hdf5Error("/files/size");
    next = {Stream::files, next.offset + next.size, static_cast<std::uint64_t>(sizes[batch.files.size()])};
    batch.files.push_back({std::move(name), blob_at(next)});
  }

  const Bytes index = file->bytes("/batch/index");
  for (Decoder in(index); !in.done();) {
    BatchJob& job = batch.jobs.emplace_back();
    std::apply(std::ref(in), plain_fields(job));
    ByteView brief;
    in(brief);
    job.brief = decode_result(brief);
    const auto next_blob = [&] {
      Place place;
      in(place);
      return blob_at(place);
    };
    for (Blob* blob : {&job.json, &job.result, &job.history, &job.progress}) *blob = next_blob();
    std::size_t chunks = 0;
    for (in(chunks); chunks > 0; --chunks) {
      in(job.tasks.emplace_back().search);
      job.tasks.back().tasks = next_blob();
    }
    for (const auto& [option, place] : job.files) {
      if (place >= batch.files.size()) throw DecodeError();
    }
  }
  return batch;
}

void check_batch(const Hdf5Reader& file) {
  for (const char* path : stream_paths) file.check_parts(path);
  std::ignore = read_value(file, "/jobs");
}

}  // namespace coppice::io
