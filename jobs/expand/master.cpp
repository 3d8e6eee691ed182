#include "jobs/expand/master.hpp"

namespace coppice::expand {
namespace {

/// Making an LP takes as long as so many iterations.
constexpr int setup_iterations = 40;

/// The rows are the demands, the budget, and then the limits.
int first_limit(const Instance& instance) { return count_of(instance.demands) + 1; }

void add_candidates(const Instance& instance, const Branch& branch, Milp& model, SparseMatrix& columns) {
  std::vector<std::vector<Term>> terms(instance.candidates);
  for (int link = 0; link < instance.candidates; ++link) {
    if (branch.states[link] == State::free && instance.links[link].price > 0)
      terms[link].push_back({count_of(instance.demands), instance.links[link].price / instance.budget});
  }
  for (int row = first_limit(instance); const Limit& limit : branch.limits) {
    if (limit.link < instance.candidates) terms[limit.link].push_back({row, -1});
    ++row;
  }
  for (int link = 0; link < instance.candidates; ++link) {
    model.add_column(0, branch.states[link] == State::built ? 1 : 0, branch.is_rejected(link) ? 0 : 1, true);
    columns.append(terms[link]);
  }
}

void add_shortages(const Instance& instance, const Branch& branch, Milp& model, SparseMatrix& columns) {
  const bool is_fined = branch.phase == Phase::fined && instance.longest > 0;
  for (int row = 0; const Demand& demand : instance.demands) {
    const double other = branch.phase == Phase::forbidden ? 0 : 1;
    model.add_column(is_fined ? 2 * instance.longest * demand.amount : other, 0, 2 * other, true);
    const Term term{row++, 1};
    columns.append({&term, 1});
  }
}

void add_paths(const Instance& instance, const Branch& branch, Milp& model, SparseMatrix& columns) {
  std::vector<Term> terms;
  for_each_entry(
      instance, branch,
      [&](int limit, double value) { terms.push_back({first_limit(instance) + limit, value}); },
      [&](const Path& path) {
        const double amount = branch.phase == Phase::minimised ? 0 : instance.demands[path.demand].amount;
        model.add_column(amount * instance.cost_along(path.links), 0, 2, true);
        terms.push_back({path.demand, 1});
        columns.append(terms);
        terms.clear();
      });
}

/// All columns are shares, and calling them whole keeps the LP from scaling them.
Milp model_of(const Instance& instance, const Branch& branch) {
  Milp model;
  model.row_lower.assign(instance.demands.size(), 1);
  model.row_upper = model.row_lower;
  model.row_upper.push_back(instance.budget > 0 ? branch.room(instance) / instance.budget : 0);
  for (const Limit& limit : branch.limits)
    model.row_upper.push_back(limit.link < instance.candidates ? 0 : 1);
  model.row_lower.resize(model.row_upper.size(), -infinity);
  SparseMatrix columns;
  add_candidates(instance, branch, model, columns);
  add_shortages(instance, branch, model, columns);
  add_paths(instance, branch, model, columns);
  model.rows = columns.transposed(count_of(model.row_upper));
  return model;
}

/// Where a branch keeps the place of a column or a row of its LP.
Place& place_in(Branch& branch, int fixed_columns, int variable) {
  const int paths = count_of(branch.paths);
  if (variable < fixed_columns) return branch.places[variable];
  if (variable < fixed_columns + paths) return branch.paths[variable - fixed_columns].place;
  if (variable < count_of(branch.places) + paths) return branch.places[variable - paths];
  return branch.limits[variable - paths - count_of(branch.places)].place;
}

/// Each demand takes the path that has most of it.
void start_basis(const Instance& instance, Branch& branch) {
  branch.places.assign(instance.candidates + 2 * instance.demands.size(), Place::lower);
  branch.places.push_back(Place::basic);
  for (Limit& limit : branch.limits) limit.place = Place::basic;
  std::vector<Path*> chosen(instance.demands.size());
  for (Path& path : branch.paths) {
    path.place = Place::lower;
    if (chosen[path.demand] == nullptr || path.share >= chosen[path.demand]->share)
      chosen[path.demand] = &path;
  }
  for (Path* path : chosen) path->place = Place::basic;
}

}  // namespace

MasterSolution solve_master(const Instance& instance, Branch& branch, const Board& board) {
  // An Lp cannot gain columns, so each round makes its own.
  Lp lp(model_of(instance, branch), board.interrupt());
  const int fixed_columns = instance.candidates + count_of(instance.demands);
  const int columns = lp.model().column_count();
  const int rows = lp.model().row_count();
  const auto place_of = [&](int variable) -> Place& { return place_in(branch, fixed_columns, variable); };
  if (branch.places.empty()) start_basis(instance, branch);
  Bytes basis;
  encode_basis(columns, rows, place_of, basis);
  lp.load_basis(basis);
  MasterSolution solution{lp.solve()};
  board.count_work(static_cast<double>(lp.work() + setup_iterations) * iteration_cost(lp.model()));
  lp.save_basis(basis);
  for (int at = 0; at < columns + rows; ++at) place_of(at) = at < columns ? Place::lower : Place::basic;
  decode_basis(columns, rows, basis, [&](int variable, Place place) { place_of(variable) = place; });
  if (solution.status != LpStatus::optimal) return solution;
  int column = 0;
  for (double& share : branch.shares) share = std::clamp(lp.values()[column++], 0.0, 1.0);
  while (column < fixed_columns) solution.shortage += std::max(lp.values()[column++], 0.0);
  for (Path& path : branch.paths) path.share = std::max(lp.values()[column++], 0.0);
  for (int row = first_limit(instance); Limit& limit : branch.limits)
    limit.toll = std::max(-lp.duals()[row++], 0.0);
  return solution;
}

}  // namespace coppice::expand
