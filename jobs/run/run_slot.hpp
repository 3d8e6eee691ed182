#pragma once

#include <optional>
#include <string>

#include "io/run_file/run_file.hpp"

namespace coppice {

/// The place where a run is saved, and the lock that keeps other runs from it.
class RunSlot {
 public:
  /// The file that the user named. Throws io::InputError if it cannot be written, or a live run has it.
  static RunSlot named(const std::string& path, io::Warn warn);
  /// A new file STEM.h5, or STEM-2.h5 and so on. It is chosen at the first save.
  RunSlot(std::string stem, io::Warn warn) : stem_(std::move(stem)), warn_(std::move(warn)) {}

  /// The run that the file holds, with all its checksums tested; none if there is no file or an empty one.
  /// If it is damaged, the previous checkpoint stands in for it.
  std::optional<io::RunFileReader> open();
  /// For a call that may also start over: a damaged file is refused with that advice.
  std::optional<io::RunFileReader> open_own();
  /// Throws io::InputError, with the same advice.
  [[noreturn]] void refuse(const std::string& cause) const;

  /// Empty while no file has been chosen.
  [[nodiscard]] const std::string& path() const { return path_; }
  /// Chooses the file if that is still to do.
  const std::string& claim();
  /// Whether the file holds a good checkpoint of this run.
  [[nodiscard]] bool has_checkpoint() const { return has_checkpoint_; }
  void note_saved(bool finished);

 private:
  bool lock(const std::string& path, double patience);

  std::string stem_;
  io::Warn warn_;
  std::string path_;
  std::optional<io::RunLock> lock_;
  bool has_checkpoint_ = false;
};

}  // namespace coppice
