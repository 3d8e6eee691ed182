#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/search/plan.hpp"
#include "io/report/figure.hpp"
#include "io/result/result.hpp"
#include "io/text/text.hpp"
#include "jobs/options.hpp"

namespace coppice {

/// How far an optimisation has come, in the model's own sense.
struct Gauge {
  std::optional<double> objective;
  std::optional<double> bound;
  bool is_interval =
      false;  ///< the job computes a number, and those two are a lower and an upper bound on it

  bool operator==(const Gauge&) const = default;
};

/// The distance between objective and bound, as a share of the objective.
std::optional<double> relative_gap(const Gauge& gauge);

/// One question about one input: a plan for the engine, and the way from its searches to an answer.
/// `open` is the searches that the plan has not yet heard of; there are none when the job is finished.
class Job : public Plan {
 public:
  /// Brings what this call's options add, such as a start, into the searches of a checkpoint.
  virtual void revise(std::vector<SearchState>& /*open*/) const {}
  /// A job whose report needs more of the open tasks than their least bound is shown them as they are saved.
  /// Its searches must all be trees.
  [[nodiscard]] virtual bool surveys() const { return false; }
  virtual void begin_survey() {}
  virtual void survey(const std::vector<Task>& /*tasks*/) {}
  [[nodiscard]] virtual Gauge gauge(std::span<const SearchState> open) const = 0;
  /// `status` and the job's own keys.
  [[nodiscard]] virtual io::Result report(std::span<const SearchState> open) const = 0;
  /// What is wrong with a result, judged by the input alone. It may also throw std::runtime_error to say so.
  [[nodiscard]] virtual std::optional<std::string> check(const io::Result& result) const = 0;

  void show_tasks(ByteView chunk) {
    if (surveys()) survey(unpack_tasks(chunk));
  }
  /// The report, with the keys that every result has.
  [[nodiscard]] io::Result result(const std::string& kind, std::span<const SearchState> open,
                                  std::uint64_t nodes, double seconds) const;
  /// What check() returns or throws.
  [[nodiscard]] std::optional<std::string> fault_in(const io::Result& result) const;
};

/// Puts a question to the user, and waits for a line. None if nobody is at a terminal, the input has ended,
/// or `gives_up` says so.
using Ask = std::function<std::optional<std::string>(const std::string& question,
                                                     const std::function<bool()>& gives_up)>;

struct JobRequest {
  const io::InputFile& input;
  const Options& options;
  io::Warn warn;
  std::function<bool()> interrupted;          ///< by a signal or the time limit
  io::Warn tell = [](const std::string&) {};  ///< news that is no trouble
  double memory = infinity;                   ///< the bytes that all ranks may use together
  /// How many workers the job should keep busy just now. In a batch that changes; 0 asks for one search at a
  /// time.
  std::function<int()> workers = [] { return 1; };
  io::Attachments attachments{};     ///< the input files among the options
  double process_memory = infinity;  ///< of rank 0, which must hold the answer
  Ask ask{};                         ///< empty in a batch

  [[nodiscard]] io::Text text() const { return text_of(input); }
  [[nodiscard]] io::Text text_of(const io::InputFile& file) const {
    return io::decode_text(file, options.text("encoding").value_or(""), warn);
  }
};

/// A command of the program.
struct JobKind {
  std::string name;  ///< one word, or a family and its mode: "schedule tardiness"
  std::string summary;
  std::string input;  ///< what --help calls the input file
  std::string input_help;
  std::vector<OptionSpec> options;  ///< besides common_options()
  void (*add_searches)(Catalog& catalog) = nullptr;
  /// Throws io::InputError if the options are wrong whatever the input is.
  void (*check_options)(const Options& options) = nullptr;
  /// Reads the input, or throws io::InputError.
  std::unique_ptr<Job> (*load)(const JobRequest& request) = nullptr;
  /// Writes the files that the output options name.
  void (*write_files)(const io::Result& result, const Options& options, const io::Warn& warn) = nullptr;
  /// What --csv prints. Without it, or if it has no column, that is one row of the result's single values.
  io::Table (*main_table)(const io::Result& result) = nullptr;
  /// What people are shown, if that is not the result key by key.
  std::string (*summary_of)(const io::Result& result) = nullptr;
  /// The pictures of a result, for the report.
  std::vector<io::Figure> (*draw)(const JobRequest& request, const io::Result& result) = nullptr;
  /// An argument that names no file is itself the input.
  bool takes_text = false;

  /// Its own and the common ones.
  [[nodiscard]] std::vector<OptionSpec> all_options() const;
};

}  // namespace coppice
