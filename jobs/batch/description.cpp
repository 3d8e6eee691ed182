#include "jobs/batch/description.hpp"

#include <glob.h>

#include <filesystem>
#include <set>

#include "io/run_file/files.hpp"
#include "io/text/cells.hpp"
#include "io/text/words.hpp"
#include "jobs/batch/batch_file.hpp"
#include "jobs/batch/slurm.hpp"
#include "jobs/job_list.hpp"

namespace coppice::batch {
namespace {

namespace fs = std::filesystem;
using Specs = std::vector<OptionSpec>;

constexpr double most_jobs = 1e6;

bool is_own_key(const std::string& key) { return key == "name" || key == "kind" || key == "input"; }

bool is_of_whole_call(const std::string& key) {
  return io::is_one_of(key, {"threads", "out", "fresh", "checkpoint-every", "json", "csv", "quiet"});
}

const OptionSpec* find_spec(const Specs& specs, const std::string& name) {
  const auto found = std::ranges::find(specs, name, &OptionSpec::name);
  return found == specs.end() ? nullptr : &*found;
}

Specs options_of_all_jobs() {
  Specs all;
  for (const JobKind& kind : job_kinds()) {
    for (const OptionSpec& spec : kind.all_options()) {
      if (find_spec(all, spec.name) == nullptr) all.push_back(spec);
    }
  }
  return all;
}

std::string nearest_key(const std::string& key, const Specs& specs, std::vector<std::string> names) {
  for (const OptionSpec& spec : specs) names.push_back(spec.name);
  return "unknown key " + io::quote(key) + io::suggest(key, names);
}

io::Varied varied_value(const OptionSpec& spec, const Options& options) {
  using enum OptionType;
  const std::string value = options.text(spec.name).value_or("");
  if (spec.type == flag) return {spec.name, value.empty() ? "false" : "true", io::Varied::Type::flag};
  if (spec.type == text || spec.type == texts || spec.type == input_file || spec.type == output_file)
    return {spec.name, io::replace_all(value, "\n", "; "), io::Varied::Type::text};
  return {spec.name, value, io::Varied::Type::number};
}

/// What stands for {name} in the name of an output file.
std::string file_name_of(std::string name) {
  std::ranges::replace_if(name, [](char letter) { return letter == '/' || letter == ' '; }, '-');
  return name;
}

/// Wrong letters would name wrong files, and no option can tell this file's code page.
io::Text text_of(const io::InputFile& file) {
  return io::decode_text(file, {}, [](const std::string& doubt) {
    throw io::InputError(doubt.substr(0, doubt.rfind(", or give")));
  });
}

class Expander {
 public:
  explicit Expander(Description& description)
      : description_(description), file_(read_batch_file(text_of(description.file))) {}

  void expand(const std::optional<std::string>& out) {
    read_top(out);
    for (const Setting& setting : file_.slurm.settings) {
      const OptionSpec* spec =
          find_spec(slurm_options(),
                    sbatch_spellings.contains(setting.key) ? sbatch_spellings.at(setting.key) : setting.key);
      if (spec == nullptr || setting.is_varied)
        fail(setting.line, nearest_key(setting.key, slurm_options(), {}));
      set(description_.slurm, *spec, setting, setting.values.front());
      at_line(setting.line, [&] { check_slurm_options(description_.slurm); });
    }
    const Specs all = options_of_all_jobs();
    for (const Setting& setting : file_.defaults.settings) {
      if (!is_own_key(setting.key)) check_values(spec_of(setting, all, ""), setting);
    }
    if (file_.jobs.empty())
      throw io::InputError(description_.file.name, "has no job; each starts with [[job]]");
    for (const Section& section : file_.jobs) add_jobs(section);
    check_outputs();
  }

 private:
  /// One [[job]], with the defaults that apply to it.
  struct Group {
    const Section& section;
    const JobKind& kind;
    std::vector<std::pair<const Setting*, OptionSpec>> settings;
  };

  [[noreturn]] void fail(int line, const std::string& cause) const {
    throw io::InputError(description_.file.name, line, cause);
  }

