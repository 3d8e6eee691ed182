#include "jobs/options.hpp"

#include <charconv>
#include <cmath>
#include <sstream>

#include "io/text/input_error.hpp"
#include "io/text/probability.hpp"
#include "io/text/words.hpp"

namespace coppice {
namespace {

using Unit = std::pair<std::string_view, double>;

/// A number from 0 on, followed by one of the units.
std::optional<double> parse_with_unit(std::string_view text, std::initializer_list<Unit> units) {
  for (const auto& [unit, factor] : units) {
    if (text.size() <= unit.size() || !io::same_word(text.substr(text.size() - unit.size()), unit)) continue;
    const std::optional<double> value = io::parse_number(io::trim(text.substr(0, text.size() - unit.size())));
    if (value && *value >= 0 && std::isfinite(*value * factor)) return *value * factor;
  }
  return {};
}

std::optional<std::uint64_t> parse_count(std::string_view text) {
  std::uint64_t count = 0;
  const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), count);
  if (error == std::errc() && stop == text.data() + text.size()) return count;
  const std::optional<double> value = io::parse_number(text);  // 1e6
  if (!value || *value < 0 || *value > 1e18 || *value != std::floor(*value)) return {};
  return static_cast<std::uint64_t>(*value);
}

/// As Slurm writes it: MM:SS, HH:MM:SS or D-HH:MM:SS.
std::optional<double> parse_clock(std::string_view text) {
  double seconds = 0;
  const std::size_t dash = text.find('-');
  if (dash != std::string_view::npos) {
    const std::optional<std::uint64_t> days = parse_count(text.substr(0, dash));
    if (!days) return {};
    seconds = 86400 * static_cast<double>(*days);
    text.remove_prefix(dash + 1);
  }
  double clock = 0;
  int parts = 0;
  for (bool more = true; more; ++parts) {
    const std::size_t colon = text.find(':');
    const std::optional<double> part = parse_with_unit(text.substr(0, colon), {{"", 1}});
    if (!part || (parts > 0 && *part >= 60)) return {};
    clock = 60 * clock + *part;
    more = colon != std::string_view::npos;
    text.remove_prefix(more ? colon + 1 : 0);
  }
  if (parts > 3 || (dash != std::string_view::npos && parts != 3)) return {};
  return seconds + clock;
}

std::optional<double> parse_real(OptionType type, std::string_view text) {
  if (type == OptionType::fraction) {
    const std::optional<Probability> share = io::parse_probability(text);
    return share && (share->works < 1 || share->fails == 0) ? std::optional(share->works) : std::nullopt;
  }
  if (type == OptionType::number) return io::parse_number_or_percentage(text);
  if (type == OptionType::duration) {
    if (text.find(':') != std::string_view::npos) return parse_clock(text);
    return parse_with_unit(
        text, {{"", 1}, {"ms", 1e-3}, {"s", 1}, {"m", 60}, {"min", 60}, {"h", 3600}, {"d", 86400}});
  }
  for (const std::string_view suffix : {"iB", "B"}) {
    if (text.size() > suffix.size() && io::same_word(text.substr(text.size() - suffix.size()), suffix)) {
      text.remove_suffix(suffix.size());
    }
  }
  const std::optional<double> bytes =
      parse_with_unit(text, {{"", 1}, {"K", 0x1p10}, {"M", 0x1p20}, {"G", 0x1p30}, {"T", 0x1p40}});
  return bytes >= 0x1p20 && bytes < 1e18 ? bytes : std::nullopt;
}

const char* expectation(OptionType type) {
  switch (type) {
    case OptionType::count: return "a whole number from 0 on";
    case OptionType::positive_count: return "a whole number from 1 on";
    case OptionType::fraction: return "a number from 0 to 1 of up to 16 digits, or a percentage such as 1%";
    case OptionType::number: return "a number such as -0.15, or a percentage such as 15%";
    case OptionType::duration: return "a time such as 90, 0.5, 15m, 2h or 01:30:00";
    case OptionType::size: return "a size with its unit, such as 500M or 4G";
    default: return "a name";
  }
}

}  // namespace

const std::vector<OptionSpec>& common_options() {
  using enum OptionType;
  using enum OptionRole;
  static const std::vector<OptionSpec> table{
      {"threads", positive_count, sitting, "Workers per rank (default: its share of the CPUs)"},
      {"time-limit", duration, sitting, "Save and stop after this time: 90, 15m, 2h, 01:30:00"},
      {"node-limit", positive_count, sitting, "Save and stop after this many more nodes"},
      {"memory-limit", size, sitting,
       "Per process: 4G (default: what the cgroup, Slurm or the machine allows)"},
      {"out", output_file, sitting, "The run file; if it holds this run, go on from it"},
      {"fresh", flag, sitting, "Start over, whatever the run file holds"},
      {"checkpoint-every", duration, sitting,
       "Default 60 s; stretched so that saving takes under 2% of the time"},
      {"format", text, recorded, "The input's format, where its content leaves that open"},
      {"encoding", text, defines_run, "The code page of input that is not Unicode or Western: cp1251, gbk"},
      {"problem", positive_count, defines_run, "Which problem of a file that holds several, from 1", "1"},
      {"seed", count, recorded, "For the random choices (default 0)", "0"},
      {"deterministic", flag, defines_run,
       "The same solution and node count on any workers, and across stops"},
      {"json", flag, output, "Print the result as one JSON object"},
      {"csv", flag, output, "Print the result as CSV"},
      {"quiet", flag, sitting, "Show no progress"},
  };
  return table;
}

std::string placeholder(OptionType type) {
  switch (type) {
    case OptionType::flag: return "";
    case OptionType::count:
    case OptionType::positive_count: return "N";
    case OptionType::fraction:
    case OptionType::number: return "X";
    case OptionType::duration: return "TIME";
    case OptionType::size: return "SIZE";
    case OptionType::text:
    case OptionType::texts: return "NAME";
    default: return "FILE";
  }
}

void Options::set(const OptionSpec& spec, const std::string& text) {
  std::string canonical;
  switch (spec.type) {
    case OptionType::flag: canonical = "true"; break;
    case OptionType::count:
    case OptionType::positive_count:
      if (const auto count = parse_count(text); count && (*count > 0 || spec.type == OptionType::count)) {
        canonical = std::to_string(*count);
      }
      break;
    case OptionType::fraction:
    case OptionType::number:
    case OptionType::duration:
    case OptionType::size:
      if (const auto value = parse_real(spec.type, text)) canonical = io::format_number(*value);
      break;
    default: canonical = text;
  }
  if (canonical.empty()) {
    throw io::InputError("--" + spec.name + " needs " + expectation(spec.type) + ", not " + io::quote(text));
  }
  std::string& value = values_[spec.name];
  value = spec.type == OptionType::texts && !value.empty() ? value + "\n" + canonical : canonical;
}

std::optional<std::string> Options::text(const std::string& name) const {
  const auto found = values_.find(name);
  return found == values_.end() ? std::nullopt : std::optional(found->second);
}

std::vector<std::string> Options::texts(const std::string& name) const {
  std::vector<std::string> list;
  std::istringstream lines(text(name).value_or(""));
  for (std::string line; std::getline(lines, line);) list.push_back(line);
  return list;
}

std::optional<double> Options::number(const std::string& name) const {
  return io::parse_number(text(name).value_or(""));
}

std::optional<std::uint64_t> Options::count(const std::string& name) const {
  return parse_count(text(name).value_or(""));
}

}  // namespace coppice
