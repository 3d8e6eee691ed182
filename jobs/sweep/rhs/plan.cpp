// The plan of a sweep of the sides: the root search, and then the tree.

#include <cmath>

#include "jobs/sweep/rhs/survey.hpp"
#include "jobs/sweep/rhs/tree.hpp"
#include "jobs/sweep/steps.hpp"
#include "jobs/sweep/sweep_job.hpp"

namespace coppice::sweep {
namespace {

bool is_tree(const SearchState& search) { return search.spec->kind == SweepTree::kind; }

class RhsSweep final : public SweepJob {
 public:
  RhsSweep(LinearModel loaded, Direction moves, std::uint64_t seed)
      : SweepJob(std::move(loaded), std::move(moves)), family_(model(), direction()), seed_(seed) {}

  std::vector<SearchStart> begin() override { return {start_tree(SweepRoot{family_, seed_}, {})}; }

  std::vector<SearchStart> hear(const SearchState& finished) override {
    auto knowledge = decode<Knowledge>(finished.findings.shared);
    if (is_tree(finished)) {
      state_.unproved = decode<SweepTree::Result>(finished.findings.result);
    } else if (auto prepared = decode<SweepRoot::Result>(finished.findings.result).prepared) {
      state_.objective = prepared->strengthened.objective;
      state_.has_tree = true;
      return {start_tree(SweepTree{family_, std::move(*prepared), seed_}, {}, -infinity, knowledge)};
    }
    state_.envelope = std::move(knowledge.envelope);
    return {};
  }

  [[nodiscard]] Bytes save() const override { return encode(state_); }
  void restore(ByteView saved) override { decode_into(saved, state_); }

  [[nodiscard]] bool surveys() const override { return state_.has_tree; }
  void begin_survey() override { survey_ = {}; }

  void survey(const std::vector<Task>& tasks) override {
    SweepTree::Node node;
    for (const Task& task : tasks) {
      decode_into(task.bytes(), node);
      survey_.add(node.prospect);
    }
  }

  /// At theta = 0. No open subtree can beat the envelope by more than its gap, beyond the cutoff.
  [[nodiscard]] Gauge gauge(std::span<const SearchState> open) const override {
    const Envelope known = envelope(open);
    const Segment* first = known.pieces().front().segment.get();
    if (first == nullptr || first->is_unbounded) return {};
    const auto cost = static_cast<double>(first->base);
    double bound = cost;
    if (!open.empty())
      bound = is_tree(open.front()) ? state_.objective.cutoff(cost) + open.front().bound : -infinity;
    bound = std::min(cost, state_.objective.round_up(bound));
    return {model().sign() * cost, std::isinf(bound) ? std::nullopt : std::optional(model().sign() * bound)};
  }

  [[nodiscard]] io::Result report(std::span<const SearchState> open) const override {
    Standing standing{envelope(open), {}, open.empty()};
    Survey survey = open.empty() ? Survey() : survey_;
    SweepTree::Result unproved = state_.unproved;
    for (const SearchState& search : open) {
      is_tree(search) ? decode_into(search.findings.result, unproved) : survey.add({});
    }
    for (const Prospect& prospect : unproved.unsolved) survey.add(prospect);
    const std::optional<Lattice> lattice = family_.is_pure ? std::optional<Lattice>(family_) : std::nullopt;
    standing.bounds = survey.bounds(standing.envelope, lattice ? &*lattice : nullptr, state_.objective);
    return report_steps(model(), direction(), standing);
  }

 private:
  struct State {
    mip::Objective objective;
    Envelope envelope;  ///< while a search is open, that search has it
    SweepTree::Result unproved;
    bool has_tree = false;

    static auto fields(auto& self) {
      return std::tie(self.objective, self.envelope, self.unproved, self.has_tree);
    }
  };

  [[nodiscard]] Envelope envelope(std::span<const SearchState> open) const {
    return open.empty() ? state_.envelope : decode<Knowledge>(open.front().findings.shared).envelope;
  }

  Family family_;
  std::uint64_t seed_;
  State state_;
  Survey survey_;
};

}  // namespace

std::unique_ptr<Job> make_rhs_sweep(LinearModel model, Direction direction, const JobRequest& request) {
  return std::make_unique<RhsSweep>(std::move(model), std::move(direction),
                                    request.options.count("seed").value_or(0));
}

}  // namespace coppice::sweep