  /// Gives a line to a message about options, and spells them as keys.
  void at_line(int line, const auto& step, const Group* group = nullptr) const {
    try {
      step();
    } catch (const io::InputError& error) {
      const std::string message = error.what();
      for (const auto& [setting, spec] : group != nullptr ? group->settings : decltype(Group::settings)()) {
        if (message.starts_with("--" + spec.name + " ")) line = setting->line;
      }
      const std::size_t value = std::min(message.find('\''), message.size());
      fail(line, io::replace_all(message.substr(0, value), "--", "") + message.substr(value));
    }
  }

  void read_top(const std::optional<std::string>& out) {
    const Specs own{*find_spec(common_options(), "out"), *find_spec(common_options(), "checkpoint-every")};
    Options options;
    for (const Setting& setting : file_.top.settings) {
      if (const OptionSpec* spec = find_spec(own, setting.key)) {
        set(options, *spec, setting, setting.values.front());
      } else if (is_own_key(setting.key) || is_of_whole_call(setting.key) ||
                 find_spec(options_of_all_jobs(), setting.key) != nullptr) {
        fail(setting.line, io::quote(setting.key) + (is_of_whole_call(setting.key)
                                                         ? " is for the command line"
                                                         : " belongs under [defaults] or a [[job]]"));
      } else {
        fail(setting.line, nearest_key(setting.key, own, {}));
      }
    }
    const std::optional<std::string> named = options.text("out");
    description_.run_file =
        out.value_or(named ? description_.path_of(*named) : io::stem_of(description_.file.name) + ".h5");
    description_.checkpoint_every = options.number("checkpoint-every");
  }

  void set(Options& options, const OptionSpec& spec, const Setting& setting, const Value& value) const {
    if (value.is_list && spec.type != OptionType::texts)
      fail(setting.line, spec.name + " takes one value" +
                             (setting.is_varied ? "" : "; for a job with each, write vary." + spec.name));
    if (value.is_flag != (spec.type == OptionType::flag))
      fail(setting.line, spec.name + (value.is_flag ? " needs a value, not true or false"
                                                    : " needs true or false, without quotes"));
    for (const std::string& text : value.texts) {
      if (!value.is_flag || text == "true") at_line(setting.line, [&] { options.set(spec, text); });
    }
  }

  void check_values(const OptionSpec& spec, const Setting& setting) const {
    for (Options unused; const Value& value : setting.values) set(unused, spec, setting, value);
  }

  [[nodiscard]] const OptionSpec& spec_of(const Setting& setting, const Specs& specs,
                                          const std::string& kind) const {
    const OptionSpec* spec = find_spec(specs, setting.key);
    if (spec != nullptr && is_of_whole_call(setting.key)) {
      const bool has_key = setting.key == "out" || setting.key == "checkpoint-every";
      fail(setting.line, io::quote(setting.key) + " holds for all jobs together; give it " +
                             (has_key ? "at the top of the file" : "on the command line"));
    }
    if (spec != nullptr) return *spec;
    if (find_spec(options_of_all_jobs(), setting.key) != nullptr)
      fail(setting.line, io::quote(setting.key) + " is not an option of " + kind);
    fail(setting.line, nearest_key(setting.key, specs, {"name", "kind", "input"}));
  }

  [[nodiscard]] const Setting* own_setting(const Section& section, const std::string& key) const {
    const Setting* setting = section.find(key) != nullptr ? section.find(key) : file_.defaults.find(key);
    if (setting != nullptr && key != "input" && (setting->is_varied || setting->values.front().is_list))
      fail(setting->line, key + " takes one value");
    return setting;
  }

  /// A key that is missing is most often a misspelt one, which is the better thing to report.
  [[nodiscard]] const Setting& needed_setting(const Section& section, const std::string& key) const {
    if (const Setting* setting = own_setting(section, key)) return *setting;
    const Specs all = options_of_all_jobs();
    for (const Setting& setting : section.settings) {
      if (!is_own_key(setting.key)) std::ignore = spec_of(setting, all, "");
    }
    fail(section.line, "this job has no " + key);
  }

