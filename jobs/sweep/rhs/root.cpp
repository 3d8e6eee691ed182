#include "jobs/sweep/rhs/root.hpp"

#include <algorithm>
#include <cmath>

#include "jobs/mip/formulation.hpp"
#include "jobs/mip/heuristics/heuristics.hpp"

namespace coppice::sweep {
namespace {

using Context = TreeContext<SweepRoot>;

/// Cuts slow every node down. They stay only if they close this share of the gap, a third of it early on.
constexpr double least_share_of_gap = 0.15;
constexpr int early_rounds = 2;

std::optional<Prepared> prepare(const Family& family) {
  const Tallied tallied = with_tallies(family);
  Prepared prepared{{mip::Reduced(mip::formulate(tallied.model)), 0, {}}, {}};
  mip::Strengthened& strengthened = prepared.strengthened;
  if (!presolve(strengthened.reduced, {.parameter = family.theta()})) return {};
  strengthened.model_rows = strengthened.model().row_count();
  strengthened.objective = mip::Objective(strengthened.model());
  const mip::Postsolve& postsolve = strengthened.reduced.postsolve;
  for (Tally tally : tallied.tallies) {
    const int origin = std::exchange(tally.column, postsolve.place_of(tally.column));
    if (tally.column < strengthened.model().column_count() && postsolve.origin(tally.column) == origin)
      prepared.tallies.push_back(tally);
  }
  return prepared;
}

class Visit {
 public:
  Visit(const SweepRoot& search, const Prepared& prepared, Context& context)
      : context_(context),
        prepared_(prepared),
        station_(
            search.family, prepared.strengthened, [&context] { return context.stopping(); },
            [this](Envelope news) { exchange(std::move(news)); }, search.seed) {}

  void run(const SweepRoot::Node& node) {
    exchange({});
    station_.lp().load_basis(node.basis);
    station_.move_to(node.theta);
    const LpStatus status = station_.propagate(infinity) ? station_.solve_lp(infinity) : LpStatus::pruned;
    if (status == LpStatus::unfinished) {
      SweepRoot::Node rest = node;
      station_.lp().save_basis(rest.basis);
      return context_.keep(rest);
    }
    Prepared& result = context_.result().prepared.emplace(prepared_);
    if (status != LpStatus::optimal) return;
    const Lp::Proof tangent = station_.lp().proof(station_.parameter());
    station_.while_fixed([&] { find_solutions(); });
    if (!cut(tangent.slope, station_.best_cost() - tangent.value)) return;
    Milp& model = result.strengthened.reduced.model;
    model = station_.lp().model();
    model.cost = station_.model().cost;
  }

 private:
  void exchange(Envelope news) {
    context_.share({std::move(news), {}});
    context_.read_shared([&](const Knowledge& known) { station_.learn(known.envelope); });
  }

  void find_solutions() {
    const auto is_open = [&] { return station_.solve() == LpStatus::optimal; };
    if (is_open()) run_heuristic(mip::Plugin::rounding, station_);
    for (const auto rule : {mip::DiveRule::vector_length, mip::DiveRule::fewest_locks}) {
      if (!is_open()) return;
      run_heuristic(mip::Plugin::diving, station_,
                    {.budget = 1000 + 2 * station_.model_rows(), .rule = rule});
    }
  }

  /// A price on theta that cancels the slope there keeps the LP near this visit's theta. Returns whether the
  /// cuts are worth keeping.
  bool cut(double slope, double gap) {
    station_.roam();
    std::vector<double> costs = station_.model().cost;
    costs[station_.parameter()] -= slope;
    station_.lp().set_costs(costs);
    if (station_.solve() != LpStatus::optimal) return false;
    const double before = station_.lp().bound();
    const double wanted = gap < infinity ? least_share_of_gap * gap : 0;
    const auto loop = [&](int count, const auto& body) { context_.parallel_for(count, body); };
    mip::CutRounds rounds;
    for (bool worthwhile = !station_.fractional().empty(); worthwhile && !context_.stopping();) {
      if (rounds.run(station_, loop, worthwhile) != LpStatus::optimal) return false;
      if (rounds.done == early_rounds && station_.lp().bound() - before < wanted / 3) return false;
    }
    return station_.lp().bound() - before > wanted;
  }

  Context& context_;
  const Prepared& prepared_;
  Station station_;
};

}  // namespace

void SweepRoot::Result::merge(const Result& other) {
  if (!other.prepared || !prepared) {
    if (other.prepared) prepared = other.prepared;
    return;
  }
  Milp& ours = prepared->strengthened.reduced.model;
  const Milp& theirs = other.prepared->strengthened.model();
  for (int column = 0; column < ours.column_count(); ++column) {
    ours.lower[column] = std::max(ours.lower[column], theirs.lower[column]);
    // Bounds that cross leave no solution, and then any will do.
    ours.upper[column] = std::max(ours.lower[column], std::min(ours.upper[column], theirs.upper[column]));
  }
  const int first_cut = prepared->strengthened.model_rows;
  const int known = ours.row_count();
  for (int row = first_cut; row < theirs.row_count(); ++row) {
    bool is_new = true;
    for (int old = first_cut; old < known && is_new; ++old)
      is_new = ours.row_upper[old] > theirs.row_upper[row] ||
               !std::ranges::equal(ours.rows[old], theirs.rows[row]);
    if (is_new) ours.add_row(theirs.rows[row], theirs.row_lower[row], theirs.row_upper[row]);
  }
}

void SweepRoot::Worker::explore(const Node& node, Context& context) const {
  if (node.prepared) return Visit(search, *node.prepared, context).run(node);
  const std::optional<Prepared> prepared = prepare(search.family);
  if (!prepared) return;
  const Milp& model = prepared->strengthened.model();
  const int parameter = prepared->strengthened.reduced.postsolve.place_of(search.family.theta());
  for (const double share : {1.0, 0.5, 0.0})
    context.hand_over({prepared, std::lerp(model.lower[parameter], model.upper[parameter], share)});
}

}  // namespace coppice::sweep
