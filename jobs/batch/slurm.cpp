#include "jobs/batch/slurm.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "io/text/words.hpp"
#include "slurm.sbatch.in.hpp"

namespace coppice::batch {
namespace {

bool is_safe(char letter) {
  return io::is_digit(letter) || (io::lower_case(letter) >= 'a' && io::lower_case(letter) <= 'z') ||
         letter == '_' || letter == '-' || letter == '.';
}

/// In whole minutes. A bare number and the forms with days mean what they do to sbatch.
std::int64_t minutes_of(std::string text) {
  const std::string given = text;
  if (io::parse_number(text)) text += "m";
  while (text.find('-') != std::string::npos && std::ranges::count(text, ':') < 2) text += ":00";
  Options parsed;
  try {
    parsed.set({"time", OptionType::duration, OptionRole::sitting, {}}, text);
  } catch (const io::InputError&) {
    parsed = {};
  }
  const double seconds = parsed.number("time").value_or(0);
  if (seconds <= 0 || seconds > 1e9)
    throw io::InputError("--time needs a time such as 30m, 12h, 01:30:00 or 2-00:00:00, not " +
                         io::quote(given));
  return static_cast<std::int64_t>(std::ceil(seconds / 60));
}

/// Seconds for the last save.
std::int64_t margin_of(const Options& options, std::int64_t minutes) {
  const double margin =
      options.number("margin").value_or(std::clamp(6.0 * static_cast<double>(minutes), 20.0, 300.0));
  if (margin < 1 || margin > 65535 || margin >= 60.0 * static_cast<double>(minutes))
    throw io::InputError("--margin must be at least a second, under 18 hours, and shorter than --time");
  return static_cast<std::int64_t>(margin);
}

std::string directives(const Description& description, const Options& options, std::int64_t minutes) {
  std::string lines;
  const auto add = [&](const std::string& option) { lines += "#SBATCH " + option + "\n"; };
  const auto pass_on = [&](const char* ours, const char* theirs) {
    if (const std::optional<std::string> value = options.text(ours)) add(theirs + *value);
  };
  add("--job-name=" + slurm_job_name(description));
  add("--output=" + slurm_job_name(description) + "-%j.log");
  add(fmt::format("--time={}-{:02}:{:02}:00", minutes / 1440, minutes / 60 % 24, minutes % 60));
  if (!options.flag("nodes") && !options.flag("tasks")) add("--nodes=1");
  pass_on("nodes", "--nodes=");
  pass_on("tasks", "--ntasks=");
  if (!options.flag("tasks")) add("--ntasks-per-node=1");
  pass_on("cpus", "--cpus-per-task=");
  if (!options.flag("tasks") && !options.flag("cpus")) add("--exclusive");
  if (const std::optional<double> bytes = options.number("memory"))
    add("--mem=" + io::format_number(std::ceil(*bytes / 0x1p20)) + "M");
  pass_on("partition", "--partition=");
  pass_on("account", "--account=");
  for (const std::string& option : options.texts("sbatch")) add(option);
  return lines + fmt::format("#SBATCH --signal=USR1@{}", margin_of(options, minutes));
}

}  // namespace

const std::vector<OptionSpec>& slurm_options() {
  using enum OptionType;
  constexpr OptionRole sitting = OptionRole::sitting;
  static const std::vector<OptionSpec> table{
      {"nodes", positive_count, sitting, "Default 1"},
      {"time", text, sitting, "Of each try: 30m, 12h, 2-00:00:00; a bare number is minutes"},
      {"partition", text, sitting, "As for sbatch"},
      {"account", text, sitting, "As for sbatch"},
      {"memory", size, sitting, "Per node: 64G"},
      {"tasks", positive_count, sitting, "MPI ranks in all (default: one per node)"},
      {"cpus", positive_count, sitting,
       "Threads per task (default: whole nodes, or one if --tasks is given)"},
      {"margin", duration, sitting, "Time to save before the end (default: a tenth, from 20 s to 5 min)"},
      {"tries", positive_count, sitting, "Give up after so many in a row without progress (default 3)"},
      {"mpi", text, sitting, "The plug-in for srun --mpi (default pmix)"},
      {"sbatch", texts, sitting, "A further option of sbatch, as in --sbatch=--qos=long; repeat it"},
      {"setup", texts, sitting, "A shell command to run first, such as 'module load openmpi'; repeat it"},
  };
  return table;
}

void check_slurm_options(const Options& options) {
  if (const std::optional<std::string> time = options.text("time")) minutes_of(*time);
  for (const std::string name : {"partition", "account", "mpi"}) {
    const std::string word = options.text(name).value_or("");
    if (!std::ranges::all_of(word,
                             [](char letter) { return is_safe(letter) || letter == ',' || letter == '@'; }))
      throw io::InputError("--" + name + " needs a name of letters, digits and _-.,@ only, not " +
                           io::quote(word));
  }
  for (const std::string& option : options.texts("sbatch")) {
    if (!option.starts_with('-') || io::printable(option) != option)
      throw io::InputError("--sbatch needs an option that starts with a dash, not " + io::quote(option));
  }
}

std::string slurm_job_name(const Description& description) {
  std::string name = io::stem_of(description.file.name);
  std::ranges::replace_if(name, [](char letter) { return !is_safe(letter); }, '_');
  return name.empty() || name.starts_with('-') ? "_" + name : name;
}

std::string slurm_script(const Description& description, const Options& given, const std::string& program) {
  std::map<std::string, std::string> values = given.values();
  values.insert(description.slurm.values().begin(), description.slurm.values().end());
  const Options options(values);
  check_slurm_options(options);
  const std::optional<std::string> time = options.text("time");
  if (!time) throw io::InputError("give --time, or time in a [slurm] table: how long each try may take");
  const std::int64_t minutes = minutes_of(*time);

  std::string settings;
  for (const std::string& command : options.texts("setup")) settings += command + "\n";
  const auto path = [](const std::string& file) {
    return io::shell_word(std::filesystem::absolute(file).lexically_normal().string());
  };
  settings += fmt::format("coppice={}\nbatch={}\nrun_file={}\nseconds={}\nmost_futile_tries={}\nmpi={}",
                          path(program), path(description.file.name), path(description.run_file),
                          60 * minutes - margin_of(options, minutes), options.count("tries").value_or(3),
                          options.text("mpi").value_or("pmix"));
  settings += given.flag("deterministic") ? "\noptions=(--deterministic)" : "\noptions=()";
  // The later mark first, so that nothing of the user's is ever taken for one.
  std::string script(embedded::slurm_sbatch_in);
  for (const auto& [mark, text] : {std::pair<std::string, std::string>("@SETTINGS@", settings),
                                   {"@DIRECTIVES@", directives(description, options, minutes)}}) {
    script.replace(script.find(mark), mark.size(), text);
  }
  return script;
}

}  // namespace coppice::batch
