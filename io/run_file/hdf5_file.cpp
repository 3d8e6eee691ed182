#include "io/run_file/hdf5_file.hpp"

#include <hdf5.h>

#include <algorithm>
#include <cstring>
#include <map>
#include <optional>
#include <system_error>
#include <utility>

#include "io/run_file/hashes.hpp"
#include "io/run_file/hdf5_driver.hpp"

namespace coppice::io {
namespace {

constexpr std::size_t most_chunk_bytes = std::size_t{4} << 20;
/// HDF5 caches a few chunks of this size, so small reads do not test the same checksum again and again.
constexpr hsize_t appended_chunk_bytes = hsize_t{256} << 10;

constexpr std::size_t least_direct_bytes = std::size_t{64} << 10;
constexpr auto hash_name = "xxh3";

template <class Status>
Status check(Status status, const std::string& what) {
  if (status < 0) throw Hdf5Error(what);
  return status;
}

/// Owns any kind of identifier.
class Handle {
 public:
  Handle(hid_t id, const std::string& what) : id_(check(id, what)) {}
  Handle(Handle&& other) noexcept : id_(std::exchange(other.id_, -1)) {}
  ~Handle() { close(); }

  bool close() { return id_ < 0 || H5Idec_ref(std::exchange(id_, -1)) >= 0; }
  // NOLINTNEXTLINE(google-explicit-constructor): it stands in for the identifier in every call
  operator hid_t() const { return id_; }

 private:
  hid_t id_;
};

/// The format of HDF5 1.10 has checksums on all of its own structures.
Handle access_list() {
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);  // per thread; we report errors ourselves
  Handle list(H5Pcreate(H5P_FILE_ACCESS), "access list");
  check(H5Pset_libver_bounds(list, H5F_LIBVER_V110, H5F_LIBVER_V110), "format");
  check(H5Pset_file_locking(list, false, true), "locking");  // a run file never changes once it has its name
  return list;
}

Handle string_type(std::size_t width) {
  Handle type(H5Tcopy(H5T_C_S1), "string type");
  check(H5Tset_size(type, width), "string type");
  check(H5Tset_strpad(type, H5T_STR_NULLPAD), "string type");
  check(H5Tset_cset(type, H5T_CSET_UTF8), "string type");
  return type;
}

Handle layout_of(hsize_t chunk, const std::string& path) {
  Handle layout(H5Pcreate(H5P_DATASET_CREATE), path);
  check(H5Pset_chunk(layout, 1, &chunk), path);
  check(H5Pset_fletcher32(layout), path);
  return layout;
}

Handle part_of(hid_t dataset, hsize_t offset, hsize_t count, const std::string& path) {
  Handle space(H5Dget_space(dataset), path);
  check(H5Sselect_hyperslab(space, H5S_SELECT_SET, &offset, nullptr, &count, nullptr), path);
  return space;
}

/// In steps of an appended chunk, so that a dataset has one hash however it was written.
std::uint64_t hash_of(ByteView bytes, std::uint64_t hash = 0) {
  for (std::size_t at = 0; at < bytes.size(); at += appended_chunk_bytes)
    hash =
        quick_hash(bytes.subspan(at, std::min<std::size_t>(appended_chunk_bytes, bytes.size() - at)), hash);
  return hash;
}

void write_hash(hid_t dataset, std::uint64_t hash, const std::string& path) {
  const Handle attribute(H5Acreate2(dataset, hash_name, H5T_STD_U64LE, Handle(H5Screate(H5S_SCALAR), path),
                                    H5P_DEFAULT, H5P_DEFAULT),
                         path);
  check(H5Awrite(attribute, H5T_NATIVE_UINT64, &hash), path);
}

void check_hash(hid_t dataset, std::uint64_t hash, const std::string& path) {
  const Handle attribute(H5Aopen(dataset, hash_name, H5P_DEFAULT), path);
  std::uint64_t stored = 0;
  if (H5Sget_simple_extent_npoints(Handle(H5Aget_space(attribute), path)) != 1) throw Hdf5Error(path);
  check(H5Aread(attribute, H5T_NATIVE_UINT64, &stored), path);
  if (stored != hash) throw Hdf5Error(path);
}

/// Writes a dataset of one chunk past HDF5's filter, which would take most of a large save's time.
void write_only_chunk(hid_t dataset, ByteView bytes, Bytes& buffer, const std::string& path) {
  const std::uint32_t checksum = fletcher32(bytes);
  buffer.resize(bytes.size() + sizeof checksum);
  std::ranges::copy(bytes, buffer.begin());
  std::memcpy(&buffer[bytes.size()], &checksum, sizeof checksum);
  const hsize_t origin = 0;
  check(H5Dwrite_chunk(dataset, H5P_DEFAULT, 0, &origin, buffer.size(), buffer.data()), path);
}

/// Reads a dataset of one chunk past HDF5's filter and buffers. It leaves one of several alone.
void read_only_chunk(hid_t dataset, std::size_t size, Bytes& bytes, const std::string& path) {
  constexpr std::size_t checksum_bytes = 4;
  const hsize_t origin = 0;
  hsize_t stored = 0;
  if (H5Dget_chunk_storage_size(dataset, &origin, &stored) < 0 || stored != size + checksum_bytes) return;
  bytes.resize(stored);
  std::uint32_t skipped_filters = 0;
  check(H5Dread_chunk(dataset, H5P_DEFAULT, &origin, &skipped_filters, bytes.data()), path);
  bytes.resize(size);
}

}  // namespace

