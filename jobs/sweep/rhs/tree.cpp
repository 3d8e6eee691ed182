#include "jobs/sweep/rhs/tree.hpp"

#include <cmath>

#include "jobs/mip/plunger.hpp"

namespace coppice::sweep {
namespace {

/// Presolve and propagation compute theta's bounds in floating point.
constexpr double theta_slack = 1e-9;

}  // namespace

/// At each node, the LP is solved at one live theta after another. Each answer is a line that may end the
/// node's life on whole intervals. The node is split at the first theta that survives its own LP.
class SweepTree::Worker::Impl final : public mip::Plunger<SweepTree> {
 public:
  explicit Impl(const SweepTree& search)
      : Impl(search, std::make_unique<Station>(
                         search.family, search.prepared.strengthened, [this] { return context->stopping(); },
                         [this](Envelope news) { publish(std::move(news)); }, search.seed)) {}

  void explore(const Node& start, TreeContext<SweepTree>& link) {
    context = &link;
    if (!root_mark_) {
      trade_pseudocosts();
      station_->random() = Random(search_.seed + start.path.size() + start.basis.size());
      is_empty_ = !station_->propagate(infinity);
      root_mark_ = station_->domain().mark();
    }
    station_->domain().undo(*root_mark_);
    if (!is_empty_) plunge_from(start);
  }

 private:
  enum class Fate : std::uint8_t { done, interrupted, undecided };

  Impl(const SweepTree& search, std::unique_ptr<Station> station)
      : Plunger(*station, 1), search_(search), station_(std::move(station)) {}

  void publish(Envelope news) {
    context->share({std::move(news), {}});
    learn();
  }

  void learn() {
    if (std::exchange(revision_, context->revision()) == revision_) return;
    Envelope envelope;
    context->read_shared([&](const Knowledge& known) { envelope = known.envelope; });
    station_->learn(envelope);
  }

  bool is_alive(Open& open) override {
    learn();
    outlook_ = open.node.prospect.compare(station_->targets());
    open.bound = std::max(open.bound, -outlook_.gap);
    return outlook_.is_alive;
  }

  [[nodiscard]] double cutoff() const override { return 0; }

  Prospect& prospect() { return current.node.prospect; }

  bool reconsider(const Line& line = {}) {
    outlook_ = prospect().compare(station_->targets(), line);
    return outlook_.is_alive;
  }

  bool is_alive_here() {
    const double theta = station_->theta();
    return theta >= prospect().low() && theta <= prospect().high() &&
           prospect().line_at(theta)(theta) < station_->cutoff();
  }

  /// Propagates over the node's whole interval, which may narrow that in turn.
  bool propagate() {
    mip::Domain& domain = station_->domain();
    const int parameter = station_->parameter();
    domain.tighten({parameter, false, prospect().low()});
    domain.tighten({parameter, true, prospect().high()});
    if (!station_->propagate(station_->has_ray() ? infinity : outlook_.cutoff)) return false;
    const double low = domain.lower(parameter) - theta_slack;
    const double high = domain.upper(parameter) + theta_slack;
    if (low <= prospect().low() && high >= prospect().high()) return true;
    prospect().narrow(low, high);
    return reconsider();
  }

  bool process(bool starts_plunge) override {
    if (!propagate()) return true;
    may_pause_ = may_run_heuristics(starts_plunge);
    station_->move_to(current.node.theta);
    bool is_at_parent = is_alive_here();
    // Each LP ends a target or finds a new facet, unless rounding gets in the way.
    for (std::size_t tries = 0; tries < 100 + 4 * station_->targets().size(); ++tries) {
      if (!is_at_parent) station_->move_to(outlook_.theta);
      const Fate fate = probe(std::exchange(is_at_parent, false));
      if (fate != Fate::undecided) return fate == Fate::done;
      if (!reconsider()) return true;
    }
    return split_or_settle(point_in_bounds()) == Fate::done;
  }

