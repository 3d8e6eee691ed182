#include "jobs/mip/solve.hpp"

#include <cmath>

#include "io/model/solution_file.hpp"
#include "io/run_file/files.hpp"
#include "jobs/mip/answer.hpp"
#include "jobs/mip/checker.hpp"
#include "jobs/mip/listing/lister.hpp"
#include "jobs/mip/model_io.hpp"
#include "jobs/mip/solutions.hpp"
#include "jobs/mip/solver.hpp"

namespace coppice::mip {
namespace {

Switches switches_of(const Options& options) {
  Switches switches(options.texts("with"), options.texts("without"));
  switches.is_timed = options.flag("statistics");
  return switches;
}

void check_options(const Options& options) {
  switches_of(options);
  check_model_options(options);
  if (options.flag("all-optima") && options.flag("best"))
    throw io::InputError("give --all-optima or --best, not both");
  if ((options.flag("all-optima") || options.flag("best")) && options.number("gap") > 0)
    throw io::InputError("--all-optima and --best are exact, and take no --gap");
}

/// A list of solutions is made after the solve, when the optimum is known.
class Solve final : public Job {
 public:
  explicit Solve(const JobRequest& request)
      : model_(load_model(request)),
        gap_(request.options.number("gap").value_or(0)),
        seed_(request.options.count("seed").value_or(0)),
        switches_(switches_of(request.options)),
        most_listed_(request.options.count("best").value_or(0)),
        memory_(request.process_memory) {
    if (most_listed_ > 0 || request.options.flag("all-optima"))
      lister_.emplace(model_, most_listed_, seed_, switches_);
    if (request.attachments.contains("start")) read_start(request.attachments.at("start"), request);
  }

  std::vector<SearchStart> begin() override {
    return {Solver::begin({model_, gap_, seed_, switches_}, start_)};
  }

  std::vector<SearchStart> hear(const SearchState& finished) override {
    std::optional<SearchStart> next;
    if (finished.tag != waiting_tag)
      next = lister_ && is_listing() ? lister_->hear(finished) : solver_.hear(finished);
    if (!next && lister_ && !is_listing()) {
      Solver::Standing solved = solver_.standing(nullptr);
      if (!solved.is_unsolved && std::isfinite(solved.knowledge.cost))
        next = lister_->begin(std::move(solved.knowledge));
    }
    needs_more_memory_ = !next && lister_ && lister_->report_bytes() > memory_;
    if (needs_more_memory_) {
      next = Solver::begin({}, {});
      next->tag = waiting_tag;
      next->roots.clear();
    }
    return next ? std::vector{std::move(*next)} : std::vector<SearchStart>();
  }

  [[nodiscard]] std::optional<Ending> obstacle() const override {
    return needs_more_memory_ ? std::optional(Ending::memory_limit) : std::nullopt;
  }

  [[nodiscard]] Bytes save() const override { return lister_ ? encode(solver_, *lister_) : encode(solver_); }
  void restore(ByteView saved) override {
    lister_ ? Decoder{saved}(solver_, *lister_) : decode_into(saved, solver_);
  }

  void revise(std::vector<SearchState>& open) const override {
    if (is_listing()) return;
    for (SearchState& search : open) {
      auto knowledge = decode<Knowledge>(search.findings.shared);
      knowledge.merge(start_);
      search.findings.shared = encode(knowledge);
    }
  }

  [[nodiscard]] Gauge gauge(std::span<const SearchState> open) const override {
    return gauge_of(model_, standing(open));
  }

  [[nodiscard]] io::Result report(std::span<const SearchState> open) const override {
    const Solver::Standing now = standing(open);
    io::Result result = report_solve(model_, now, open.empty());
    if (switches_.is_timed) result.set("plugins", plugin_table(switches_, now.statistics));
    if (lister_) lister_->report(open.empty() ? nullptr : &open.front(), result);
    return result;
  }