struct Hdf5Writer::Impl {
  explicit Impl(int descriptor) : target{descriptor, 0}, file(create(target)) {}

  static Handle create(WriteTarget& target) {
    const Handle list = access_list();
    check(write_through(list, target), "driver");
    return {H5Fcreate("run file", H5F_ACC_TRUNC, H5P_DEFAULT, list), "the file"};
  }

  void check_disk() const {
    if (target.error != 0) throw std::system_error(target.error, std::generic_category());
  }

  void write(const std::string& path, hid_t type, const void* data, hsize_t count) {
    const ByteView bytes(static_cast<const std::uint8_t*>(data), count * H5Tget_size(type));
    const hsize_t unlimited = H5S_UNLIMITED;  // lets an empty dataset have a chunk, and so a checksum
    const Handle space(H5Screate_simple(1, &count, count == 0 ? &unlimited : nullptr), path);
    const hsize_t chunks = 1 + bytes.size() / most_chunk_bytes;
    const Handle layout = layout_of(std::max<hsize_t>(1, (count + chunks - 1) / chunks), path);
    Handle dataset(H5Dcreate2(file, path.c_str(), type, space, H5P_DEFAULT, layout, H5P_DEFAULT), path);
    if (chunks == 1 && bytes.size() >= least_direct_bytes) {
      write_only_chunk(dataset, bytes, buffer, path);
    } else if (count > 0) {
      check(H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, data), path);
    }
    write_hash(dataset, hash_of(bytes), path);
    if (!dataset.close()) throw Hdf5Error(path);
    check_disk();
  }

  /// A dataset that grows. One that stays under a chunk is written at the end, and takes only its own size.
  struct Stream {
    std::optional<Handle> dataset;
    hsize_t written = 0;
    std::uint64_t hash = 0;
    Bytes pending;
  };

  void flush(const std::string& path, Stream& stream) const {
    if (!stream.dataset) {
      const hsize_t unlimited = H5S_UNLIMITED;
      const Handle space(H5Screate_simple(1, &stream.written, &unlimited), path);
      const Handle layout = layout_of(appended_chunk_bytes, path);
      stream.dataset.emplace(
          H5Dcreate2(file, path.c_str(), H5T_NATIVE_UINT8, space, H5P_DEFAULT, layout, H5P_DEFAULT), path);
    }
    const hsize_t count = stream.pending.size();
    const hsize_t end = stream.written + count;
    check(H5Dset_extent(*stream.dataset, &end), path);
    check(H5Dwrite(*stream.dataset, H5T_NATIVE_UINT8, Handle(H5Screate_simple(1, &count, nullptr), path),
                   part_of(*stream.dataset, stream.written, count, path), H5P_DEFAULT, stream.pending.data()),
          path);
    stream.written = end;
    stream.hash = hash_of(stream.pending, stream.hash);
    stream.pending.clear();
    check_disk();
  }

  WriteTarget target;
  Handle file;
  std::map<std::string, Stream> streams;
  Bytes buffer;
};

