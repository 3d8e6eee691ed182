#include "engine/relax/lp.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "engine/relax/clp_solver.hpp"
#include "engine/relax/coin.hpp"
#include "engine/relax/tableau.hpp"

namespace coppice {
namespace {

/// With more entries than this, a pivot on a dense tableau takes longer than what Clp would save.
constexpr std::size_t largest_tableau = 40'000;
/// A pivot on so many entries takes as long as an iteration of Clp.
constexpr double entries_per_work = 15'000;
constexpr double entries_per_pivot = 500;  ///< what a pivot costs besides
constexpr int pivots_per_call = 3;

}  // namespace

/// While there is a tableau it has the basis, and Clp is made and called only for what the tableau fails at.
class Lp::Impl {
 public:
  Impl(Milp loaded, Interrupt stop) : model(std::move(loaded)), interrupt_(std::move(stop)) {
    follow_costs();
    if (fits_tableau()) tableau.emplace(model);
  }

  ClpSolver& clp() {
    if (!large) large.emplace(model, verdict, interrupt_);
    return *large;
  }

  void follow_costs() { cost_unit_ = 1 / coin::cost_scale(model.cost); }

  /// After a change of the rows, with the places that the tableau's variables then have.
  void rebuild_tableau(std::vector<Place> places) {
    if (!tableau) return;
    earlier_work_ = work_in_tableau();
    calls_ = 0;
    if (fits_tableau()) {
      tableau.emplace(model, std::move(places));
    } else {
      give_basis_to_clp(places);
      tableau.reset();
    }
  }

  LpStatus solve(double cutoff, int iteration_limit) {
    verdict.violation = 0;
    if (model.rows.nonzeros() == 0) return solve_without_rows(cutoff);
    if (!tableau) return clp().solve(cutoff, iteration_limit);
    if (interrupt_ && interrupt_()) return LpStatus::unfinished;
    Tableau& small = *tableau;
    LpStatus status = solve_in_tableau(cutoff, iteration_limit);
    if (status != LpStatus::failed) return status;
    small.refresh();
    status = solve_in_tableau(cutoff, iteration_limit);
    if (status != LpStatus::failed) return status;

    give_basis_to_clp(small.places());
    status = clp().solve(cutoff, iteration_limit);
    if (++failures_ > 20 + calls_ / 4) {
      earlier_work_ = work_in_tableau();
      tableau.reset();
    } else {
      clp().save_basis(basis_);
      small.load_basis(basis_);
      small.refresh();
    }
    return status;
  }

  std::vector<Trial> try_in_tableau(Tableau& small, std::span<const int> columns, double cutoff,
                                    int iteration_limit) {
    if (small.solve(infinity, 0) != Tableau::Status::optimal) return {};
    const double cost = small.cost();
    std::vector<Trial> trials;
    for (const int column : columns) {
      const double below = std::floor(verdict.values[column]);
      const auto rise = [&](bool is_upper, double value) {
        return std::max(
            small.try_bound(column, is_upper, value, cutoff - model.offset, iteration_limit) - cost, 0.0);
      };
      const Trial& trial = trials.emplace_back(Trial{column, rise(true, below), rise(false, below + 1)});
      ++calls_;
      if (trial.down == infinity || trial.up == infinity) break;
    }
    return trials;
  }

  [[nodiscard]] double work_in_tableau() const {
    if (!tableau) return earlier_work_;
    return earlier_work_ + static_cast<double>(tableau->pivots() + pivots_per_call * calls_) *
                               (static_cast<double>(tableau->entries()) + entries_per_pivot) /
                               entries_per_work;
  }

  [[nodiscard]] bool is_basic(int variable) {
    return tableau ? tableau->places()[variable] == Place::basic : clp().is_basic(variable);
  }

  Milp model;
  Verdict verdict;
  std::optional<Tableau> tableau;
  std::optional<ClpSolver> large;

 private:
  [[nodiscard]] bool fits_tableau() const {
    return model.cost.size() * (model.row_lower.size() + 1) <= largest_tableau;
  }

  void give_basis_to_clp(const std::vector<Place>& places) {
    encode_basis(
        model.column_count(), model.row_count(), [&](int variable) { return places[variable]; }, basis_);
    clp().load_basis(basis_);
  }

  LpStatus solve_in_tableau(double cutoff, int iteration_limit) {
    using enum Tableau::Status;
    if (!tableau) return LpStatus::failed;
    ++calls_;
    const Tableau::Status status = tableau->solve(cutoff - model.offset, iteration_limit);
    if (status == at_limit) return LpStatus::unfinished;
    if (status == gave_up) return LpStatus::failed;
    tableau->read_multipliers(verdict.duals);
    if (status == infeasible)
      return verdict.proves_infeasible(model, verdict.duals) ? LpStatus::pruned : LpStatus::failed;
    tableau->read_values(verdict.values);
    return verdict.judge(model, status == optimal, cutoff, cost_unit_);
  }

