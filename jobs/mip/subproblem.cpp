#include "jobs/mip/subproblem.hpp"

#include <algorithm>
#include <cmath>

#include "jobs/mip/tolerances.hpp"

namespace coppice::mip {

Subproblem::Subproblem(const Strengthened& strengthened, Interrupt interrupt, std::uint64_t seed)
    : strengthened_(strengthened),
      interrupt_(std::move(interrupt)),
      random_(seed),
      tools_{strengthened.switches},
      domain_(model(), strengthened.model_rows),
      lp_(model(), interrupt_),
      locks_(count_locks(model(), strengthened.model_rows)),
      is_branchable_(model().integer.begin(), model().integer.end()) {
  for (int column = 0; column < model().column_count(); ++column) {
    if (model().is_integer(column)) integers_.push_back(column);
  }
  for (const OrderedSet& set : model().sets) {
    for (const int column : set.columns) is_branchable_[column] = true;
  }
  if (tools_.switches[Plugin::set_propagation])
    domain_.add(set_propagator_.emplace(model(), model_rows(), domain_, tools_));
}

const Survey& Subproblem::survey() { return survey_ ? *survey_ : survey_.emplace(lp_.model(), model_rows()); }

Strengthened Subproblem::snapshot() const {
  Strengthened copy{{}, model_rows(), objective(), tools_.switches};
  copy.reduced.model = lp_.model();
  copy.reduced.postsolve = strengthened_.reduced.postsolve;
  return copy;
}

void Subproblem::learn_clauses_from_here() {
  root_ = domain_.mark();
  if (!clauses_ && tools_.switches[Plugin::clauses]) domain_.add(clauses_.emplace(model(), tools_));
  if (clauses_) clauses_->set_root(root_);
}

void Subproblem::save_experience(Encoder& encoder) const {
  encoder(lp_.work(), random_);
  if (clauses_) encoder(*clauses_);
}

void Subproblem::load_experience(Decoder& decoder) {
  std::int64_t work = 0;
  decoder(work, random_);
  lp_.add_work(work);
  if (clauses_) decoder(*clauses_);
}

LpStatus Subproblem::solve(int iteration_limit) {
  const double cutoff = has_ray_ ? infinity : cutoff_;
  return cutoff_ > -infinity && propagate(cutoff) ? solve_lp(cutoff, iteration_limit) : LpStatus::pruned;
}

bool Subproblem::propagate(double cutoff) {
  domain_.set_cutoff(cutoff);
  const Domain::Mark mark = domain_.mark();
  const bool is_open = domain_.propagate();
  deductions_ = domain_.mark() - mark;
  if (!is_open && clauses_) clauses_->learn_from_failure(domain_);
  return is_open;
}

/// The LP implies the bounds of other continuous columns by itself, and is more degenerate with them.
void Subproblem::pass_bounds_to_lp() {
  domain_.drain_changes([&](int column) {
    if (is_branchable_[column]) lp_.set_bounds(column, domain_.lower(column), domain_.upper(column));
  });
}

LpStatus Subproblem::solve_lp(double cutoff, int iteration_limit) {
  pass_bounds_to_lp();
  const LpStatus status = lp_.solve(cutoff, iteration_limit);
  if (status == LpStatus::pruned && clauses_ && model().sets.empty() && !integers_.empty()) {
    const Lp::Proof proof = lp_.proof(0);
    const double excess =
        proof.is_infeasible ? proof.value - 1e-6 : proof.value - cutoff - 1e-9 * std::abs(cutoff);
    clauses_->learn_from_proof(domain_, lp_.reduced_costs(), excess);
  }
  fractional_.clear();
  if (status != LpStatus::optimal) return status;
  const std::span<const double> values = lp_.values();
  for (const int column : integers_) {
    const double value = values[column];
    if (value > domain_.lower(column) && value < domain_.upper(column) && is_fractional(value)) {
      fractional_.push_back(column);
    }
  }
  return status;
}

void Subproblem::fix_by_reduced_costs() {
  fix_by_reduced_costs(cutoff_ - lp_.bound(), lp_.reduced_costs(), lp_.model());
}

void Subproblem::fix_by_reduced_costs(double room, std::span<const double> reduced_costs, const Milp& box) {
  if (has_ray_ || !std::isfinite(room) || room < 0) return;
  for (const int column : integers_) {
    const double reduced = reduced_costs[column];
    if (reduced == 0 || std::abs(reduced) * (box.upper[column] - box.lower[column]) <= room) continue;
    const double steps = round_down(room / std::abs(reduced));
    if (steps < 1e9)
      domain_.tighten(
          {column, reduced > 0, reduced > 0 ? box.lower[column] + steps : box.upper[column] - steps});
  }
}

void Subproblem::set_has_ray(bool has_ray) {
  if (std::exchange(has_ray_, has_ray) == has_ray) return;
  lp_.set_costs(has_ray ? std::vector<double>(model().cost.size()) : model().cost);
}

void Subproblem::aim(double best_cost, double cutoff, std::span<const double> solution) {
  best_cost_ = best_cost;
  cutoff_ = cutoff;
  incumbent_.resize(best_cost < infinity ? model().cost.size() : 0);
  for (int column = 0; column < count_of(incumbent_); ++column) {
    // The original model has no value for a column that the formulation added.
    const int origin = strengthened_.reduced.postsolve.origin(column);
    incumbent_[column] = origin < count_of(solution) ? solution[origin] : 0.5;
  }
}

std::vector<double> Subproblem::expand(std::span<const double> point) const {
  std::vector<double> rounded(point.begin(), point.end());
  for (const int column : integers_) rounded[column] = std::nearbyint(rounded[column]);
  return strengthened_.reduced.postsolve.expand(rounded);
}

std::vector<double> Subproblem::expand_settled(std::span<const double> point) const {
  std::vector<double> whole = expand(point);
  for (const OrderedSet& set : model().sets) {
    for (const int column : set.columns) {
      const double reach = std::max(-domain_.lower(column), domain_.upper(column));
      if (!model().is_integer(column) && reach > feasibility_tolerance)
        whole[strengthened_.reduced.postsolve.origin(column)] = 1;
    }
  }
  return whole;
}

}  // namespace coppice::mip