Hdf5Writer::Hdf5Writer(int descriptor) : impl_(std::make_unique<Impl>(descriptor)) {}

Hdf5Writer::~Hdf5Writer() = default;

void Hdf5Writer::add_group(const std::string& path) {
  const Handle list(H5Pcreate(H5P_GROUP_CREATE), path);
  check(H5Pset_link_creation_order(list, H5P_CRT_ORDER_TRACKED | H5P_CRT_ORDER_INDEXED), path);
  const Handle group(H5Gcreate2(impl_->file, path.c_str(), H5P_DEFAULT, list, H5P_DEFAULT), path);
}

void Hdf5Writer::write(const std::string& path, ByteView bytes) {
  impl_->write(path, H5T_NATIVE_UINT8, bytes.data(), bytes.size());
}

void Hdf5Writer::write(const std::string& path, const std::vector<double>& values) {
  impl_->write(path, H5T_NATIVE_DOUBLE, values.data(), values.size());
}

void Hdf5Writer::write(const std::string& path, const std::vector<std::int64_t>& values) {
  impl_->write(path, H5T_NATIVE_INT64, values.data(), values.size());
}

// Strings have a fixed width: those of variable length lie in a heap that no checksum covers.
void Hdf5Writer::write(const std::string& path, const std::vector<std::string>& values) {
  std::size_t width = 1;
  for (const std::string& value : values) width = std::max(width, value.size());
  std::string table(width * values.size(), '\0');
  for (std::size_t at = 0; at < values.size(); ++at) values[at].copy(&table[at * width], width);
  impl_->write(path, string_type(width), table.data(), values.size());
}

std::uint64_t Hdf5Writer::append(const std::string& path, ByteView bytes) {
  Impl::Stream& stream = impl_->streams[path];
  const std::uint64_t offset = stream.written + stream.pending.size();
  while (!bytes.empty()) {
    const ByteView part =
        bytes.first(std::min<std::size_t>(bytes.size(), appended_chunk_bytes - stream.pending.size()));
    stream.pending.insert(stream.pending.end(), part.begin(), part.end());
    bytes = bytes.subspan(part.size());
    if (stream.pending.size() == appended_chunk_bytes) impl_->flush(path, stream);
  }
  return offset;
}

void Hdf5Writer::close() {
  for (auto& [path, stream] : impl_->streams) {
    if (stream.written == 0) write(path, stream.pending);
    if (stream.written > 0 && !stream.pending.empty()) impl_->flush(path, stream);
    if (stream.dataset) write_hash(*stream.dataset, stream.hash, path);
    if (stream.dataset && !stream.dataset->close()) throw Hdf5Error(path);
  }
  const bool closed = impl_->file.close();
  impl_->check_disk();
  if (!closed) throw Hdf5Error("the file");
}

struct Hdf5Reader::Impl {
  [[nodiscard]] Handle open(const std::string& path) const {
    return {H5Oopen(file, path.c_str(), H5P_DEFAULT), path};
  }

  /// `width` is the number of elements of T in one value.
  template <class T>
  [[nodiscard]] std::vector<T> read(const std::string& path, hid_t type, std::size_t width = 1) const {
    const Handle dataset = open(path);
    const Handle space(H5Dget_space(dataset), path);
    const auto count = static_cast<std::size_t>(check(H5Sget_simple_extent_npoints(space), path));
    // HDF5 would fill in what was never stored, however much a header claims.
    if (count > H5Dget_storage_size(dataset) / (width * sizeof(T))) throw Hdf5Error(path);
    std::vector<T> values;
    if constexpr (std::same_as<T, std::uint8_t>) {
      if (count >= least_direct_bytes) read_only_chunk(dataset, count, values, path);
    }
    if (values.empty() && count > 0) {
      values.resize(count * width);
      check(H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()), path);
    }
    check_hash(dataset,
               hash_of({reinterpret_cast<const std::uint8_t*>(values.data()), values.size() * sizeof(T)}),
               path);
    return values;
  }

  Handle file;
  std::map<std::string, Handle> streams{};  ///< kept open for the sake of their caches
};

