#include "io/run_file/blob.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <system_error>

#include "io/run_file/files.hpp"

namespace coppice::io {
namespace {

constexpr std::size_t most_bytes_in_memory = std::size_t{16} << 20;

}  // namespace

struct Spool::File {
  /// Whether all of the bytes were written at `end`.
  bool append(const Bytes& bytes) {
    if (!descriptor) {
      std::string name = beside + ".spool-XXXXXX";
      descriptor = Descriptor(mkostemp(name.data(), O_CLOEXEC));
      if (descriptor) unlink(name.c_str());
    }
    return descriptor &&
           write_all(descriptor.get(), {reinterpret_cast<const char*>(bytes.data()), bytes.size()}, end) == 0;
  }

  [[nodiscard]] Bytes read(std::size_t offset, std::size_t size) const {
    Bytes bytes(size);
    for (std::size_t done = 0; done < size;) {
      const ssize_t got =
          pread(descriptor.get(), &bytes[done], size - done, static_cast<off_t>(offset + done));
      if (got == 0 || (got < 0 && errno != EINTR))
        throw std::system_error(got == 0 ? EIO : errno, std::generic_category(), "the spool of " + beside);
      if (got > 0) done += static_cast<std::size_t>(got);
    }
    return bytes;
  }

  std::string beside;
  Descriptor descriptor{};
  std::size_t end = 0;
  std::size_t in_memory = 0;
};

Spool::Spool(const std::string& beside) : file_(std::make_shared<File>(beside)) {}

Blob Spool::put(Bytes bytes) {
  const std::size_t size = bytes.size();
  if (size == 0) return {};
  if (file_->in_memory + size <= most_bytes_in_memory || !file_->append(bytes)) {
    file_->in_memory += size;
    bytes.shrink_to_fit();
    const std::shared_ptr<const Bytes> held(new Bytes(std::move(bytes)), [file = file_](const Bytes* freed) {
      file->in_memory -= freed->size();
      delete freed;
    });
    return {size, [held] { return *held; }};
  }
  const std::size_t offset = std::exchange(file_->end, file_->end + size);
  const std::shared_ptr<const File> place(file_.get(), [file = file_, offset, size](const File*) {
    // A file system that cannot do this gets the room back when the sitting ends.
    fallocate(file->descriptor.get(), FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, static_cast<off_t>(offset),
              static_cast<off_t>(size));
  });
  return {size, [place, offset, size] { return place->read(offset, size); }};
}

}  // namespace coppice::io
