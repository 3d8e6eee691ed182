#include "jobs/expand/master.hpp"

#include <cmath>

namespace coppice::expand {
namespace {

/// Making an LP takes as long as so many iterations.
constexpr int setup_iterations = 40;

/// Each demand takes the path that has most of it.
void start_basis(const Instance& instance, Branch& branch) {
  branch.places.assign(instance.candidates + instance.demands.size(), Place::lower);
  branch.places.push_back(Place::basic);
  for (Limit& limit : branch.limits) {
    limit.place = Place::basic;
    limit.overflow = Place::lower;
  }
  std::vector<Path*> chosen(instance.demands.size());
  for (Path& path : branch.paths) {
    path.place = Place::lower;
    if (chosen[path.demand] == nullptr || path.share >= chosen[path.demand]->share)
      chosen[path.demand] = &path;
  }
  for (Path* path : chosen) path->place = Place::basic;
}

/// The LP's tolerances are absolute for an optimum below 1, so a flow that costs less gets a smaller unit.
double cost_unit(const Instance& instance, const Branch& branch) {
  if (branch.phase == Phase::minimised || branch.bound >= 1) return 1;
  const double cost = instance.cost_of(branch.routes(instance));
  return cost > 0 && cost < 1 ? std::ldexp(1, std::ilogb(cost)) : 1;
}

/// The columns are the candidates, the limits' overflows and the paths, and the rows are the limits, the
/// budget and the demands. Most demands have one path, and only move the sides of its limits.
class Master {
 public:
  Master(const Instance& instance, Branch& branch, double unit)
      : instance_(instance), branch_(branch), unit_(unit) {
    for (Limit& limit : branch.limits) add_row(-infinity, branch.is_free(limit.link) ? 0 : 1, limit.place);
    add_row(-infinity, instance.budget > 0 ? branch.room(instance) / instance.budget : 0,
            branch.places.back());
    add_candidates();
    add_overflows();
    add_paths();
    model_.rows = columns_.transposed(count_of(row_places_));
  }

  MasterSolution solve(const Board& board) && {
    Lp lp(std::move(model_), board.interrupt());
    const int columns = count_of(column_places_);
    const int rows = count_of(row_places_);
    const auto place_of = [&](int at) -> Place& {
      return at < columns ? *column_places_[at] : *row_places_[at - columns];
    };
    Bytes basis;
    encode_basis(columns, rows, place_of, basis);
    lp.load_basis(basis);
    MasterSolution solution{lp.solve()};
    board.count_work(static_cast<double>(lp.work() + setup_iterations) * iteration_cost(lp.model()));
    lp.save_basis(basis);
    for (int at = 0; at < columns + rows; ++at) place_of(at) = at < columns ? Place::lower : Place::basic;
    decode_basis(columns, rows, basis, [&](int at, Place place) { place_of(at) = place; });
    if (solution.status != LpStatus::optimal) return solution;
    for (int column = 0; column < columns; ++column) {
      const double value = std::max(lp.values()[column], 0.0);
      shares_[column] != nullptr ? *shares_[column] = value : solution.overflow += value;
    }
    for (int row = 0; Limit& limit : branch_.limits) limit.toll = std::max(-lp.duals()[row++], 0.0) * unit_;
    return solution;
  }

 private:
  void add_row(double lower, double upper, Place& place) {
    model_.row_lower.push_back(lower);
    model_.row_upper.push_back(upper);
    row_places_.push_back(&place);
  }

  /// All columns are shares, and calling them whole keeps the LP from scaling them.
  void add_column(double cost, double upper, Terms terms, Place& place, double* share) {
    model_.add_column(cost / unit_, 0, upper, true);
    columns_.append(terms);
    column_places_.push_back(&place);
    shares_.push_back(share);
  }

  void add_candidates() {
    std::vector<std::vector<Term>> terms(instance_.candidates);
    for (int row = 0; row < count_of(branch_.limits); ++row) {
      if (const int link = branch_.limits[row].link; branch_.is_free(link)) terms[link].push_back({row, -1});
    }
    for (int link = 0; link < instance_.candidates; ++link) {
      if (!branch_.is_free(link)) continue;
      if (const double price = instance_.links[link].price; price > 0)
        terms[link].push_back({count_of(branch_.limits), price / instance_.budget});
      add_column(0, 1, terms[link], branch_.places[link], &branch_.shares[link]);
    }
  }

  void add_overflows() {
    const bool is_fined = branch_.phase == Phase::fined && instance_.longest > 0;
    const bool is_allowed = branch_.phase != Phase::forbidden;
    for (int row = 0; Limit& limit : branch_.limits) {
      const Term term{row++, -1};
      add_column(is_fined ? instance_.longest * limit.flow(instance_) : 1, is_allowed ? infinity : 0,
                 {&term, 1}, limit.overflow, nullptr);
    }
  }

  void add_paths() {
    std::vector<int> counts(instance_.demands.size());
    for (const Path& path : branch_.paths) ++counts[path.demand];
    std::vector<Term> terms;
    int last = -1;
    const auto add_path = [&](Path& path) {
      if (counts[path.demand] == 1) {
        path.share = 1;
        for (const auto [row, value] : terms) model_.row_upper[row] -= value;
      } else {
        if (std::exchange(last, path.demand) != path.demand)
          add_row(1, 1, branch_.places[instance_.candidates + path.demand]);
        terms.push_back({count_of(row_places_) - 1, 1});
        const double amount = branch_.phase == Phase::minimised ? 0 : instance_.demands[path.demand].amount;
        add_column(amount * instance_.cost_along(path.links), 2, terms, path.place, &path.share);
      }
      terms.clear();
    };
    for_each_entry(
        instance_, branch_, [&](int row, double value) { terms.push_back({row, value}); }, add_path);
  }

  const Instance& instance_;
  Branch& branch_;
  double unit_;  ///< of the costs
  Milp model_;
  SparseMatrix columns_;
  std::vector<Place*> column_places_;
  std::vector<Place*> row_places_;
  std::vector<double*> shares_;  ///< of the columns; null for an overflow
};

}  // namespace

MasterSolution solve_master(const Instance& instance, Branch& branch, const Board& board) {
  if (branch.places.empty()) start_basis(instance, branch);
  // An Lp cannot gain columns, so each round makes its own.
  for (double unit = cost_unit(instance, branch);;) {
    const MasterSolution solution = Master(instance, branch, unit).solve(board);
    const double used = std::exchange(unit, cost_unit(instance, branch));
    if (solution.status != LpStatus::optimal || unit >= used) return solution;
  }
}

}  // namespace coppice::expand
