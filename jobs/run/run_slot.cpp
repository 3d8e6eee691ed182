#include "jobs/run/run_slot.hpp"

#include <filesystem>
#include <system_error>

namespace coppice {
namespace {

namespace fs = std::filesystem;

/// Seconds. The processes of a run that was just killed take a moment to let go.
constexpr double lock_patience = 0.7;
constexpr auto advice = "; name another file, or give --fresh to replace it";

}  // namespace

RunSlot RunSlot::named(const std::string& path, io::Warn warn) {
  RunSlot slot({}, std::move(warn));
  std::error_code ignored;
  // Saving replaces the file, so through a link we must work on the file that it points to.
  std::string target = fs::is_symlink(path, ignored) ? fs::weakly_canonical(path, ignored).string() : path;
  if (fs::is_symlink(target, ignored))
    target = (fs::path(path).parent_path() / fs::read_symlink(path)).string();
  if (fs::exists(target, ignored) && !fs::is_regular_file(target, ignored))
    throw io::InputError(path, "is not a file");
  try {
    if (!slot.lock(target, lock_patience)) {
      throw io::InputError(path, "another run is using this file; stop that one first, or name another file");
    }
  } catch (const std::system_error& error) {
    throw io::InputError(path, "cannot be written: " + error.code().message());
  }
  return slot;
}

bool RunSlot::lock(const std::string& path, double patience) {
  lock_ = io::RunLock::acquire(path, patience);
  if (!lock_) return false;
  if (!lock_->is_enforced())
    warn_(path + ": this file system has no locks, so make sure that no other run uses it");
  path_ = path;
  return true;
}

const std::string& RunSlot::claim() {
  for (int number = 1; path_.empty(); ++number) {
    const std::string path = stem_ + (number == 1 ? "" : "-" + std::to_string(number)) + ".h5";
    const auto is_taken = [&] { return fs::exists(fs::symlink_status(path)); };
    if (!is_taken() && lock(path, 0) && is_taken()) path_.clear();
  }
  return path_;
}

std::optional<io::RunFileReader> RunSlot::open() {
  const auto read = [](const std::string& path) {
    io::RunFileReader reader(path);
    reader.check_state();
    return reader;
  };
  const std::string previous = io::previous_checkpoint(path_);
  std::error_code ignored;
  if (!fs::exists(path_, ignored) || (fs::is_empty(path_, ignored) && !fs::exists(previous, ignored)))
    return {};
  try {
    io::RunFileReader reader = read(path_);
    has_checkpoint_ = true;
    return reader;
  } catch (const io::DamagedRunFile& damage) {
    try {
      io::RunFileReader reader = read(previous);
      warn_(std::string(damage.what()) + "; going on from the checkpoint before it, " + previous);
      return reader;
    } catch (const io::InputError&) {
      throw io::DamagedRunFile(damage);
    }
  }
}

std::optional<io::RunFileReader> RunSlot::open_own() {
  try {
    return open();
  } catch (const io::DamagedRunFile& damage) {
    throw io::InputError(std::string(damage.what()) + advice);
  }
}

void RunSlot::refuse(const std::string& cause) const { throw io::InputError(path_, cause + advice); }

void RunSlot::note_saved(bool finished) {
  // An older file that is there at the first save is of another run, unless it stood in for a damaged one.
  std::error_code ignored;
  if (finished || !has_checkpoint_) fs::remove(io::previous_checkpoint(path_), ignored);
  has_checkpoint_ = true;
}

}  // namespace coppice
