#include "engine/relax/clp_solver.hpp"

#include <ClpFactorization.hpp>
#include <cmath>

#include "engine/relax/coin.hpp"
#include "engine/relax/coin_guard.hpp"
#include "engine/relax/dual_proof.hpp"

namespace coppice {
namespace {

// ClpSimplex::dual's second argument.
constexpr int keep_work_areas = 1;
constexpr int reuse_factorization = 2;
constexpr int skip_unchanged_setup = 4;

// ClpModel's special options.
constexpr unsigned always_make_ray = 32;
constexpr unsigned no_matrix_checks = 128;
constexpr unsigned in_branch_and_bound = 1024;
constexpr unsigned no_final_refactorization = 2048;
constexpr unsigned fewer_optimality_checks = 4096;
constexpr unsigned scaled_matrix_copy = 262144;
constexpr unsigned foreign_branch_and_bound = 0x02000000;
constexpr unsigned shortcuts = always_make_ray | no_matrix_checks | in_branch_and_bound |
                               no_final_refactorization | fewer_optimality_checks | scaled_matrix_copy |
                               foreign_branch_and_bound;

// ClpSimplex::status().
constexpr int clp_unsolved = -1;
constexpr int clp_optimal = 0;
constexpr int clp_infeasible = 1;
constexpr int clp_at_iteration_limit = 3;
constexpr int clp_stopped_by_event = 5;

constexpr int perturb_always = 50;
constexpr int geometric_scaling = 2;
constexpr int automatic_scaling = 3;
constexpr int work_per_call = 4;
constexpr double clp_dual_tolerance = 1e-7;

/// Clp's guards against cycling are not watertight, and a call that never returns could never be rescued.
int stalled_after(const ClpSimplex& clp) {
  return 100'000 + 50 * std::min(clp.numberRows() + clp.numberColumns(), 10'000'000);
}

}  // namespace

class ClpSolver::Impl {
 public:
  Impl(const Milp& lp, Verdict& answer, const Interrupt& stop)
      : model(lp), verdict(answer), interrupt(stop), scale(coin::cost_scale(model.cost)) {
    load();
  }

  /// A call into the main solver. After one that fails, the solver is as new, with the slack basis.
  bool attempt(const std::function<void()>& call) {
    if (coin::survives_in(clp, call)) return true;
    load();
    return false;
  }

  void prepare(ClpSimplex& solver, const Milp& lp, double cost_scale) const {
    coin::load(solver, lp, cost_scale);
    solver.setPerturbation(perturb_always);
    const coin::StopHandler handler(interrupt);
    solver.passInEventHandler(&handler);
  }

  LpStatus solve(double cutoff, int iteration_limit) {
    if (is_warm) {
      run_dual(shortcuts, cutoff, iteration_limit);
      if (const LpStatus status = confirm(clp, cutoff); status != LpStatus::failed) return status;
      is_factorized = false;
    }
    clp.setDualTolerance(is_warm ? dual_noise / 10 : clp_dual_tolerance);
    run_dual(always_make_ray, infinity, iteration_limit);
    clp.setDualTolerance(clp_dual_tolerance);
    const LpStatus status = confirm(clp, cutoff);
    return status != LpStatus::failed ? status : solve_with_care(cutoff);
  }

  void set_cutoff(double cutoff) { clp.setDualObjectiveLimit(coin::finite((cutoff - model.offset) * scale)); }

  [[nodiscard]] int start_options() const {
    return keep_work_areas | (is_warm ? skip_unchanged_setup : 0) | (is_factorized ? reuse_factorization : 0);
  }

  /// After a change of the matrix or the costs.
  void cool_down() {
    is_warm = is_factorized = false;
    clp.setWhatsChanged(0);
  }

  const Milp& model;
  Verdict& verdict;
  const Interrupt& interrupt;
  double scale;
  ClpSimplex clp;
  bool is_warm = false;        ///< Clp's work areas match the matrix
  bool is_factorized = false;  ///< its factorization matches the basis
  std::int64_t work = 0;

 private:
  void load() {
    prepare(clp, model, scale);
    clp.scaling(automatic_scaling);
    clp.factorization()->setPersistenceFlag(1);  // keeps its arrays
    is_warm = is_factorized = false;
  }

