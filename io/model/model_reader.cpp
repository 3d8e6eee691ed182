#include "io/model/model_reader.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include "io/model/or_library.hpp"
#include "io/text/words.hpp"

namespace coppice::io {
namespace {

constexpr std::array<std::string_view, 4> own_formats{"lp", "mps", "free-mps", "fixed-mps"};
constexpr std::array<std::string_view, 3> or_library_formats{"setpart", "mknap", "mknap2"};

/// Empty for a file of the OR-Library.
std::string_view recognise(const Text& text) {
  Lines lines(text);
  while (lines.next()) {
    const std::string_view word = lines.words().front();
    if (word.starts_with('*')) continue;
    if (is_one_of(word, {"NAME", "ROWS", "OBJSENSE", "OBJSENS", "OBJNAME"})) return "mps";
    const std::string_view start = word.substr(0, 3);
    if (word.starts_with('\\') || is_one_of(start, {"min", "max"})) return "lp";
    if (looks_like_or_library(text)) return "";
    lines.fail("found " + quote(word) +
               ", but an MPS file starts with NAME or ROWS, and an LP file with Minimize or Maximize");
  }
  lines.fail("the file holds no model");
}

/// Free format reads every fixed file but those with blanks in names, and fails on these.
LinearModel read_any_mps(const Text& text, const Warn& warn) {
  std::vector<std::string> warnings;
  const Warn collect = [&](const std::string& message) { warnings.push_back(message); };
  LinearModel model;
  try {
    model = read_mps(text, MpsLayout::free, collect);
  } catch (const InputError& as_free) {
    warnings.clear();
    try {
      model = read_mps(text, MpsLayout::fixed, collect);
    } catch (const InputError& as_fixed) {
      throw InputError(as_fixed.line() > as_free.line() ? as_fixed : as_free);
    }
  }
  for (const std::string& message : warnings) warn(message);
  return model;
}

}  // namespace

void check_model_format(std::string_view format) {
  if (format.empty() ||
      std::ranges::count(own_formats, format) + std::ranges::count(or_library_formats, format) > 0)
    return;
  throw InputError("--format " + quote(format) +
                   " is not one of mps, fixed-mps, free-mps, lp, setpart, mknap and mknap2");
}

LinearModel read_model(const Text& text, std::string_view format, const Warn& warn,
                       std::optional<std::uint64_t> problem) {
  check_model_format(format);
  if (format.empty()) format = recognise(text);
  const auto check_problem = [&](std::size_t count) {
    const std::string held = "holds " + (count == 1 ? "one problem" : std::to_string(count) + " problems");
    if (problem.value_or(1) > count)
      throw InputError(text.name, held + ", so --problem must be " + (count == 1 ? "1" : "at most that"));
    if (!problem && count > 1)
      warn(text.name + " " + held + "; this is the first, and --problem chooses another");
  };
  if (std::ranges::count(own_formats, format) == 0) {
    std::vector<LinearModel> models = read_or_library(text, format);
    check_problem(models.size());
    return std::move(models.at(problem.value_or(1) - 1));
  }
  check_problem(1);
  if (format == "lp") return read_lp(text);
  if (format == "mps") return read_any_mps(text, warn);
  return read_mps(text, format == "free-mps" ? MpsLayout::free : MpsLayout::fixed, warn);
}

}  // namespace coppice::io