  [[nodiscard]] std::optional<std::string> check(const io::Result& result) const override {
    const std::optional<std::string> fault = check_solve(model_, gap_, result);
    return fault || !lister_ ? fault : check_list(model_, most_listed_, result);
  }

 private:
  /// Of the empty search that keeps a run open until it has the memory to show its list.
  static constexpr std::uint64_t waiting_tag = 1;

  [[nodiscard]] bool is_listing() const { return lister_ && lister_->has_begun(); }

  [[nodiscard]] Solver::Standing standing(std::span<const SearchState> open) const {
    return solver_.standing(open.empty() || is_listing() ? nullptr : &open.front());
  }

  /// A start may give just the integers; an LP then finds the rest.
  void read_start(const io::InputFile& file, const JobRequest& request) {
    const std::vector<double> point = io::read_solution(request.text_of(file), model_.column_names);
    std::optional<Solution> solution = certify(model_, point);
    if (!solution) solution = complete(model_, point, request.interrupted).best;
    if (solution) {
      start_ = {solution->cost, std::move(solution->values), -infinity, {}};
    } else {
      request.warn(file.name + ": the start is ignored, because " +
                   find_violation(model_, point).value_or("it is infeasible"));
    }
  }

  LinearModel model_;
  double gap_;
  std::uint64_t seed_;
  Switches switches_;
  std::uint64_t most_listed_;
  double memory_;
  bool needs_more_memory_ = false;
  Knowledge start_;
  Solver solver_;
  std::optional<Lister> lister_;
};

std::string summarise(const io::Result& result) {
  io::Table list = list_table(result);
  if (list.columns.empty()) return io::to_summary(result, all_plugins().size());
  io::Result shown = result.without_lists();
  if (list.rows() > 0) shown.set("solutions", std::move(list));
  return io::to_summary(shown);
}

void write_solution(const io::Result& result, const Options& options, const io::Warn& warn) {
  const std::optional<std::string> path = options.text("solution");
  if (!path) return;
  const auto* solution = result.find<io::NamedValues>("solution");
  const auto* objective = result.find<double>("objective");
  if (solution != nullptr && objective != nullptr) {
    io::write_file(*path, io::solution_text(*objective, *solution));
  } else if (result.status() == "infeasible") {
    io::write_file(*path, io::infeasible_solution_text);
  } else {
    warn(*path + " is not written: there is no best solution");
  }
}

}  // namespace

JobKind solve_job() {
  return {
      .name = "solve",
      .summary = "Solve a mixed-integer linear program",
      .input = "MODEL",
      .input_help = "An MPS, CPLEX LP or OR-Library file, plain or gzip",
      .options = {{"gap", OptionType::fraction, OptionRole::defines_run,
                   "Finish when the bound is this close to the objective: 0.01 or 1% (default 0)", "0"},
                  {"all-optima", OptionType::flag, OptionRole::defines_run,
                   "List every optimum that differs in its integers"},
                  {"best", OptionType::positive_count, OptionRole::defines_run,
                   "List that many best solutions, likewise"},
                  {"with", OptionType::texts, OptionRole::recorded,
                   "Switch plug-ins on: names such as odd-holes, kinds such as separators, or all"},
                  {"without", OptionType::texts, OptionRole::recorded, "Switch plug-ins off, before --with"},
                  {"statistics", OptionType::flag, OptionRole::recorded,
                   "Show each plug-in's calls, finds and seconds"},
                  {"start", OptionType::input_file, OptionRole::sitting,
                   "A solution to start from, in MIPLIB's .sol format"},
                  {"solution", OptionType::output_file, OptionRole::output,
                   "Write the best solution in MIPLIB's .sol format"}},
      .add_searches =
          [](Catalog& catalog) {
            Solver::add_searches(catalog);
            Lister::add_searches(catalog);
          },
      .check_options = check_options,
      .load = [](const JobRequest& request) -> std::unique_ptr<Job> {
        return std::make_unique<Solve>(request);
      },
      .write_files = write_solution,
      .main_table = list_table,
      .summary_of = summarise,
  };
}

}  // namespace coppice::mip