  void run_dual(unsigned options, double cutoff, int iteration_limit) {
    clp.setSpecialOptions(options);
    clp.setPerturbation(perturb_always);
    const int stalled = stalled_after(clp);
    has_own_limit_ = iteration_limit <= stalled;
    clp.setMaximumIterations(std::min(iteration_limit, stalled));
    set_cutoff(cutoff);
    if (!attempt([&] { clp.dual(0, start_options()); })) return clp.setProblemStatus(clp_unsolved);
    work += clp.numberIterations() + work_per_call;
    is_warm = (clp.whatsChanged() & 1) != 0;
    is_factorized = is_warm && clp.status() <= clp_infeasible;
  }

  LpStatus confirm(const ClpSimplex& solver, double cutoff, double tolerance = dual_noise) {
    const int status = solver.status();
    if (status == clp_stopped_by_event || (status == clp_at_iteration_limit && has_own_limit_)) {
      return LpStatus::unfinished;
    }
    if (status != clp_optimal && status != clp_infeasible) return LpStatus::failed;
    const auto rows = static_cast<std::size_t>(model.row_count());
    if (status == clp_infeasible && solver.internalRay() != nullptr &&
        verdict.proves_infeasible(model, {solver.internalRay(), rows})) {
      return LpStatus::pruned;
    }
    verdict.values.assign(solver.primalColumnSolution(),
                          solver.primalColumnSolution() + model.column_count());
    verdict.duals.assign(solver.dualRowSolution(), solver.dualRowSolution() + rows);
    for (double& dual : verdict.duals) dual /= scale;
    return verdict.judge(model, status == clp_optimal, cutoff, 1 / scale, tolerance);
  }

  /// Fresh solvers with other methods and scalings, then the two LPs that exist only to give a proof.
  LpStatus solve_with_care(double cutoff) {
    cool_down();
    has_own_limit_ = false;
    for (const int way : {0, 1, 2}) {
      ClpSimplex fresh;
      prepare(fresh, model, scale);
      fresh.scaling(way == 1 ? geometric_scaling : 0);
      fresh.setDualTolerance(dual_noise / 10);
      fresh.setSpecialOptions(always_make_ray);
      if (way == 0) fresh.copyinStatus(clp.statusArray());
      const bool has_run = run_alone(fresh, way == 2);
      // No ray was found by then, so the last attempt may have the simplex method's usual tolerance.
      const LpStatus status =
          has_run ? confirm(fresh, cutoff, way == 2 ? 2 * clp_dual_tolerance : dual_noise) : LpStatus::failed;
      if (status == LpStatus::optimal) clp.copyinStatus(fresh.statusArray());
      if (status != LpStatus::failed) return status;
      if (way == 0) {
        if (violation_proves_infeasible()) return LpStatus::pruned;
        if (has_improving_ray()) return LpStatus::unbounded;
      }
    }
    return interrupt && interrupt() ? LpStatus::unfinished : LpStatus::failed;
  }

  bool run_alone(ClpSimplex& solver, bool dual) {
    solver.setMaximumIterations(stalled_after(solver));
    const bool has_run = coin::survives_in(solver, [&] { dual ? solver.dual() : solver.primal(); });
    work += solver.numberIterations() + work_per_call;
    return has_run;
  }

  /// Minimises the total violation of the rows. If that is positive, its duals are a Farkas proof.
  bool violation_proves_infeasible() {
    Milp elastic = model;
    elastic.cost.assign(model.cost.size(), 0);
    elastic.rows = {};
    for (int row = 0; row < model.row_count(); ++row) {
      std::vector<Term> terms(model.rows[row].begin(), model.rows[row].end());
      for (const double sign : {1, -1}) terms.push_back({elastic.add_column(1, 0, infinity, false), sign});
      elastic.rows.append(terms);
    }
    ClpSimplex solver;
    prepare(solver, elastic, 1);
    solver.setPrimalTolerance(1e-9);
    solver.setDualTolerance(1e-9);
    return run_alone(solver, true) &&
           verdict.proves_infeasible(model, {solver.dualRowSolution(), model.row_lower.size()});
  }

  /// Minimises the cost over the directions of length at most 1 that no bound or side stops.
  bool has_improving_ray() {
    Milp cone = model;
    for (auto* bounds : {&cone.lower, &cone.upper}) {
      for (double& limit : *bounds) limit = std::isinf(limit) ? std::copysign(1, limit) : 0;
    }
    for (auto* sides : {&cone.row_lower, &cone.row_upper}) {
      for (double& side : *sides) side = std::isinf(side) ? side : 0;
    }
    ClpSimplex solver;
    prepare(solver, cone, scale);
    solver.setPrimalTolerance(1e-10);
    solver.setDualTolerance(dual_noise / 10);
    return run_alone(solver, true) &&
           is_improving_ray(model, {solver.primalColumnSolution(), model.cost.size()});
  }

