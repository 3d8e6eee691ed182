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
  /// A new file in the current folder, named after the input. It is chosen at the first save.
  static RunSlot beside(const std::string& input_name, io::Warn warn);

  /// The run that the file holds, with all its checksums tested; none if there is no file or an empty one.
  /// If it is damaged, the previous checkpoint stands in for it.
  std::optional<io::RunFileReader> open();

  /// Empty while no file has been chosen.
  [[nodiscard]] const std::string& path() const { return path_; }
  /// Chooses the file if that is still to do.
  const std::string& claim();
  /// Whether the file holds a good checkpoint of this run.
  [[nodiscard]] bool has_checkpoint() const { return has_checkpoint_; }
  void note_saved(bool finished);

 private:
  RunSlot(std::string stem, io::Warn warn) : stem_(std::move(stem)), warn_(std::move(warn)) {}
  bool lock(const std::string& path, double patience);

  std::string stem_;
  io::Warn warn_;
  std::string path_;
  std::optional<io::RunLock> lock_;
  bool has_checkpoint_ = false;
};

}  // namespace coppice
