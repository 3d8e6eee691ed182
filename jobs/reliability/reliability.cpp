#include "jobs/reliability/reliability.hpp"

#include <algorithm>

#include "io/text/words.hpp"
#include "jobs/reliability/answer.hpp"
#include "jobs/reliability/backtrack.hpp"
#include "jobs/reliability/checker.hpp"
#include "jobs/reliability/figures.hpp"
#include "jobs/reliability/frontier/elimination.hpp"
#include "jobs/reliability/reduce.hpp"

namespace coppice::reliability {
namespace {

/// Runs the plans of all pieces side by side. A search's tag is the number of its plan; the number after the
/// last marks the empty search that keeps a run open until it has more memory.
class Reliability final : public Job {
 public:
  explicit Reliability(const JobRequest& request)
      : question_(request), memory_(request.memory), tell_(request.tell) {}

  std::vector<SearchStart> begin() override {
    const Reduction relevant = relevant_part(question_);
    if (relevant.cut_off) {
      const std::vector<Network::Node>& nodes = question_.network.nodes;
      tell_("no path leads from " +
            io::quote(nodes[question_.terminals.empty() ? 0 : question_.terminals[0]].id) + " to " +
            io::quote(nodes[*relevant.cut_off].id) + ", so the reliability is 0");
    }
    Reduction reduced = question_.reduce ? reduce(relevant) : relevant;
    work_ = {std::move(reduced.factor), relevant.factor[0], {}};
    const auto add_plans = [&](const std::vector<Piece>& pieces, Sweep::Purpose purpose) {
      for (const Piece& piece : pieces) {
        PiecePlan& plan = work_.plans.emplace_back();
        plan.piece = piece;
        plan.purpose = purpose;
      }
    };
    if (question_.has_value || !question_.curve.empty()) add_plans(reduced.pieces, Sweep::Purpose::value);
    // These two need every link on its own.
    if (question_.polynomial) add_plans(relevant.pieces, Sweep::Purpose::polynomial);
    if (question_.importance) add_plans(relevant.pieces, Sweep::Purpose::importance);
    std::vector<SearchStart> starts;
    for (std::size_t number = 0; number < work_.plans.size(); ++number) {
      starts.push_back(work_.plans[number].begin(allowance(number)));
      starts.back().tag = number;
    }
    return starts;
  }

  std::vector<SearchStart> hear(const SearchState& finished) override {
    std::vector<SearchStart> starts;
    const auto add = [&](std::optional<SearchStart> start, std::size_t number) {
      if (start) starts.emplace_back(std::move(*start)).tag = number;
    };
    std::vector<PiecePlan>& plans = work_.plans;
    if (finished.tag < plans.size())
      add(plans[finished.tag].hear(finished.findings, allowance(finished.tag)), finished.tag);
    if (std::ranges::any_of(plans,
                            [](const PiecePlan& plan) { return plan.phase != PiecePlan::Phase::done; }))
      return starts;
    // A piece that was short of memory may have enough now that the others are done, or in a later sitting.
    bool is_starved = false;
    for (std::size_t number = 0; number < plans.size() && starts.empty(); ++number) {
      if (!plans[number].is_starved(allowance(number))) continue;
      is_starved = true;
      add(plans[number].start_sweep(allowance(number)), number);
    }
    needs_more_memory_ = is_starved && starts.empty();
    if (needs_more_memory_) {
      add(start_tree(Ordering{}, {}), plans.size());
      starts.back().roots.clear();
    }
    return starts;
  }

  [[nodiscard]] std::optional<Ending> obstacle() const override {
    return needs_more_memory_ ? std::optional(Ending::memory_limit) : std::nullopt;
  }

  [[nodiscard]] Bytes save() const override { return encode(work_); }
  void restore(ByteView saved) override { decode_into(saved, work_); }

  [[nodiscard]] Gauge gauge(std::span<const SearchState> open) const override {
    if (!question_.has_value) return {{}, {}, true};
    const auto [lower, upper] = reliability_range(standing(open));
    return {lower, upper, true};
  }

  [[nodiscard]] io::Result report(std::span<const SearchState> open) const override {
    return make_answer(question_, standing(open), open.empty());
  }

  [[nodiscard]] std::optional<std::string> check(const io::Result& result) const override {
    return find_fault(question_, result);
  }

 private:
  /// The tolerance is shared equally, and the memory among the pieces that are large enough to want any.
  [[nodiscard]] Allowance allowance(std::size_t number) const {
    const auto is_large = [](const PiecePlan& plan) {
      return plan.piece.links.size() > 60 && plan.phase != PiecePlan::Phase::done;
    };
    const auto others = std::ranges::count_if(work_.plans, [&](const PiecePlan& plan) {
      return &plan != &work_.plans[number] && is_large(plan) &&
             4 * plan.piece.links.size() > work_.plans[number].piece.links.size();
    });
    return {question_, number, question_.tolerance / static_cast<double>(work_.plans.size()),
            memory_ / static_cast<double>(1 + others), tell_};
  }

  [[nodiscard]] Campaign standing(std::span<const SearchState> open) const {
    Campaign work = work_;
    for (const SearchState& search : open) {
      if (search.tag < work.plans.size()) work.plans[search.tag].peek(search.findings);
    }
    return work;
  }

  Question question_;
  double memory_;
  io::Warn tell_;
  Campaign work_;
  bool needs_more_memory_ = false;
};

}  // namespace

JobKind reliability_job() {
  return {
      .name = "reliability",
      .summary = "Find the probability that a network stays connected",
      .input = "NETWORK",
      .input_help = "An edge list, CSV, GraphML, GML, SNDlib, Rocketfuel, IEEE or DIMACS file",
      .options = reliability_options(),
      .add_searches =
          [](Catalog& catalog) {
            add_tree<Ordering>(catalog);
            add_layers<Sweep>(catalog);
            add_tree<Elimination>(catalog);
            add_tree<Backtrack>(catalog);
            add_tree<Sampling>(catalog);
          },
      .check_options = check_options,
      .load = [](const JobRequest& request) -> std::unique_ptr<Job> {
        return std::make_unique<Reliability>(request);
      },
      .draw = draw,
  };
}

}  // namespace coppice::reliability
