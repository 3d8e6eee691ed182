#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace coppice {

enum class OptionType : std::uint8_t {
  flag,
  count,           ///< a whole number from 0
  positive_count,  ///< a whole number from 1
  fraction,        ///< from 0 to 1, or a percentage
  number,          ///< any finite one, or a percentage
  duration,        ///< 90, 0.5, 15m, 2h, 01:30:00, 2-12:00:00
  size,            ///< 500M, 4G
  text,
  texts,  ///< may be given several times
  input_file,
  output_file,
};

enum class OptionRole : std::uint8_t {
  defines_run,  ///< kept in the run file; with another value it is another run
  recorded,     ///< kept in the run file, but the first sitting's value holds for all
  sitting,      ///< holds for one call
  output,       ///< the same, and it can be used on a result that is already there
};

/// One row of the tables that feed the command line, validation, --help and the run file.
struct OptionSpec {
  std::string name;
  OptionType type = OptionType::flag;
  OptionRole role = OptionRole::sitting;
  std::string help;
  std::string fallback{};  ///< of an option in the run file: the value that is the same as giving none
};

/// The options that every job has.
const std::vector<OptionSpec>& common_options();

/// What --help calls a value of the type.
std::string placeholder(OptionType type);

/// Validated values by name. Each is kept in one canonical spelling, so equal values compare equal.
class Options {
 public:
  Options() = default;
  /// From what values() gave.
  explicit Options(std::map<std::string, std::string> values) : values_(std::move(values)) {}

  /// Throws io::InputError if the text is no value of the option's type. It adds to a list of texts.
  void set(const OptionSpec& spec, const std::string& text);

  [[nodiscard]] bool flag(const std::string& name) const { return values_.contains(name); }
  [[nodiscard]] std::optional<std::string> text(const std::string& name) const;
  [[nodiscard]] std::vector<std::string> texts(const std::string& name) const;
  /// A fraction, a number, a duration in seconds or a size in bytes.
  [[nodiscard]] std::optional<double> number(const std::string& name) const;
  [[nodiscard]] std::optional<std::uint64_t> count(const std::string& name) const;
  [[nodiscard]] const std::map<std::string, std::string>& values() const { return values_; }

 private:
  std::map<std::string, std::string> values_;
};

}  // namespace coppice
