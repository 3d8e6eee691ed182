#pragma once

// The file system calls that durability rests on. Failures throw std::system_error.

#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace coppice::io {

class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor();

  explicit operator bool() const { return number_ >= 0; }
  [[nodiscard]] int get() const { return number_; }

 private:
  int number_;
};

/// A file that appears under its name only when all of it is on the disk. Until commit() it is PATH.tmp,
/// which the destructor removes.
class NewFile {
 public:
  explicit NewFile(std::string path);
  NewFile(const NewFile&) = delete;
  NewFile& operator=(const NewFile&) = delete;
  ~NewFile();

  [[nodiscard]] int descriptor() const { return file_.get(); }
  /// The file that is replaced stays as `keep_old_as`, if that is given. The path is never without a file.
  void commit(const std::string& keep_old_as = {});

 private:
  std::string path_;
  std::string temporary_;
  Descriptor file_;
};

/// Writes all of the data, and returns 0 or the error's number. Without an offset it appends.
int write_all(int descriptor, std::string_view data, std::optional<std::size_t> offset = {});

/// Replaces a plain file in one step. A device or a pipe is simply written to.
void write_file(const std::string& path, std::string_view text);

/// Throws InputError if write_file() is sure to fail, so that it does not after hours of work.
void check_writable(const std::string& path);

/// Neither has to exist.
bool is_same_file(const std::string& one, const std::string& other);

/// Keeps other runs away from a run file, by a lock on PATH.lock. The system lifts it when the process dies.
class RunLock {
 public:
  /// None if another process holds it for longer than `patience` seconds.
  static std::optional<RunLock> acquire(const std::string& path, double patience);
  static bool is_held(const std::string& path);

  RunLock(RunLock&&) noexcept = default;
  RunLock& operator=(RunLock&&) noexcept = default;
  ~RunLock();

  /// False on a file system without locks.
  [[nodiscard]] bool is_enforced() const { return enforced_; }

 private:
  RunLock(std::string path, Descriptor file, bool enforced)
      : path_(std::move(path)), file_(std::move(file)), enforced_(enforced) {}

  std::string path_;
  Descriptor file_;
  bool enforced_;
};

}  // namespace coppice::io
