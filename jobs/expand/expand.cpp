#include "jobs/expand/expand.hpp"

#include "jobs/expand/answer.hpp"
#include "jobs/expand/checker.hpp"
#include "jobs/expand/climb.hpp"
#include "jobs/expand/search.hpp"
#include "jobs/optimum/settings.hpp"
#include "jobs/optimum/staged_job.hpp"

namespace coppice::expand {
namespace {

const std::vector<std::string> methods{"tandem", "heuristic"};

class Expand final : public StagedJob {
 public:
  explicit Expand(const JobRequest& request)
      : question_(read_question(request)),
        wanted_(methods[choice_of(request.options, "method", methods)]),
        seed_(request.options.count("seed").value_or(0)) {}

  [[nodiscard]] std::optional<std::string> check(const io::Result& result) const override {
    return find_fault(question_, result);
  }

 private:
  Stage first_stage() override { return {wanted_, false, start_opening(question_.instance)}; }

  std::optional<Stage> next_stage(const SearchState& finished) override {
    const DesignProblem problem{question_.instance};
    const auto opening = decode<Opening::Result>(first_result());
    const bool is_heuristic = wanted_ == "heuristic";
    if (finished.spec->kind == Opening::kind)
      return Stage{wanted_, false, start_climb({problem, opening, is_heuristic}, best(), seed_)};
    if (is_heuristic) return {};
    return Stage{wanted_, true, start_tree(Search{problem}, {opening.root}, opening.root.bound, best())};
  }

  [[nodiscard]] const Resolution& resolution() const override { return question_.instance.resolution; }

  void describe(const Best& best, io::Result& result) const override {
    describe_design(question_, best, result);
  }

  Question question_;
  std::string wanted_;
  std::uint64_t seed_;
};

void check_options(const Options& options) {
  choice_of(options, "format", {"csv"});
  choice_of(options, "method", methods);
  const double budget = options.number("budget").value_or(0);
  if (budget < 0 || budget > 1e18) throw io::InputError("--budget must be from 0 to 1e18");
}

}  // namespace

JobKind expand_job() {
  using enum OptionType;
  using enum OptionRole;
  return {
      .name = "expand",
      .summary = "Choose the links to build, within a budget, for the cheapest flow",
      .input = "FILE",
      .input_help = "CSV with the columns from, to, cost, capacity, price and demand",
      .options = {{"budget", number, defines_run, "What the new links may cost together"},
                  {"demands", input_file, defines_run, "A CSV file with the columns from, to and demand"},
                  {"undirected", flag, defines_run, "Links work both ways, which share the capacity"},
                  {"method", text, defines_run, "tandem (default); or for a design and a bound, heuristic",
                   "tandem"}},
      .add_searches =
          [](Catalog& catalog) {
            add_tree<Opening>(catalog);
            add_tree<Climb>(catalog);
            add_tree<Search>(catalog);
          },
      .check_options = check_options,
      .load = [](const JobRequest& request) -> std::unique_ptr<Job> {
        return std::make_unique<Expand>(request);
      },
      .main_table = [](const io::Result& result) { return table_or_none(result, "loads"); },
      .draw = [](const JobRequest& request,
                 const io::Result& result) { return draw(read_question(request), result); },
  };
}

}  // namespace coppice::expand