  [[nodiscard]] Group group_of(const Section& section) const {
    const Setting& named = needed_setting(section, "kind");
    const std::string& name = named.values.front().texts.front();
    const JobKind* kind = find_job_kind(io::folded(name));
    if (kind == nullptr) {
      std::vector<std::string> names;
      for (const JobKind& known : job_kinds()) names.push_back(known.name);
      std::string nearest = io::suggest(name, names);
      const auto mode = std::ranges::find_if(
          names, [&](const std::string& known) { return known.starts_with(name + " "); });
      if (mode != names.end()) nearest = "; add its mode, as in " + io::quote(*mode);
      fail(named.line, "unknown kind " + io::quote(name) +
                           (nearest.empty() ? "; coppice --help lists the jobs" : nearest));
    }
    Group group{section, *kind, {}};
    const Specs specs = kind->all_options();
    for (const Setting& setting : file_.defaults.settings) {
      const OptionSpec* spec = find_spec(specs, setting.key);
      if (spec != nullptr && section.find(setting.key) == nullptr)
        group.settings.emplace_back(&setting, *spec);
    }
    for (const Setting& setting : section.settings) {
      if (!is_own_key(setting.key)) group.settings.emplace_back(&setting, spec_of(setting, specs, name));
    }
    return group;
  }

  /// A pattern leaves out folders, the batch file and the run's own files.
  [[nodiscard]] std::vector<std::string> matches(const std::string& pattern, int line) const {
    std::string folder = description_.path_of(pattern);
    folder.resize(folder.size() - pattern.size());
    std::string escaped;
    for (const char letter : folder)
      escaped += letter == '/' ? std::string(1, '/') : std::string{'\\', letter};
    glob_t found{};
    glob((escaped + pattern).c_str(), GLOB_MARK | GLOB_BRACE, nullptr, &found);
    const std::vector<std::string> paths(found.gl_pathv, found.gl_pathv + found.gl_pathc);
    globfree(&found);
    const auto plain = [](const std::string& path) { return fs::absolute(path).lexically_normal().string(); };
    const std::string run_file = plain(description_.run_file);
    const std::string batch_file = plain(description_.file.name);
    std::vector<std::string> names;
    for (const std::string& path : paths) {
      const std::string whole = plain(path);
      if (!path.ends_with('/') && whole != batch_file && !(whole + ".").starts_with(run_file + "."))
        names.push_back(path.substr(folder.size()));
    }
    if (names.empty())
      fail(line, "no file matches " + io::quote(pattern) + (folder.empty() ? "" : " in " + folder));
    return names;
  }

  /// Each with the name of its job.
  [[nodiscard]] std::vector<std::pair<std::string, std::string>> inputs_of(const Section& section) const {
    const Setting& setting = needed_setting(section, "input");
    bool are_several = setting.is_varied || setting.values.front().is_list;
    std::vector<std::pair<std::string, std::string>> inputs;
    for (const Value& value : setting.values) {
      for (const std::string& text : value.texts) {
        if (text.empty() || value.is_flag) fail(setting.line, "input needs the name of a file");
        std::error_code ignored;
        const bool is_pattern = text.find_first_of("*?[{") != std::string::npos &&
                                !fs::exists(description_.path_of(text), ignored);
        are_several |= is_pattern;
        for (const std::string& file : is_pattern ? matches(text, setting.line) : std::vector{text})
          inputs.emplace_back(file, io::printable(io::stem_of(file)));
      }
    }
    if (inputs.empty()) fail(setting.line, "input needs the name of a file");
    const Setting* named = own_setting(section, "name");
    const std::string given = named != nullptr ? named->values.front().texts.front() : "";
    for (auto& [file, name] : inputs) {
      if (!given.empty()) name = are_several ? std::string(given).append("/").append(name) : given;
    }
    return inputs;
  }

