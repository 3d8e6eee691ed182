#include "jobs/sensitivity/sensitivity.hpp"

#include <algorithm>
#include <cmath>

#include "engine/search/subplans.hpp"
#include "jobs/mip/answer.hpp"
#include "jobs/mip/model_io.hpp"
#include "jobs/sensitivity/checker.hpp"
#include "jobs/sensitivity/inquiry.hpp"
#include "jobs/sensitivity/ranges.hpp"
#include "jobs/sensitivity/screen.hpp"
#include "jobs/sensitivity/selection.hpp"
#include "jobs/sensitivity/views.hpp"

namespace coppice::sensitivity {
namespace {

constexpr int default_order = 4096;
constexpr std::uint64_t largest_order = 1'000'000;

/// The plan: a solve, the screen, and then solves side by side for the questions that the screen left open.
class Sensitivity final : public Job {
 public:
  explicit Sensitivity(const JobRequest& request)
      : model_(mip::load_model(request)),
        selection_(model_, request.options),
        most_order_(static_cast<int>(
            std::min(request.options.count("max-group").value_or(default_order), largest_order))),
        workers_(request.workers),
        seed_(request.options.count("seed").value_or(0)) {}

  std::vector<SearchStart> begin() override { return {mip::Solver::begin({model_, 0, seed_}, {})}; }

  std::vector<SearchStart> hear(const SearchState& finished) override {
    std::vector<SearchStart> starts;
    if (!optimum_) {
      if (std::optional<SearchStart> next = state_.solver.hear(finished)) return {std::move(*next)};
      const mip::Solver::Standing solved = state_.solver.standing(nullptr);
      if (solved.is_unsolved || std::isinf(solved.knowledge.cost)) return {};
      return {begin_screen(optimum_.emplace(model_, solved.knowledge.solution))};
    }
    const Optimum& optimum = *optimum_;
    if (finished.spec->kind == Screen::kind) {
      auto screened = decode<Screen::Result>(finished.findings.result);
      for (std::size_t at = 0; at < screened.safe.size(); ++at) state_.questions[at].safe = screened.safe[at];
      state_.dual = std::move(screened.dual);
    } else if (const std::optional<Inquiry> ended = state_.inquiries.hear(finished, starts)) {
      ended->conclude(optimum, state_.questions);
      ask(optimum, ended->asked(), starts);
    }
    // Costs and sides come before the entries, which their rivals often settle.
    for (const int count = count_of(state_.questions);
         state_.turn < 2 * count && state_.inquiries.has_room(workers_()); ++state_.turn) {
      const int next = state_.turn % count;
      if (state_.questions[next].datum.is_entry() == (state_.turn >= count)) ask(optimum, next, starts);
    }
    return starts;
  }

  [[nodiscard]] Bytes save() const override { return encode(state_); }

  void restore(ByteView saved) override {
    decode_into(saved, state_);
    if (state_.has_optimum) optimum_.emplace(model_, state_.solver.standing(nullptr).knowledge.solution);
  }

  [[nodiscard]] Gauge gauge(std::span<const SearchState> open) const override {
    return mip::gauge_of(model_, standing(open));
  }

  [[nodiscard]] io::Result report(std::span<const SearchState> open) const override {
    io::Result result = mip::report_solve(model_, standing(open), open.empty());
    if (!optimum_) {
      for (const char* key : {"costs", "flips", "rows", "entries"}) result.set(key, io::Null());
      return result;
    }
    std::vector<Question> questions = state_.questions;
    if (!open.empty() && open.front().spec->kind != Screen::kind) {
      state_.inquiries.for_each(open, [&](const Inquiry& inquiry, const SearchState& search) {
        inquiry.conclude(*optimum_, questions, &search);
      });
    }
    report_ranges(*optimum_, selection_.data, questions, result);
    report_dual(*optimum_, state_.dual, result);
    if (std::ranges::count(questions, Question::State::unproved, &Question::state) > 0)
      result.set("note", std::string("some ranges are only inner ones: ") + mip::unsolved_note);
    return result;
  }

  [[nodiscard]] std::optional<std::string> check(const io::Result& result) const override {
    if (std::optional<std::string> fault = mip::check_solve(model_, 0, result)) return fault;
    if (const auto* solution = result.find<io::NamedValues>("solution")) {
      check_ranges(model_, mip::NameIndex(model_.column_names).point_of(*solution), result);
      check_certificate(model_, result);
    }
    return {};
  }

 private:
  struct State {
    mip::Solver solver;
    bool has_optimum = false;
    Dual dual;
    std::vector<Question> questions;  ///< by datum
    int turn = 0;                     ///< it runs through the questions twice
    Subplans<Inquiry> inquiries;

    static auto fields(auto& self) {
      return std::tie(self.solver, self.has_optimum, self.dual, self.questions, self.turn, self.inquiries);
    }
  };

  SearchStart begin_screen(const Optimum& optimum) {
    state_.has_optimum = true;
    for (const Datum& datum : selection_.data)
      std::ranges::move(optimum.questions_about(datum), std::back_inserter(state_.questions));
    return start_tree(Screen{model_, optimum.point(), state_.questions, most_order_}, {});
  }

  void ask(const Optimum& optimum, int question, std::vector<SearchStart>& starts) {
    if (!needs_inquiry(optimum, state_.questions[question]) ||
        !selection_.wants_exact(state_.questions[question].datum))
      return;
    Inquiry inquiry;
    SearchStart first = inquiry.begin(optimum, state_.questions, question, seed_);
    starts.push_back(state_.inquiries.add(std::move(inquiry), std::move(first)));
  }

  [[nodiscard]] mip::Solver::Standing standing(std::span<const SearchState> open) const {
    return state_.solver.standing(optimum_ || open.empty() ? nullptr : &open.front());
  }

  LinearModel model_;
  Selection selection_;
  int most_order_;
  std::function<int()> workers_;
  std::uint64_t seed_;
  State state_;
  std::optional<Optimum> optimum_;
};

}  // namespace

JobKind sensitivity_job() {
  return {
      .name = "sensitivity",
      .summary = "Find how far each number can move before the optimum changes",
      .input = "MODEL",
      .input_help = "An MPS, CPLEX LP or OR-Library file, plain or gzip",
      .options = {{"columns", OptionType::texts, OptionRole::defines_run,
                   "Only these columns: names or patterns with * and ?, with commas between"},
                  {"rows", OptionType::texts, OptionRole::defines_run, "Only these rows, likewise"},
                  {"exact", OptionType::text, OptionRole::defines_run,
                   "What to re-solve for: all (default), none, or some of costs,rows,entries. The rest gets "
                   "inner ranges",
                   "all"},
                  {"max-group", OptionType::positive_count, OptionRole::defines_run,
                   "The largest order of the dual's group (default 4096)", std::to_string(default_order)}},
      .add_searches =
          [](Catalog& catalog) {
            mip::Solver::add_searches(catalog);
            add_tree<Screen>(catalog);
          },
      .check_options = check_options,
      .load = [](const JobRequest& request) -> std::unique_ptr<Job> {
        return std::make_unique<Sensitivity>(request);
      },
      .main_table = all_ranges,
      .summary_of = summarise,
  };
}

}  // namespace coppice::sensitivity
