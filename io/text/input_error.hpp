#pragma once

#include <functional>
#include <stdexcept>
#include <string>

namespace coppice::io {

/// A fault in what the user gave us. The program ends with status 2.
class InputError : public std::runtime_error {
 public:
  explicit InputError(const std::string& message) : std::runtime_error(message) {}
  InputError(const std::string& file, const std::string& cause) : std::runtime_error(file + ": " + cause) {}
  InputError(const std::string& file, int line, const std::string& cause)
      : std::runtime_error(file + ": line " + std::to_string(line) + ": " + cause), line_(line) {}

  /// From 1; 0 if the fault has no line.
  [[nodiscard]] int line() const { return line_; }

 private:
  int line_ = 0;
};

/// Tells the user of something that does not stop the work.
using Warn = std::function<void(const std::string& message)>;

}  // namespace coppice::io
