#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "engine/base/codec.hpp"

namespace coppice::io {

/// Bytes that are read only when they are needed: from a spool, or from an earlier run file.
struct Blob {
  std::size_t size = 0;
  std::function<Bytes()> read = [] { return Bytes(); };
  /// Where the run file that is being written has them already.
  std::optional<std::uint64_t> written_at{};
};

/// Keeps blobs out of memory, in a file without a name. The first few megabytes stay in memory, and so does
/// whatever the disk has no room for.
class Spool {
 public:
  /// The file will lie in the folder of that one.
  explicit Spool(const std::string& beside);

  /// The room is given back when the last copy of the blob is gone.
  Blob put(Bytes bytes);

 private:
  struct File;
  std::shared_ptr<File> file_;
};

}  // namespace coppice::io
