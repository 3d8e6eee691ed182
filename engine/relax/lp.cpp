#include "engine/relax/lp.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "engine/relax/clp_solver.hpp"
#include "engine/relax/coin.hpp"
#include "engine/relax/simplex/simplex.hpp"
#include "engine/relax/tableau.hpp"

namespace coppice {
namespace {

/// With more entries than this, a pivot on a dense tableau takes longer than one on factors.
constexpr std::size_t largest_tableau = 10'000;
/// An iteration of our simplex method makes a few passes over all rows. Beyond this, Clp's sparse vectors
/// win.
constexpr int most_own_rows = 10'000;

}  // namespace

/// While there is a solver of our own it has the basis, and Clp is made and called only for what that fails
/// at.
class Lp::Impl {
 public:
  Impl(Milp loaded, Interrupt stop) : model(std::move(loaded)), interrupt(std::move(stop)) {
    follow_costs();
    make_own({});
  }

  ClpSolver& clp() {
    if (!large) large.emplace(model, verdict, interrupt);
    return *large;
  }

  void follow_costs() { cost_unit_ = 1 / coin::cost_scale(model.cost); }

  /// After a change of the rows, with the places that the variables then have.
  void make_own(std::vector<Place> places) {
    drop_own();
    if (large) earlier_work_ += static_cast<double>(large->work());
    large.reset();
    if (model.cost.size() * (model.row_lower.size() + 1) <= largest_tableau && !needs_phase_one_) {
      own = std::make_unique<Tableau>(model, std::move(places));
    } else if (model.row_count() <= most_own_rows) {
      own = std::make_unique<Simplex>(model, std::move(places), interrupt);
    } else if (!places.empty()) {
      give_basis_to_clp(places);
    }
  }

  LpStatus solve(double cutoff, int iteration_limit) {
    verdict.violation = 0;
    if (model.rows.nonzeros() == 0) return solve_without_rows(cutoff);
    if (!own) return clp().solve(cutoff, iteration_limit);
    if (interrupt && interrupt()) return LpStatus::unfinished;
    ++calls_;
    LpStatus status = solve_by_own(cutoff, iteration_limit);
    if (status != LpStatus::failed) return status;
    own->refresh();
    status = solve_by_own(cutoff, iteration_limit);
    if (status != LpStatus::failed) return status;

    give_basis_to_clp(own->places());
    status = clp().solve(cutoff, iteration_limit);
    clp().save_basis(basis_);
    if (++failures_ <= 5 + calls_ / 10) {
      own->load_basis(basis_);
      own->refresh();
    } else if (dynamic_cast<Tableau*>(own.get()) != nullptr) {
      needs_phase_one_ = true;
      failures_ = 0;
      make_own(places_of(model.column_count(), model.row_count(), basis_));
    } else {
      drop_own();
    }
    return status;
  }

  std::vector<Trial> try_by_own(std::span<const int> columns, double cutoff, int iteration_limit) {
    if (!own->prepare_trials()) return {};
    const double cost = own->cost();
    std::vector<Trial> trials;
    for (const int column : columns) {
      const double below = std::floor(verdict.values[column]);
      const auto rise = [&](bool is_upper, double value) {
        return std::max(
            own->try_bound(column, is_upper, value, cutoff - model.offset, iteration_limit) - cost, 0.0);
      };
      const Trial& trial = trials.emplace_back(Trial{column, rise(true, below), rise(false, below + 1)});
      if (trial.down == infinity || trial.up == infinity || (interrupt && interrupt())) break;
    }
    return trials;
  }

  [[nodiscard]] std::int64_t work() const {
    return static_cast<std::int64_t>(earlier_work_ + (own ? own->work() : 0)) + (large ? large->work() : 0);
  }

  void add_work(std::int64_t earlier) { earlier_work_ += static_cast<double>(earlier); }

  [[nodiscard]] bool is_basic(int variable) {
    return own ? own->places()[variable] == Place::basic : clp().is_basic(variable);
  }

  Milp model;
  Interrupt interrupt;
  Verdict verdict;
  std::unique_ptr<OwnSolver> own;
  std::optional<ClpSolver> large;