Hdf5Reader::Hdf5Reader(const std::string& file)
    : impl_(std::make_unique<Impl>(
          Impl{{H5Fopen(file.c_str(), H5F_ACC_RDONLY, access_list()), "its header"}})) {}

Hdf5Reader::~Hdf5Reader() = default;

bool Hdf5Reader::has(const std::string& path) const {
  return check(H5Lexists(impl_->file, path.c_str(), H5P_DEFAULT), path) > 0;
}

Hdf5Reader::Content Hdf5Reader::content(const std::string& path) const {
  const Handle object = impl_->open(path);
  if (H5Iget_type(object) == H5I_GROUP) return Content::group;
  switch (H5Tget_class(Handle(H5Dget_type(object), path))) {
    case H5T_FLOAT: return Content::reals;
    case H5T_INTEGER: return Content::integers;
    case H5T_STRING: return Content::strings;
    default: throw Hdf5Error(path);
  }
}

std::vector<std::string> Hdf5Reader::members(const std::string& group) const {
  const Handle object = impl_->open(group);
  H5G_info_t info{};
  check(H5Gget_info(object, &info), group);
  std::vector<std::string> names;
  for (hsize_t at = 0; at < info.nlinks; ++at) {
    const auto get_name = [&](char* name, std::size_t size) {
      return check(
          H5Lget_name_by_idx(object, ".", H5_INDEX_CRT_ORDER, H5_ITER_INC, at, name, size, H5P_DEFAULT),
          group);
    };
    std::string& name = names.emplace_back(static_cast<std::size_t>(get_name(nullptr, 0)), '\0');
    get_name(name.data(), name.size() + 1);
  }
  return names;
}

Bytes Hdf5Reader::bytes(const std::string& path) const {
  return impl_->read<std::uint8_t>(path, H5T_NATIVE_UINT8);
}

std::uint64_t Hdf5Reader::length(const std::string& path) const {
  const Handle space(H5Dget_space(impl_->open(path)), path);
  return static_cast<std::uint64_t>(check(H5Sget_simple_extent_npoints(space), path));
}

void Hdf5Reader::check_parts(const std::string& path) const {
  constexpr std::uint64_t step = 16 * appended_chunk_bytes;
  std::uint64_t hash = 0;
  for (std::uint64_t size = length(path), at = 0; at < size; at += step)
    hash = hash_of(bytes(path, at, std::min(step, size - at)), hash);
  check_hash(impl_->open(path), hash, path);
}

Bytes Hdf5Reader::bytes(const std::string& path, std::uint64_t offset, std::uint64_t count) const {
  if (!impl_->streams.contains(path)) impl_->streams.emplace(path, impl_->open(path));
  const Handle& dataset = impl_->streams.at(path);
  hsize_t size = 0;
  if (check(H5Fget_filesize(impl_->file, &size), path); count > size) throw Hdf5Error(path);
  Bytes bytes(count);
  size = count;
  check(H5Dread(dataset, H5T_NATIVE_UINT8, Handle(H5Screate_simple(1, &size, nullptr), path),
                part_of(dataset, offset, count, path), H5P_DEFAULT, bytes.data()),
        path);
  return bytes;
}

std::vector<double> Hdf5Reader::reals(const std::string& path) const {
  return impl_->read<double>(path, H5T_NATIVE_DOUBLE);
}

std::vector<std::int64_t> Hdf5Reader::integers(const std::string& path) const {
  return impl_->read<std::int64_t>(path, H5T_NATIVE_INT64);
}

std::int64_t Hdf5Reader::plain_integer(const std::string& path) const {
  if (length(path) != 1) throw Hdf5Error(path);
  std::int64_t value = 0;
  check(H5Dread(impl_->open(path), H5T_NATIVE_INT64, H5S_ALL, H5S_ALL, H5P_DEFAULT, &value), path);
  return value;
}

std::vector<std::string> Hdf5Reader::strings(const std::string& path) const {
  const std::size_t width = H5Tget_size(Handle(H5Dget_type(impl_->open(path)), path));
  const std::vector<char> table = impl_->read<char>(path, string_type(width), width);
  std::vector<std::string> values;
  for (const char* cell = table.data(); cell != table.data() + table.size(); cell += width) {
    values.emplace_back(cell, std::find(cell, cell + width, '\0'));
  }
  return values;
}

}  // namespace coppice::io
