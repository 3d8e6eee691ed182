#include "jobs/cutstock/cutstock.hpp"

#include <cmath>

#include "io/text/words.hpp"
#include "jobs/cutstock/answer.hpp"
#include "jobs/cutstock/arc_flow.hpp"
#include "jobs/cutstock/checker.hpp"
#include "jobs/cutstock/dive.hpp"
#include "jobs/cutstock/greedy.hpp"
#include "jobs/mip/query.hpp"
#include "jobs/optimum/labels.hpp"
#include "jobs/optimum/settings.hpp"

namespace coppice::cutstock {
namespace {

const std::vector<std::string> methods{"auto", "patterns", "arc-flow"};

/// Beyond this, the tolerances of the MIP solver could hide a bar.
constexpr Whole most_flow_bars = 10'000'000;

class CutStock final : public Job {
 public:
  explicit CutStock(const JobRequest& request)
      : question_(read_question(request)), seed_(request.options.count("seed").value_or(0)) {
    if (question_.oversized() != nullptr) return;
    translation_ = Translation(question_);
    known_ = Known(completed_greedily(stock(), {}));
    known_.merge(Known(threshold_prices(stock()), stock()));
    if (request.options.text("method") != "arc-flow") return;
    graph_ = ArcFlow::of(stock());
    if (!graph_ || known_.bars > most_flow_bars)
      throw io::InputError(
          request.input.name,
          std::string(graph_ ? "needs more than 10 million bars" : "has more than a million arcs") +
              ", which is too many for --method arc-flow; leave that option out");
  }

  std::vector<SearchStart> begin() override {
    if (question_.oversized() != nullptr) return {};
    if (!graph_) return only(Dive::start(stock(), known_));
    const LinearModel model = graph_->model(stock());
    const std::vector<Rational> costs(model.cost.begin(), model.cost.end());
    return only(query_.begin(model, costs, std::array{graph_->flow_of(known_.cutting, stock())}, seed_));
  }

  std::vector<SearchStart> hear(const SearchState& finished) override {
    if (graph_) return only(query_.hear(finished));
    known_.merge(decode<Known>(finished.findings.shared));
    return {};
  }

  [[nodiscard]] Bytes save() const override { return encode(known_, query_); }
  void restore(ByteView saved) override { Decoder{saved}(known_, query_); }

  [[nodiscard]] Gauge gauge(std::span<const SearchState> open) const override {
    if (question_.oversized() != nullptr) return {};
    const auto [known, bound] = standing(open);
    return {known.bars, bound};
  }

  [[nodiscard]] io::Result report(std::span<const SearchState> open) const override {
    io::Result result;
    result.set("status", "infeasible");
    for (const char* key : {"objective", "bound", "gap"}) result.set(key, io::Null());
    if (const Item* item = question_.oversized()) {
      result.set("note", "the item " + io::quote(item->name) + " in line " + std::to_string(item->line) +
                             " is larger than the capacity");
      return result;
    }
    const auto [known, bound] = standing(open);
    const Cutting plan = by_items(question_, translation_, known.cutting);
    const auto bars = static_cast<double>(bars_of(plan));
    result.set("status", !open.empty() ? "stopped" : (bars == bound ? "optimal" : "estimate"));
    result.set("objective", bars);
    result.set("bound", bound);
    result.set_number("gap", relative_gap({bars, bound}));
    result.set("method", graph_ ? "arc-flow" : "patterns");
    describe_plan(question_, plan, result);
    describe_prices(question_, translation_, known.prices, result);
    return result;
  }

  [[nodiscard]] std::optional<std::string> check(const io::Result& result) const override {
    return find_fault(question_, result);
  }

 private:
  [[nodiscard]] const Stock& stock() const { return translation_.stock; }

  /// With the bound.
  [[nodiscard]] std::pair<Known, double> standing(std::span<const SearchState> open) const {
    Known known = known_;
    double bound = infinity;
    if (graph_) {
      const mip::Query::Answer answer = query_.answer(open.empty() ? nullptr : open.data());
      if (!answer.point.empty())
        known.merge(Known(completed_greedily(stock(), graph_->cutting_of(answer.point))));
      bound = answer.bound - 1e-3;
    } else if (!open.empty()) {
      known.merge(decode<Known>(open.front().findings.shared));
      bound = open.front().bound;
    }
    bound = std::min(known.bars, std::max(std::ceil(bound), static_cast<double>(known.bound(stock()))));
    return {std::move(known), bound};
  }

  Question question_;
  std::uint64_t seed_;
  Translation translation_;
  std::optional<ArcFlow> graph_;
  Known known_;
  mip::Query query_;
};

void check_options(const Options& options) {
  choice_of(options, "method", methods);
  if (const double capacity = options.number("capacity").value_or(1); capacity <= 0 || capacity > 1e15)
    throw io::InputError("--capacity must be above 0, and at most 1e15");
  if (const double kerf = options.number("kerf").value_or(0); kerf < 0 || kerf > 1e15)
    throw io::InputError("--kerf must be from 0 to 1e15");
}

}  // namespace

JobKind cutstock_job() {
  using enum OptionType;
  using enum OptionRole;
  return {
      .name = "cutstock",
      .summary = "Cut pieces from the fewest bars, or pack the fewest bins",
      .input = "FILE",
      .input_help = "BPPLIB, OR-Library, or CSV with name, size and quantity",
      .options = {{"capacity", number, defines_run, "The size of a bar or a bin, in place of the file's"},
                  {"kerf", number, defines_run, "What the saw takes between two pieces (default 0)", "0"},
                  {"method", text, defines_run, "auto (default), patterns or arc-flow", "auto"}},
      .add_searches =
          [](Catalog& catalog) {
            add_tree<Dive>(catalog);
            mip::Solver::add_searches(catalog);
          },
      .check_options = check_options,
      .load = [](const JobRequest& request) -> std::unique_ptr<Job> {
        return std::make_unique<CutStock>(request);
      },
      .main_table = [](const io::Result& result) { return table_or_none(result, "patterns"); },
      .summary_of = summarise,
      .draw = [](const JobRequest& request,
                 const io::Result& result) { return draw(read_question(request), result); },
  };
}

}  // namespace coppice::cutstock
