#pragma once

// The little of HDF5 that a run file needs: groups of one-dimensional datasets, each with a checksum.
// A single value is a dataset of length one, because HDF5 has no checksum for scalars or attributes.
//
// HDF5's Fletcher32 is for other readers. It is slow, and passes a chunk that was wiped to zeros together
// with its checksum. So each dataset also has a hash, in an attribute that the checksum of its header covers.

#include <cstdint>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "engine/base/codec.hpp"

namespace coppice::io {

class Hdf5Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

class Hdf5Writer {
 public:
  /// Writes to an empty file that the caller has opened. A failed write throws std::system_error.
  explicit Hdf5Writer(int descriptor);
  ~Hdf5Writer();

  void add_group(const std::string& path);
  void write(const std::string& path, ByteView bytes);
  void write(const std::string& path, const std::vector<double>& values);
  void write(const std::string& path, const std::vector<std::int64_t>& values);
  void write(const std::string& path, const std::vector<std::string>& values);
  /// Adds to a dataset of bytes that may be larger than memory, and returns where they begin.
  std::uint64_t append(const std::string& path, ByteView bytes);
  /// The file is whole only after this.
  void close();

 private:
  struct Impl;
  std::unique_ptr<Impl> impl_;
};

/// Every member throws Hdf5Error, with the path of what is damaged or missing.
class Hdf5Reader {
 public:
  enum class Content : std::uint8_t { group, reals, integers, strings };

  explicit Hdf5Reader(const std::string& file);
  ~Hdf5Reader();

  [[nodiscard]] bool has(const std::string& path) const;
  [[nodiscard]] Content content(const std::string& path) const;
  /// In the order in which they were written.
  [[nodiscard]] std::vector<std::string> members(const std::string& group) const;

  [[nodiscard]] Bytes bytes(const std::string& path) const;
  [[nodiscard]] std::uint64_t length(const std::string& path) const;
  /// Tests the hash of a dataset that was appended to.
  void check_parts(const std::string& path) const;
  /// Neighbouring parts are cheap to read one after the other.
  [[nodiscard]] Bytes bytes(const std::string& path, std::uint64_t offset, std::uint64_t count) const;
  [[nodiscard]] std::vector<double> reals(const std::string& path) const;
  [[nodiscard]] std::vector<std::int64_t> integers(const std::string& path) const;
  /// With no test of our own hash, which another format version may not have.
  [[nodiscard]] std::int64_t plain_integer(const std::string& path) const;
  [[nodiscard]] std::vector<std::string> strings(const std::string& path) const;

 private:
  struct Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace coppice::io