  /// An order without an input for each combination of the varied values. The last varies fastest.
  [[nodiscard]] std::vector<io::JobOrder> combinations(const Group& group, std::size_t count) const {
    std::vector<io::JobOrder> orders;
    for (std::size_t number = 0; number < count; ++number) {
      io::JobOrder order{{}, group.kind.name, {}, {}, {}};
      Options options;
      for (std::size_t stride = count; const auto& [setting, spec] : group.settings) {
        stride /= setting->values.size();
        const Value& value = setting->values[number / stride % setting->values.size()];
        set(options, spec, *setting, value);
        if (!setting->is_varied) continue;
        order.varied.push_back(varied_value(spec, options));
        order.name +=
            " " + spec.name + "=" + (value.is_list ? order.varied.back().value : value.texts.front());
      }
      if (group.kind.check_options != nullptr)
        at_line(group.section.line, [&] { group.kind.check_options(options); }, &group);
      order.options = options.values();
      orders.push_back(std::move(order));
    }
    return orders;
  }

  void add_jobs(const Section& section) {
    const Group group = group_of(section);
    const auto inputs = inputs_of(section);
    double count = 1;
    for (const auto& [setting, spec] : group.settings) count *= static_cast<double>(setting->values.size());
    if (count * static_cast<double>(inputs.size()) + static_cast<double>(description_.jobs.size()) >
        most_jobs)
      fail(section.line, "this makes more than the million jobs that a batch can have");
    const std::vector<io::JobOrder> orders = combinations(group, static_cast<std::size_t>(count));
    for (const auto& [input, name] : inputs) {
      for (io::JobOrder order : orders) {
        order.input = input;
        order.name = distinct(name + order.name);
        note_files(group, order);
        description_.jobs.push_back(std::move(order));
      }
    }
  }

  std::string distinct(const std::string& name) {
    const int uses = ++uses_[name];
    return uses == 1 ? name : distinct(name + " (" + std::to_string(uses) + ")");
  }

  void note_files(const Group& group, io::JobOrder& order) {
    description_.inputs.insert(order.input);
    for (const auto& [setting, spec] : group.settings) {
      if (spec.type == OptionType::input_file) description_.inputs.insert(order.options.at(spec.name));
      if (spec.type != OptionType::output_file) continue;
      std::string& name = order.options.at(spec.name);
      name = io::replace_all(name, "{name}", file_name_of(order.name));
      outputs_.emplace_back(description_.path_of(name), setting->line);
    }
  }

  void check_outputs() const {
    const auto plain = [](const std::string& path) {
      std::error_code ignored;
      return fs::weakly_canonical(fs::absolute(path), ignored);
    };
    std::set<fs::path> needed{plain(description_.file.name)};
    for (const std::string& input : description_.inputs) needed.insert(plain(description_.path_of(input)));
    if (!needed.insert(plain(description_.run_file)).second)
      throw io::InputError(description_.run_file,
                           "the run file would overwrite a file that this batch needs");
    std::set<fs::path> written;
    for (const auto& [path, line] : outputs_) {
      const fs::path place = plain(path);
      if (needed.contains(place))
        fail(line, io::quote(path) + " would overwrite a file that this batch needs");
      if (!written.insert(place).second)
        fail(line, "several jobs would write " + io::quote(path) + "; put {name} into it");
      at_line(line, [&file = path] { io::check_writable(file); });
    }
  }

  Description& description_;
  const BatchFile file_;
  std::map<std::string, int> uses_;
  std::vector<std::pair<std::string, int>> outputs_;  ///< with their lines
};

}  // namespace

std::string Description::path_of(const std::string& name) const {
  return (fs::path(file.name).parent_path() / name).string();
}

bool name_missing_files(const Description& description, const io::Warn& warn) {
  bool is_any_missing = false;
  for (const std::string& name : description.inputs) {
    if (std::error_code ignored; fs::exists(description.path_of(name), ignored)) continue;
    warn(description.path_of(name) + ": there is no such file");
    is_any_missing = true;
  }
  return is_any_missing;
}

Description describe(const std::string& path, const std::optional<std::string>& out) {
  Description description{io::read_file(path), {}, {}, {}, {}, {}};
  Expander(description).expand(out);
  return description;
}

}  // namespace coppice::batch
