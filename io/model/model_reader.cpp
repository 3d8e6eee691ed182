#include "io/model/model_reader.hpp"

#include <string>
#include <vector>

#include "io/text/words.hpp"

namespace coppice::io {
namespace {

std::string_view recognise(const Text& text) {
  Lines lines(text);
  while (lines.next()) {
    const std::string_view word = lines.words().front();
    if (word.starts_with('*')) continue;
    if (is_one_of(word, {"NAME", "ROWS", "OBJSENSE", "OBJSENS", "OBJNAME"})) return "mps";
    const std::string_view start = word.substr(0, 3);
    if (word.starts_with('\\') || is_one_of(start, {"min", "max"})) return "lp";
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
  if (format.empty() || format == "lp" || format == "mps" || format == "free-mps" || format == "fixed-mps")
    return;
  throw InputError("--format " + quote(format) + " is not one of mps, fixed-mps, free-mps and lp");
}

LinearModel read_model(const Text& text, std::string_view format, const Warn& warn) {
  check_model_format(format);
  if (format.empty()) format = recognise(text);
  if (format == "lp") return read_lp(text);
  if (format == "mps") return read_any_mps(text, warn);
  return read_mps(text, format == "free-mps" ? MpsLayout::free : MpsLayout::fixed, warn);
}

}  // namespace coppice::io
