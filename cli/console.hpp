#pragma once

#include <string>
#include <string_view>

#include "jobs/run/crew.hpp"

namespace coppice::cli {

/// The progress line for a screen of that width. The least important figures are left out first.
std::string progress_line(const Readout& readout, double nodes_per_second, std::size_t width);

/// All that the program prints. The result goes to standard output and everything else to standard error.
class Console {
 public:
  /// From here on, whatever a library prints to standard output lands on standard error.
  Console();

  void set_quiet(bool quiet) { quiet_ = quiet; }
  /// The descriptor of standard output.
  [[nodiscard]] int output() const { return output_; }
  Listener listener();

  /// Throws std::system_error if the text cannot be written.
  void print_result(std::string_view text);
  void error(const std::string& message);
  void warn(const std::string& message);
  void tell(const std::string& message);
  /// On a terminal it redraws one line. In a log it adds a line, less and less often.
  void show(const Readout& readout);

 private:
  /// See Ask.
  std::optional<std::string> ask(const std::string& question, const std::function<bool()>& gives_up);
  void write_message(const std::string& text);
  void erase_line();

  int output_;
  bool is_terminal_;
  bool quiet_ = false;
  bool line_is_drawn_ = false;
  double next_log_line_ = 1;
  Readout rate_base_;  ///< the readout from which the rate of nodes is measured
  double rate_ = 0;
};

}  // namespace coppice::cli