 private:
  void drop_own() {
    earlier_work_ += own ? own->work() : 0;
    own.reset();
  }

  void give_basis_to_clp(const std::vector<Place>& places) {
    encode_basis(
        model.column_count(), model.row_count(), [&](int variable) { return places[variable]; }, basis_);
    clp().load_basis(basis_);
  }

  LpStatus solve_by_own(double cutoff, int iteration_limit) {
    using enum OwnSolver::Status;
    const OwnSolver::Status status = own->solve(cutoff - model.offset, iteration_limit);
    if (status == at_limit) return LpStatus::unfinished;
    if (status == gave_up) return LpStatus::failed;
    own->read_multipliers(verdict.duals);
    if (status == infeasible)
      return verdict.proves_infeasible(model, verdict.duals) ? LpStatus::pruned : LpStatus::failed;
    own->read_values(verdict.values);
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

  bool needs_phase_one_ = false;
  double cost_unit_ = 1;
  Bytes basis_;
  std::int64_t calls_ = 0;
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
  if (impl_->own) impl_->own->set_bounds(column, lower, upper);
  if (impl_->large) impl_->large->follow_bounds(column);
}

void Lp::set_costs(std::span<const double> costs) {
  impl_->model.cost.assign(costs.begin(), costs.end());
  impl_->follow_costs();
  if (impl_->own) impl_->own->set_costs(costs);
  if (impl_->large) impl_->large->follow_costs();
}

void Lp::add_cuts(std::span<const Cut> cuts) {
  for (const Cut& cut : cuts) impl_->model.add_row(cut.terms, -infinity, cut.upper);
  if (!impl_->own) return impl_->large ? impl_->large->add_cuts(cuts) : void();
  std::vector<Place> places = impl_->own->places();
  places.resize(places.size() + cuts.size(), Place::basic);
  impl_->make_own(std::move(places));
}

void Lp::remove_rows(std::span<const int> rows) {
  if (rows.empty()) return;
  Milp& model = impl_->model;
  const SparseMatrix old_rows = std::exchange(model.rows, {});
  model.rows.reserve(old_rows.nonzeros());
  const std::vector<double> old_lower = std::exchange(model.row_lower, {});
  const std::vector<double> old_upper = std::exchange(model.row_upper, {});
  for (int row = 0; row < old_rows.size(); ++row) {
    if (!std::ranges::binary_search(rows, row)) model.add_row(old_rows[row], old_lower[row], old_upper[row]);
  }
  if (!impl_->own) return impl_->large ? impl_->large->remove_rows(rows) : void();
  std::vector<Place> places = impl_->own->places();
  for (std::size_t at = rows.size(); at > 0; --at)
    places.erase(places.begin() + model.column_count() + rows[at - 1]);
  impl_->make_own(std::move(places));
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
  if (impl_->own) return impl_->try_by_own(columns, cutoff, iteration_limit);
  return impl_->clp().try_branches(columns, cutoff, iteration_limit);
}

void Lp::save_basis(Bytes& basis) const {
  if (!impl_->own) return impl_->clp().save_basis(basis);
  const std::vector<Place>& places = impl_->own->places();
  encode_basis(
      model().column_count(), model().row_count(), [&](int variable) { return places[variable]; }, basis);
}

void Lp::load_basis(ByteView basis) {
  impl_->own ? impl_->own->load_basis(basis) : impl_->clp().load_basis(basis);
}

std::int64_t Lp::work() const { return impl_->work(); }

void Lp::add_work(std::int64_t earlier) { impl_->add_work(earlier); }

double iteration_cost(const Milp& model) {
  const auto cost = 200 + model.rows.nonzeros() / 2 + 2 * model.cost.size() + 10 * model.row_lower.size();
  return static_cast<double>(cost);
}

std::vector<std::vector<Term>> Lp::tableau_rows(std::span<const int> columns) const {
  Bytes basis;
  save_basis(basis);
  Simplex simplex(model(), places_of(model().column_count(), model().row_count(), basis), impl_->interrupt);
  return simplex.tableau_rows(columns);
}

}  // namespace coppice