  Fate probe(bool is_at_parent) {
    const double theta = station_->theta();
    LpStatus status = station_->solve_lp(station_->has_ray() ? infinity : outlook_.cutoff);
    if (is_at_parent) observe_branching(status, prospect().line_at(theta)(theta));
    if (status == LpStatus::unbounded) {
      // The ray counts only if it keeps to the sets, so these are decided first.
      if (brancher.split_open_set()) return split();
      station_->set_has_ray(current.node.has_ray = true);
      status = station_->solve_lp(infinity);
    }
    if (status == LpStatus::unfinished) return Fate::interrupted;
    if (status != LpStatus::optimal && status != LpStatus::pruned) return split_or_settle(point_in_bounds());

    const Lp::Proof proof = station_->lp().proof(station_->parameter());
    const Line line = Line::through(theta, proof.value, proof.slope);
    if (proof.is_infeasible) {
      prospect().exclude_positive(line);
      return Fate::undecided;
    }
    if (!station_->has_ray()) prospect().raise(line);
    return station_->has_ray() || proof.value < station_->cutoff() ? close_or_split(line) : Fate::undecided;
  }

  /// The LP has just been solved, and is under the cutoff.
  Fate close_or_split(const Line& line) {
    Lp& lp = station_->lp();
    if (!station_->fractional().empty()) {
      round_by_locks(*station_);
      bool ran = false;
      if (std::exchange(may_pause_, false)) station_->while_fixed([&] { ran = portfolio.run_if_due(); });
      if (ran) return Fate::undecided;
    }
    if (!reconsider(line)) return Fate::done;
    station_->fix_by_reduced_costs(outlook_.room, lp.reduced_costs(), lp.model());
    if (!propagate()) return Fate::done;
    if (split_at_tally()) return Fate::done;
    if (brancher.split_solution(current.depth)) return split();

    // The LP solution looks feasible. It is settled here only if it still is, at that cost, once rounded.
    station_->offer(lp.values());
    const double reached = station_->has_ray() ? -infinity : lp.objective();
    if (station_->cutoff() > reached) return split_or_settle(lp.values());
    if (!station_->has_ray()) prospect().raise(Line::through(station_->theta(), reached, line.slope));
    return Fate::undecided;
  }

  /// If a tally has gone past the last whole step that this theta allows, theta's range is split where the
  /// next step opens.
  bool split_at_tally() {
    for (const Tally& tally : search_.prepared.tallies) {
      for (const double sign : {1, -1}) {
        const double side = sign > 0 ? tally.upper : -tally.lower;
        const double change = sign * tally.change;
        const double noise = 1e-10 + 1e-15 * (std::abs(side) + std::abs(change));
        const double steps = std::floor(side + change * station_->theta() + 10 * noise);
        const double bound =
            sign > 0 ? station_->domain().upper(tally.column) : -station_->domain().lower(tally.column);
        if (bound <= steps || sign * station_->lp().values()[tally.column] <= steps + 10 * noise) continue;
        brancher.sides = {{{{{tally.column, sign > 0, sign * steps}}, 0}, {}}};
        split();
        const Line shortfall{steps + 1 - side - noise, -change};
        side_on_stack(0).node.prospect.exclude_positive({-shortfall.base, change});
        side_on_stack(1).node.prospect.exclude_positive(shortfall);
        return true;
      }
    }
    return false;
  }

  Fate split() {
    current.node.theta = station_->theta();
    push_sides(std::max(current.bound, -outlook_.gap));
    return Fate::done;
  }

  Fate split_or_settle(std::span<const double> point) {
    if (brancher.split_blindly(point)) return split();
    if (station_->settle(point_in_bounds(point))) return Fate::done;
    if (context->stopping()) return Fate::interrupted;
    context->result().unsolved.push_back(prospect());
    return Fate::done;
  }

  const SweepTree& search_;
  std::unique_ptr<Station> station_;
  std::optional<mip::Domain::Mark> root_mark_;
  bool is_empty_ = false;
  std::uint64_t revision_ = 0;
  Outlook outlook_;  ///< of the current node
  bool may_pause_ = false;
};

SweepTree::Worker::Worker(const SweepTree& search) : impl_(std::make_unique<Impl>(search)) {}

SweepTree::Worker::~Worker() = default;

Bytes SweepTree::Worker::memory() const { return impl_->memory(); }

void SweepTree::Worker::explore(const Node& node, TreeContext<SweepTree>& context) {
  impl_->explore(node, context);
}

}  // namespace coppice::sweep
