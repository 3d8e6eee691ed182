#include "jobs/location/locate.hpp"

#include <numeric>

#include "jobs/location/answer.hpp"
#include "jobs/location/benders.hpp"
#include "jobs/location/checker.hpp"
#include "jobs/location/dantzig_wolfe.hpp"
#include "jobs/location/opening.hpp"
#include "jobs/location/search.hpp"
#include "jobs/optimum/settings.hpp"
#include "jobs/optimum/staged_job.hpp"

namespace coppice::location {
namespace {

const std::vector<std::string> methods{"auto", "volume", "ascent", "benders", "heuristic", "dantzig-wolfe"};
const std::vector<std::string> rules{"first", "slack"};

/// Volume steps never quite reach the LP's bound. That matters if the gap is spread over many open sites, or
/// is so small that the LP may close it. A cut has about as many terms as there are sites for each open one.
bool suits_benders(const Instance& instance, const Branch& root, const Best& best) {
  const auto open = static_cast<double>(best.choice.size());
  const bool has_small_gap =
      best.cost - root.bound < 0.002 * std::reduce(root.prices.begin(), root.prices.end());
  return open > 40 || (has_small_gap && 1.0 * instance.customers * instance.sites < 2e5 * open);
}

class Locate final : public StagedJob {
 public:
  explicit Locate(const JobRequest& request)
      : question_(read_question(request)),
        wanted_(methods[choice_of(request.options, "method", methods)]),
        rule_(choice_of(request.options, "branching", rules) == 0 ? Rule::first : Rule::slack) {}

  [[nodiscard]] std::optional<std::string> check(const io::Result& result) const override {
    return find_fault(question_, result);
  }

 private:
  Stage first_stage() override {
    const bool has_steps = wanted_ != "heuristic" && wanted_ != "ascent";
    return {wanted_ == "auto" ? "volume" : wanted_, false,
            start_tree(Opening{{question_.instance}, has_steps}, {})};
  }

  std::optional<Stage> next_stage(const SearchState& finished) override {
    if (wanted_ == "heuristic" || finished.spec->kind != Opening::kind) return {};
    const SiteProblem problem{question_.instance};
    const Branch root = decode<Opening::Result>(finished.findings.result).root;
    if (wanted_ == "dantzig-wolfe")
      return Stage{wanted_, false, start_tree(DantzigWolfe{problem}, {root.prices}, -infinity, best())};
    if (wanted_ == "benders" || (wanted_ == "auto" && suits_benders(question_.instance, root, best())))
      return Stage{"benders", true, start_tree(Benders{problem}, {root}, root.bound, best())};
    return Stage{
        method(), true,
        start_tree(Search{problem, wanted_ == "ascent" ? rule_ : Rule::share}, root, root.bound, best())};
  }

  [[nodiscard]] const Resolution& resolution() const override { return question_.instance.resolution; }

  void complete(Best& best) const override { open_all_medians(question_, best); }

  void describe(const Best& best, io::Result& result) const override {
    describe_sites(question_, best.choice, result);
    if (wanted_ != "heuristic" || first_result().empty()) return;
    if (const Greedy greedy = decode<Opening::Result>(first_result()).greedy; !greedy.open.empty())
      describe_greedy(question_, greedy, result);
  }

  Question question_;
  std::string wanted_;
  Rule rule_;
};

void check_options(const Options& options) {
  choice_of(options, "method", methods);
  choice_of(options, "branching", rules);
  if (options.flag("medians") && (options.flag("max-sites") || options.flag("opening-cost")))
    throw io::InputError(
        "--medians opens that many sites at no cost, so it takes no --max-sites or --opening-cost");
  if (std::abs(options.number("opening-cost").value_or(0)) > 1e15)
    throw io::InputError("--opening-cost may be at most 1e15");
}

}  // namespace

JobKind locate_job() {
  using enum OptionType;
  using enum OptionRole;
  return {
      .name = "locate",
      .summary = "Choose the sites that serve all customers most cheaply",
      .input = "FILE",
      .input_help = "OR-Library, UflLib, or CSV with coordinates or costs",
      .options =
          {{"max-sites", positive_count, defines_run, "Open at most this many sites"},
           {"medians", positive_count, defines_run, "The p-median problem: open this many sites, at no cost"},
           {"opening-cost", number, defines_run, "The same for every site, in place of the file's"},
           {"method", text, defines_run,
            "auto (default), volume, ascent, benders; or for a solution and a bound, heuristic or "
            "dantzig-wolfe",
            "auto"},
           {"branching", text, defines_run,
            "Of the ascent method: on the first exhausted site (first, the default) or on the most slack",
            "first"}},
      .add_searches =
          [](Catalog& catalog) {
            add_tree<Opening>(catalog);
            add_tree<Search>(catalog);
            add_tree<Benders>(catalog);
            add_tree<DantzigWolfe>(catalog);
          },
      .check_options = check_options,
      .load = [](const JobRequest& request) -> std::unique_ptr<Job> {
        return std::make_unique<Locate>(request);
      },
      .main_table = [](const io::Result& result) { return table_or_none(result, "assignments"); },
      .draw = [](const JobRequest& request,
                 const io::Result& result) { return draw(read_question(request), result); },
  };
}

}  // namespace coppice::location
