#include "jobs/batch/batch_file.hpp"

#include <algorithm>

#include "io/text/words.hpp"
#include "jobs/batch/toml.hpp"

namespace coppice::batch {
namespace {

int line_of(const toml::source_region& source) { return static_cast<int>(source.begin.line); }

class Reader {
 public:
  explicit Reader(const std::string& name) : name_(name) {}

  [[nodiscard]] BatchFile read(const toml::table& root) const {
    BatchFile file;
    for (const auto& [key, node] : root) {
      if (key == "defaults" || key == "slurm") {
        if (!node.is_table()) fail(key, "write this as a table, under the line [" + std::string(key) + "]");
        (key == "slurm" ? file.slurm : file.defaults) = section(*node.as_table());
      } else if (key == "job") {
        if (!node.is_array_of_tables())
          fail(key, "each job starts with the line [[job]], in double brackets");
        for (const toml::node& job : *node.as_array()) file.jobs.push_back(section(*job.as_table()));
      } else if (node.is_table() || node.is_array_of_tables()) {
        const std::string nearest = io::suggest(key, std::vector<std::string>{"job", "defaults", "slurm"});
        fail(key, "unknown table " + io::quote(key) +
                      (nearest.empty() ? "; there are [defaults], [[job]] and [slurm]" : nearest));
      } else {
        file.top.settings.push_back({std::string(key), line_of(key.source()), false, {value(key, node)}});
      }
    }
    return file;
  }

 private:
  [[noreturn]] void fail(const toml::key& key, const std::string& cause) const {
    throw io::InputError(name_, line_of(key.source()), cause);
  }

  [[nodiscard]] Section section(const toml::table& table) const {
    std::vector<std::pair<toml::source_position, Setting>> placed;
    const auto add = [&](const toml::key& key, bool is_varied, std::vector<Value> values) {
      placed.emplace_back(key.source().begin,
                          Setting{std::string(key), line_of(key.source()), is_varied, std::move(values)});
    };
    for (const auto& [key, node] : table) {
      if (key == "vary" && node.is_table()) {
        for (const auto& [varied, list] : *node.as_table()) {
          if (table.contains(varied)) fail(varied, io::quote(varied) + " is both set and varied");
          add(varied, true, choices(varied, list));
        }
      } else if (key == "vary") {
        fail(key, "name the option to vary, as in vary.p = [0.9, 0.99]");
      } else if (node.is_table()) {
        fail(key, "unknown table " + io::quote(key) + io::suggest(key, std::vector<std::string>{"vary"}));
      } else {
        add(key, false, {value(key, node)});
      }
    }
    std::ranges::sort(placed, [](const auto& one, const auto& other) { return one.first < other.first; });
    Section read{line_of(table.source()), {}};
    for (auto& [place, setting] : placed) read.settings.push_back(std::move(setting));
    return read;
  }

  [[nodiscard]] std::vector<Value> choices(const toml::key& key, const toml::node& list) const {
    if (!list.is_array() || list.as_array()->empty())
      fail(key, "vary." + io::printable(key) + " needs a list of values in brackets");
    std::vector<Value> values;
    for (const toml::node& choice : *list.as_array()) values.push_back(value(key, choice));
    return values;
  }

  [[nodiscard]] Value value(const toml::key& key, const toml::node& node) const {
    if (!node.is_array()) return {{text(key, node)}, false, node.is_boolean()};
    Value list{{}, true, false};
    for (const toml::node& item : *node.as_array()) list.texts.push_back(text(key, item));
    return list;
  }

  [[nodiscard]] std::string text(const toml::key& key, const toml::node& node) const {
    if (const auto* words = node.as_string()) {
      if (io::printable(**words) != **words)
        fail(key, io::quote(**words) +
                      " has a control character; write a backslash as \\\\, or use single quotes");
      return **words;
    }
    if (const auto* whole = node.as_integer()) return std::to_string(**whole);
    if (const auto* real = node.as_floating_point()) return io::format_number(**real);
    if (const auto* flag = node.as_boolean()) return **flag ? "true" : "false";
    const auto* clock = node.as_time();
    if (clock == nullptr) fail(key, io::quote(key) + " needs a text, a number, true or false");
    const toml::time time = **clock;
    return std::to_string(time.hour) + ":" + std::to_string(time.minute) + ":" + std::to_string(time.second);
  }

  const std::string& name_;
};

/// The parser limits brackets, but follows a dotted key until the stack ends.
void check_key_depth(const io::Text& text) {
  constexpr int most_dots = 16;
  for (io::Lines lines(text); lines.next();) {
    int dots = 0;
    char open_quote = 0;
    char previous = 0;
    for (const char letter : lines.line()) {
      if (open_quote != 0) {
        if (letter == open_quote && (letter == '\'' || previous != '\\')) open_quote = 0;
      } else if (letter == '"' || letter == '\'') {
        open_quote = letter;
      } else if (letter == '#') {
        break;
      } else if (letter == '=' || letter == ',') {
        dots = 0;
      } else if (letter == '.' && ++dots > most_dots) {
        lines.fail("a key may have 16 dots");
      }
      previous = previous == '\\' ? '\0' : letter;
    }
  }
}

}  // namespace

const Setting* Section::find(const std::string& key) const {
  const auto found = std::ranges::find(settings, key, &Setting::key);
  return found == settings.end() ? nullptr : &*found;
}

BatchFile read_batch_file(const io::Text& text) {
  check_key_depth(text);
  try {
    return Reader(text.name).read(toml::parse(text.content));
  } catch (const toml::parse_error& error) {
    const std::string cause = io::printable(error.description());
    const bool is_value = cause.find("key") == std::string::npos &&
                          cause.find("table") == std::string::npos &&
                          cause.find("string") == std::string::npos;
    const bool has_unit = cause.find("expected a comment or whitespace") != std::string::npos;
    throw io::InputError(text.name, line_of(error.source()),
                         "this is not TOML (" + cause + ")" +
                             (is_value || has_unit ? R"(; text needs quotes, as in "10m")" : ""));
  }
}

}  // namespace coppice::batch
