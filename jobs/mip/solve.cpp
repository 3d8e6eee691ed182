#include "jobs/mip/solve.hpp"

#include "io/model/solution_file.hpp"
#include "io/run_file/files.hpp"
#include "jobs/mip/answer.hpp"
#include "jobs/mip/checker.hpp"
#include "jobs/mip/model_io.hpp"
#include "jobs/mip/solutions.hpp"
#include "jobs/mip/solver.hpp"

namespace coppice::mip {
namespace {

class Solve final : public Job {
 public:
  explicit Solve(const JobRequest& request)
      : model_(load_model(request)),
        gap_(request.options.number("gap").value_or(0)),
        seed_(request.options.count("seed").value_or(0)) {
    if (request.attachments.contains("start")) read_start(request.attachments.at("start"), request);
  }

  std::vector<SearchStart> begin() override { return {Solver::begin({model_, gap_, seed_}, start_)}; }

  std::vector<SearchStart> hear(const SearchState& finished) override {
    std::optional<SearchStart> next = solver_.hear(finished);
    return next ? std::vector{std::move(*next)} : std::vector<SearchStart>();
  }

  [[nodiscard]] Bytes save() const override { return encode(solver_); }
  void restore(ByteView saved) override { decode_into(saved, solver_); }

  void revise(std::vector<SearchState>& open) const override {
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
    return report_solve(model_, standing(open), open.empty());
  }

  [[nodiscard]] std::optional<std::string> check(const io::Result& result) const override {
    return check_solve(model_, gap_, result);
  }

 private:
  [[nodiscard]] Solver::Standing standing(std::span<const SearchState> open) const {
    return solver_.standing(open.empty() ? nullptr : &open.front());
  }

  /// A start may give just the integers; an LP then finds the rest.
  void read_start(const io::InputFile& file, const JobRequest& request) {
    const std::vector<double> point = io::read_solution(io::decode_text(file), model_.column_names);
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
  Knowledge start_;
  Solver solver_;
};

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
      .input_help = "An MPS or CPLEX LP file, plain or gzip",
      .options = {{"gap", OptionType::fraction, OptionRole::defines_run,
                   "Finish when the bound is this close to the objective: 0.01 or 1% (default 0)", "0"},
                  {"start", OptionType::input_file, OptionRole::sitting,
                   "A solution to start from, in MIPLIB's .sol format"},
                  {"solution", OptionType::output_file, OptionRole::output,
                   "Write the best solution in MIPLIB's .sol format"}},
      .add_searches = Solver::add_searches,
      .check_options = check_model_options,
      .load = [](const JobRequest& request) -> std::unique_ptr<Job> {
        return std::make_unique<Solve>(request);
      },
      .write_files = write_solution,
  };
}

}  // namespace coppice::mip