  LpStatus solve_without_rows(double cutoff) {
    verdict.reduced_costs.assign(model.cost.size(), 0);
    for (int row = 0; row < model.row_count(); ++row) {
      verdict.violation = std::max(model.row_lower[row], -model.row_upper[row]);
      if (verdict.violation > 0) return LpStatus::pruned;
    }
    verdict.duals.assign(model.row_lower.size(), 0);
    verdict.reduced_costs = model.cost;
    verdict.values.resize(model.cost.size());
    for (int column = 0; column < model.column_count(); ++column) {
      const double cost = model.cost[column];
      const double wanted = cost == 0 ? 0 : std::copysign(infinity, -cost);
      verdict.values[column] = std::clamp(wanted, model.lower[column], model.upper[column]);
      if (std::isinf(verdict.values[column])) return LpStatus::unbounded;
    }
    verdict.bound = verdict.objective = model.cost_of(verdict.values);
    return verdict.bound >= cutoff ? LpStatus::pruned : LpStatus::optimal;
  }

  Interrupt interrupt_;
  double cost_unit_ = 1;
  Bytes basis_;
  std::int64_t calls_ = 0;  ///< of this tableau
  std::int64_t failures_ = 0;
  double earlier_work_ = 0;
};

Lp::Lp(Milp model, Interrupt interrupt)
    : impl_(std::make_unique<Impl>(std::move(model), std::move(interrupt))) {}

Lp::~Lp() = default;

const Milp& Lp::model() const { return impl_->model; }

void Lp::set_bounds(int column, double lower, double upper) {
  Milp& model = impl_->model;
  if (model.lower[column] == lower && model.upper[column] == upper) return;
  model.lower[column] = lower;
  model.upper[column] = upper;
  if (impl_->tableau) impl_->tableau->set_bounds(column, lower, upper);
  if (impl_->large) impl_->large->follow_bounds(column);
}

void Lp::set_costs(std::span<const double> costs) {
  impl_->model.cost.assign(costs.begin(), costs.end());
  impl_->follow_costs();
  if (impl_->tableau) impl_->tableau->set_costs(costs);
  if (impl_->large) impl_->large->follow_costs();
}

void Lp::add_cuts(std::span<const Cut> cuts) {
  for (const Cut& cut : cuts) impl_->model.add_row(cut.terms, -infinity, cut.upper);
  if (impl_->large) impl_->large->add_cuts(cuts);
  if (!impl_->tableau) return;
  std::vector<Place> places = impl_->tableau->places();
  places.resize(places.size() + cuts.size(), Place::basic);
  impl_->rebuild_tableau(std::move(places));
}

void Lp::remove_rows(std::span<const int> rows) {
  if (rows.empty()) return;
  Milp& model = impl_->model;
  const SparseMatrix old_rows = std::exchange(model.rows, {});
  const std::vector<double> old_lower = std::exchange(model.row_lower, {});
  const std::vector<double> old_upper = std::exchange(model.row_upper, {});
  for (int row = 0; row < old_rows.size(); ++row) {
    if (!std::ranges::binary_search(rows, row)) model.add_row(old_rows[row], old_lower[row], old_upper[row]);
  }
  if (impl_->large) impl_->large->remove_rows(rows);
  if (!impl_->tableau) return;
  std::vector<Place> places = impl_->tableau->places();
  for (std::size_t at = rows.size(); at > 0; --at)
    places.erase(places.begin() + model.column_count() + rows[at - 1]);
  impl_->rebuild_tableau(std::move(places));
}

LpStatus Lp::solve(double cutoff, int iteration_limit) { return impl_->solve(cutoff, iteration_limit); }

Lp::Proof Lp::proof(int column) const {
  const Verdict& verdict = impl_->verdict;
  const bool is_infeasible = verdict.violation > 0;
  return {is_infeasible, is_infeasible ? verdict.violation : verdict.bound, verdict.reduced_costs[column]};
}

double Lp::objective() const { return impl_->verdict.objective; }

double Lp::bound() const { return impl_->verdict.bound; }

std::span<const double> Lp::values() const { return impl_->verdict.values; }

std::span<const double> Lp::reduced_costs() const { return impl_->verdict.reduced_costs; }

std::span<const double> Lp::duals() const { return impl_->verdict.duals; }

bool Lp::is_basic(int column) const { return impl_->is_basic(column); }

bool Lp::is_slack(int row) const { return impl_->is_basic(impl_->model.column_count() + row); }

std::vector<Lp::Trial> Lp::try_branches(std::span<const int> columns, double cutoff, int iteration_limit) {
  if (impl_->tableau) return impl_->try_in_tableau(*impl_->tableau, columns, cutoff, iteration_limit);
  return impl_->clp().try_branches(columns, cutoff, iteration_limit);
}

void Lp::save_basis(Bytes& basis) const {
  if (!impl_->tableau) return impl_->clp().save_basis(basis);
  const std::vector<Place>& places = impl_->tableau->places();
  encode_basis(
      model().column_count(), model().row_count(), [&](int variable) { return places[variable]; }, basis);
}

void Lp::load_basis(ByteView basis) {
  impl_->tableau ? impl_->tableau->load_basis(basis) : impl_->clp().load_basis(basis);
}

std::int64_t Lp::work() const {
  return static_cast<std::int64_t>(impl_->work_in_tableau()) + (impl_->large ? impl_->large->work() : 0);
}

}  // namespace coppice
