#include "io/run_file/files.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <cstdio>
#include <filesystem>
#include <system_error>
#include <thread>

#include "io/text/input_error.hpp"

namespace coppice::io {
namespace {

namespace fs = std::filesystem;

constexpr mode_t anyone = 0666;  // the umask narrows it

[[noreturn]] void fail(const std::string& path, int error = errno) {
  throw std::system_error(error, std::generic_category(), path);
}

fs::path folder_of(const fs::path& path) { return path.has_parent_path() ? path.parent_path() : "."; }

bool names_file(const std::string& path, const Descriptor& file) {
  struct stat by_name{};
  struct stat by_descriptor{};
  return stat(path.c_str(), &by_name) == 0 && fstat(file.get(), &by_descriptor) == 0 &&
         by_name.st_ino == by_descriptor.st_ino && by_name.st_dev == by_descriptor.st_dev;
}

}  // namespace

Descriptor::~Descriptor() {
  if (number_ >= 0) close(number_);
}

NewFile::NewFile(std::string path) : path_(std::move(path)), temporary_(path_ + ".tmp") {
  unlink(temporary_.c_str());  // a killed run may have left one
  file_ = Descriptor(open(temporary_.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, anyone));
  if (!file_) fail(temporary_);
}

NewFile::~NewFile() {
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

void NewFile::commit(const std::string& keep_old_as) {
  if (fsync(file_.get()) != 0) fail(temporary_);
  if (!keep_old_as.empty()) {
    std::error_code no_hard_links;  // the older copy is a second line of defence, and no reason to fail
    fs::remove(keep_old_as, no_hard_links);
    fs::create_hard_link(path_, keep_old_as, no_hard_links);
  }
  if (std::rename(temporary_.c_str(), path_.c_str()) != 0) fail(path_);
  temporary_.clear();
  const Descriptor folder(open(folder_of(path_).c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  if (folder && fsync(folder.get()) != 0 && errno != EINVAL) fail(path_);
}

int write_all(int descriptor, std::string_view data, std::optional<std::size_t> offset) {
  for (std::size_t done = 0; done < data.size();) {
    const std::size_t left = data.size() - done;
    const ssize_t written = offset ? pwrite(descriptor, &data[done], left, static_cast<off_t>(*offset + done))
                                   : write(descriptor, &data[done], left);
    if (written < 0 && errno != EINTR) return errno;
    if (written > 0) done += static_cast<std::size_t>(written);
  }
  return 0;
}

void write_file(const std::string& path, std::string_view text) {
  if (const fs::file_status status = fs::symlink_status(path); exists(status) && !is_regular_file(status)) {
    const Descriptor file(open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, anyone));
    if (const int error = file ? write_all(file.get(), text) : errno; error != 0) fail(path, error);
    return;
  }
  NewFile file(path);
  if (const int error = write_all(file.descriptor(), text); error != 0) fail(path, error);
  file.commit();
}

void check_writable(const std::string& path) {
  std::error_code ignored;
  if (fs::is_directory(path, ignored)) throw InputError(path, "is a folder, not a file");
  const fs::path target = fs::exists(path, ignored) ? fs::path(path) : folder_of(path);
  if (access(target.c_str(), W_OK) != 0) {
    throw InputError(path, "cannot be written: " + std::generic_category().message(errno));
  }
}

bool is_same_file(const std::string& one, const std::string& other) {
  std::error_code ignored;
  return fs::equivalent(one, other, ignored) ||
         fs::absolute(one, ignored).lexically_normal() == fs::absolute(other, ignored).lexically_normal();
}

std::optional<RunLock> RunLock::acquire(const std::string& path, double patience) {
  const std::string lock_path = path + ".lock";
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::duration<double>(patience);
  for (;;) {
    Descriptor file(open(lock_path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, anyone));
    if (!file) fail(lock_path);
    if (flock(file.get(), LOCK_EX | LOCK_NB) == 0) {
      // The last holder may have removed the file between our two calls.
      if (names_file(lock_path, file)) return RunLock(lock_path, std::move(file), true);
    } else if (errno != EWOULDBLOCK) {
      return RunLock(lock_path, std::move(file), false);
    } else if (std::chrono::steady_clock::now() >= deadline) {
      return {};
    } else {
      std::this_thread::sleep_for(std::chrono::milliseconds(20));
    }
  }
}

bool RunLock::is_held(const std::string& path) {
  const Descriptor file(open((path + ".lock").c_str(), O_RDONLY | O_CLOEXEC));
  return file && flock(file.get(), LOCK_SH | LOCK_NB) != 0 && errno == EWOULDBLOCK;
}

RunLock::~RunLock() {
  if (file_) unlink(path_.c_str());
}

}  // namespace coppice::io