  bool has_own_limit_ = false;
};

ClpSolver::ClpSolver(const Milp& model, Verdict& verdict, const Interrupt& interrupt)
    : impl_(std::make_unique<Impl>(model, verdict, interrupt)) {}

ClpSolver::~ClpSolver() = default;

void ClpSolver::follow_bounds(int column) {
  const double lower = impl_->model.lower[column];
  const double upper = impl_->model.upper[column];
  ClpSimplex& clp = impl_->clp;
  clp.columnLower()[column] = coin::finite(lower);  // every solve copies them into its work areas
  clp.columnUpper()[column] = coin::finite(upper);
  if (clp.getColumnStatus(column) == ClpSimplex::isFixed) {
    clp.setColumnStatus(column, clp.dualColumnSolution()[column] < 0 && upper < infinity
                                    ? ClpSimplex::atUpperBound
                                    : ClpSimplex::atLowerBound);
  }
}

void ClpSolver::follow_costs() {
  const std::vector<double>& costs = impl_->model.cost;
  impl_->cool_down();
  impl_->scale = coin::cost_scale(costs);
  for (int column = 0; column < count_of(costs); ++column) {
    impl_->clp.setObjectiveCoefficient(column, costs[column] * impl_->scale);
  }
}

void ClpSolver::add_cuts(std::span<const Cut> cuts) {
  std::vector<CoinBigIndex> starts{0};
  std::vector<int> columns;
  std::vector<double> values;
  std::vector<double> upper;
  for (const Cut& cut : cuts) {
    for (const auto [column, value] : cut.terms) {
      columns.push_back(column);
      values.push_back(value);
    }
    starts.push_back(count_of(columns));
    upper.push_back(cut.upper);
  }
  impl_->cool_down();
  impl_->clp.addRows(count_of(cuts), nullptr, upper.data(), starts.data(), columns.data(), values.data());
}

void ClpSolver::remove_rows(std::span<const int> rows) {
  impl_->cool_down();
  impl_->clp.deleteRows(count_of(rows), rows.data());
}

LpStatus ClpSolver::solve(double cutoff, int iteration_limit) {
  return impl_->solve(cutoff, iteration_limit);
}

bool ClpSolver::is_basic(int variable) const { return impl_->clp.getStatus(variable) == ClpSimplex::basic; }

std::vector<Lp::Trial> ClpSolver::try_branches(std::span<const int> columns, double cutoff,
                                               int iteration_limit) {
  Impl& lp = *impl_;
  if (!lp.is_factorized || columns.empty()) return {};
  std::vector<double> up;  // in: the new bounds; out: the changes of the objective
  std::vector<double> down;
  for (const int column : columns) {
    down.push_back(std::floor(lp.verdict.values[column]));
    up.push_back(down.back() + 1);
  }
  constexpr int not_tried = -9;
  std::vector<int> statuses(2 * columns.size(), not_tried);
  std::vector<int> iterations(2 * columns.size());
  lp.clp.setSpecialOptions(shortcuts & ~always_make_ray);
  lp.clp.setMaximumIterations(iteration_limit);
  lp.set_cutoff(cutoff);
  const auto call = [&] {
    lp.clp.strongBranching(count_of(columns), columns.data(), up.data(), down.data(), nullptr,
                           statuses.data(), iterations.data(), true, true, lp.start_options());
  };
  if (!lp.attempt(call)) return {};
  const auto rise = [&](double change) {
    return change >= 1e50 ? infinity : std::max(change, 0.0) / lp.scale;
  };
  std::vector<Lp::Trial> trials;
  for (std::size_t at = 0; at < columns.size() && statuses[2 * at] != not_tried; ++at) {
    trials.push_back({columns[at], rise(down[at]), rise(up[at])});
    lp.work += iterations[2 * at] + iterations[2 * at + 1] + work_per_call;
  }
  return trials;
}

void ClpSolver::save_basis(Bytes& basis) const { coin::save_basis(impl_->clp, basis); }

void ClpSolver::load_basis(ByteView basis) {
  coin::load_basis(impl_->clp, basis);
  impl_->is_factorized = false;
}

std::int64_t ClpSolver::work() const { return impl_->work; }

}  // namespace coppice
