#include "cli/cbc/arguments.hpp"

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "io/text/words.hpp"
#include "jobs/job_list.hpp"

namespace coppice::cbc {
namespace {

/// As in cbc, any start of the name that has at least `least` letters will do.
bool abbreviates(std::string_view word, std::string_view name, std::size_t least) {
  return word.size() >= least && io::same_word(word, name.substr(0, word.size()));
}

/// Ours for it, or nothing.
std::string_view option_for(std::string_view word) {
  if (abbreviates(word, "seconds", 3)) return "time-limit";
  if (abbreviates(word, "ratioGap", 5)) return "gap";
  if (abbreviates(word, "threads", 6)) return "threads";
  if (abbreviates(word, "maxNodes", 4)) return "node-limit";
  if (abbreviates(word, "randomSeed", 7) || abbreviates(word, "randomCbcSeed", 7)) return "seed";
  return io::is_one_of(word, {"out", "fresh", "checkpoint-every", "memory-limit"}) ? word : "";
}

bool solves(std::string_view word) {
  return io::is_one_of(word, {"solve", "solv"}) || abbreviates(word, "branchAndCut", 6);
}

bool solves_lp(std::string_view word) {
  return abbreviates(word, "initialSolve", 8) || abbreviates(word, "dualSimplex", 5) ||
         abbreviates(word, "primalSimplex", 7) || abbreviates(word, "barrier", 4);
}

bool stops(std::string_view word) {
  return io::is_one_of(word, {"stop", "quit", "exit", "end", "help", "version"});
}

bool names_file(std::string_view word) {
  return abbreviates(word, "import", 6) || abbreviates(word, "solution", 4) ||
         abbreviates(word, "mipstart", 4);
}

std::string& file_for(std::string_view word, Arguments& arguments) {
  const char first = io::lower_case(word.front());
  return first == 'i' ? arguments.model : (first == 's' ? arguments.solution : arguments.start);
}

bool names_sense(std::string_view word) {
  return abbreviates(word, "maximize", 3) || abbreviates(word, "minimize", 3);
}

/// Whether the word after an option that we do not know is its value.
bool is_value(std::string_view word) {
  if (word.starts_with('-')) return io::parse_number(word).has_value();
  return option_for(word).empty() && !solves(word) && !solves_lp(word) && !stops(word) && !names_file(word) &&
         !names_sense(word);
}

void set_option(Options& options, std::string_view name, std::string value) {
  const double number = io::parse_number(value).value_or(NAN);
  if ((name == "threads" || name == "seed" || name == "time-limit") && number < 0) return;  // cbc's "default"
  if ((name == "threads" && number == 0) || (name == "time-limit" && number > 1e9)) return;
  if (name == "node-limit" && number == 0) value = "1";   // the root
  if (name == "threads" && number > 100 && number < 300)  // the hundreds choose one of cbc's modes
    value = io::format_number(std::max(1.0, std::fmod(number, 100)));
  if (name == "gap" && number > 1) value = "1";
  const std::vector<OptionSpec> specs = find_job_kind("solve")->all_options();
  options.set(
      *std::ranges::find_if(specs, [&](const OptionSpec& spec) { return io::same_word(spec.name, name); }),
      value);
}

}  // namespace

Arguments parse_arguments(std::span<const std::string> words) {
  Arguments arguments;
  bool has_solve = false;
  bool has_branch = false;
  for (std::size_t at = 0; at < words.size(); ++at) {
    const std::string& given = words[at];
    const std::string_view whole =
        std::string_view(given).substr(std::min(given.find_first_not_of('-'), given.size()));
    const std::string_view word = whole.substr(0, whole.find('='));
    const auto value = [&] {
      if (word.size() < whole.size()) return std::string(whole.substr(word.size() + 1));
      if (++at == words.size()) throw io::InputError(io::quote(given) + " needs a value");
      return words[at];
    };
    std::error_code ignored;
    if (at == 0 && !given.starts_with('-') &&
        (is_value(given) || std::filesystem::is_regular_file(given, ignored))) {
      arguments.model = given;
    } else if (const std::string_view name = option_for(word); !name.empty()) {
      set_option(arguments.options, name, io::same_word(name, "fresh") ? "" : value());
    } else if (solves(word) || solves_lp(word)) {
      has_solve = true;
      has_branch |= solves(word);
    } else if (names_file(word)) {
      file_for(word, arguments) = value();
    } else if (names_sense(word)) {
      arguments.maximize = io::lower_case(word[1]) == 'a';
    } else if (abbreviates(word, "direction", 6)) {
      arguments.maximize = abbreviates(value(), "maximize", 3);
    } else if (stops(word)) {
      arguments.only_stops = !has_solve;
      break;
    } else if (io::same_word(word, "AMPL")) {
      arguments.asks_for_ampl = true;
    } else {
      if (word.size() == whole.size() && at + 1 < words.size() && is_value(words[at + 1])) ++at;
      if (!io::is_one_of(word, {"printingOptions", "timeMode", "stat"})) arguments.ignored.emplace_back(word);
    }
  }
  arguments.relaxes = has_solve && !has_branch;
  return arguments;
}

}  // namespace coppice::cbc
