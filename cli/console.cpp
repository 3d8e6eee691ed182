#include "cli/console.hpp"

#include <fmt/core.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <system_error>
#include <vector>

#include "engine/schedule/host.hpp"
#include "io/run_file/files.hpp"

namespace coppice::cli {
namespace {

std::string short_count(double count) {
  if (count < 9999.5) return fmt::format("{:.0f}", count);
  const char* unit = "kMGTPE";
  for (; count >= 999'500 && unit[1] != '\0'; ++unit) count /= 1000;
  count /= 1000;
  return fmt::format("{:.{}f}{}", count, count < 9.995 ? 2 : (count < 99.95 ? 1 : 0), *unit);
}

std::string short_time(double seconds) {
  if (seconds < 60) return fmt::format("{:.1f}s", seconds);
  const auto whole = static_cast<std::int64_t>(seconds);
  const std::string clock = fmt::format("{:02}:{:02}:{:02}", whole / 3600 % 24, whole / 60 % 60, whole % 60);
  return whole < 86400 ? clock : fmt::format("{}-{}", whole / 86400, clock);
}

std::size_t terminal_width() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 1 ? size.ws_col - 1U : 79;
}

}  // namespace

std::string progress_line(const Readout& readout, double nodes_per_second, std::size_t width) {
  const auto value = [](std::optional<double> number) {
    return number ? fmt::format("{:.8g}", *number + 0.0) : "-";
  };
  const Gauge& gauge = readout.gauge;
  const std::optional<double> gap =
      gauge.is_interval ? gauge.bound.value_or(1) - gauge.objective.value_or(0) : relative_gap(gauge);
  std::vector<std::pair<int, std::string>> parts{
      {7, short_time(readout.seconds)},
      {0, short_count(static_cast<double>(readout.nodes)) + " nodes"},
      {3, short_count(nodes_per_second) + "/s"},
      {2, short_count(static_cast<double>(readout.open)) + " open"},
      {6, (readout.gauge.is_interval ? "lower " : "best ") + value(readout.gauge.objective)},
      {4, (readout.gauge.is_interval ? "upper " : "bound ") + value(readout.gauge.bound)},
      {5, "gap " + (gap ? fmt::format("{:.{}f}%", 100 * *gap, *gap < 1e-4 && *gap > 0 ? 4 : 2) : "-")},
      {1, fmt::format("{}/{} busy", readout.busy, readout.workers)}};
  if (readout.jobs > 0) {
    std::erase_if(parts, [](const auto& part) { return part.first >= 4 && part.first <= 6; });
    parts.emplace(parts.begin() + 1, 6,
                  fmt::format("{}/{} jobs", readout.jobs - readout.jobs_left, readout.jobs));
  }
  for (;;) {
    std::string line;
    for (const auto& [importance, text] : parts) line += (line.empty() ? "" : "  ") + text;
    if (line.size() <= width || parts.size() == 1) return line.substr(0, width);
    parts.erase(std::ranges::min_element(parts));
  }
}

Console::Console()
    : output_(dup(STDOUT_FILENO)),
      is_terminal_(isatty(STDERR_FILENO) == 1 && environment_variable("TERM") != "dumb") {
  dup2(STDERR_FILENO, STDOUT_FILENO);
}

Listener Console::listener() {
  return {[this](const std::string& message) { warn(message); },
          [this](const std::string& message) { tell(message); },
          [this](const Readout& readout) { show(readout); },
          [this](const std::string& question, const auto& gives_up) { return ask(question, gives_up); }};
}

std::optional<std::string> Console::ask(const std::string& question, const std::function<bool()>& gives_up) {
  if (isatty(STDIN_FILENO) != 1) return {};
  erase_line();
  io::write_all(STDERR_FILENO, question);
  std::string line;
  for (pollfd input{STDIN_FILENO, POLLIN, 0}; !gives_up();) {
    if (poll(&input, 1, 100) <= 0) continue;
    char letter = 0;
    if (read(STDIN_FILENO, &letter, 1) != 1) break;
    if (letter == '\n') return line;
    line += letter;
  }
  io::write_all(STDERR_FILENO, "\n");
  return {};
}

void Console::print_result(std::string_view text) {
  erase_line();
  if (const int error = io::write_all(output_, text); error != 0 && error != EPIPE) {
    throw std::system_error(error, std::generic_category(), "standard output");
  }
}

void Console::error(const std::string& message) { write_message("coppice: " + message); }

void Console::warn(const std::string& message) { write_message("coppice: warning: " + message); }

void Console::tell(const std::string& message) { write_message("coppice: " + message); }

void Console::write_message(const std::string& text) {
  erase_line();
  io::write_all(STDERR_FILENO, text.ends_with('\n') ? text : text + "\n");
}

void Console::erase_line() {
  if (std::exchange(line_is_drawn_, false)) io::write_all(STDERR_FILENO, "\r\x1b[K");
}

void Console::show(const Readout& readout) {
  if (quiet_) return;
  if (rate_base_.workers == 0) rate_base_ = readout;
  if (const double span = readout.seconds - rate_base_.seconds; span > 0 && (span >= 0.5 || rate_ == 0)) {
    rate_ = static_cast<double>(readout.nodes - std::min(readout.nodes, rate_base_.nodes)) / span;
    rate_base_ = readout;
  }
  if (is_terminal_) {
    io::write_all(STDERR_FILENO, "\r" + progress_line(readout, rate_, terminal_width()) + "\x1b[K");
    line_is_drawn_ = true;
  } else if (const double now = program_seconds(); now >= next_log_line_) {
    next_log_line_ = now + std::clamp(now / 4, 1.0, 300.0);
    write_message(progress_line(readout, rate_, std::string::npos));
  }
}

}  // namespace coppice::cli
