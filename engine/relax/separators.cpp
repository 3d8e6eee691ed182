#include "engine/relax/separators.hpp"

#include <CglFlowCover.hpp>
#include <CglGomory.hpp>
#include <OsiClpSolverInterface.hpp>
#include <OsiCuts.hpp>
#include <cmath>
#include <memory>

#include "engine/relax/coin.hpp"
#include "engine/relax/coin_guard.hpp"

namespace coppice {
namespace {

constexpr int longest_tableau_cut = 1000;

std::unique_ptr<CglCutGenerator> make_generator(CutFamily family) {
  if (family == CutFamily::flow_cover) return std::make_unique<CglFlowCover>();
  auto gomory = std::make_unique<CglGomory>();
  gomory->setLimitAtRoot(longest_tableau_cut);
  gomory->setAwayAtRoot(0.01);
  return gomory;
}

void add_cut(std::vector<Cut>& cuts, const CoinPackedVector& row, double sign, double side) {
  if (std::abs(side) >= huge_number) return;
  Cut& cut = cuts.emplace_back(Cut{{}, sign * side});
  for (int at = 0; at < row.getNumElements(); ++at) {
    cut.terms.push_back({row.getIndices()[at], sign * row.getElements()[at]});
  }
}

/// Cgl's arithmetic loses the small coefficients of a row that has much larger ones.
bool is_well_scaled(Terms row) {
  double least = infinity;
  double most = 0;
  for (const Term& term : row) {
    least = std::min(least, std::abs(term.value));
    most = std::max(most, std::abs(term.value));
  }
  return most <= 1e7 * std::min(least, 1.0);
}

/// Cgl takes coefficients and sides under 1e-6 for zero, and the rounding that follows can magnify the error
/// until a cut removes solutions.
bool is_safe_for_cgl(const Milp& model, int row) {
  const auto is_tiny = [](double value) { return value != 0 && std::abs(value) < 1e-4; };
  return is_well_scaled(model.rows[row]) && !is_tiny(model.row_lower[row]) &&
         !is_tiny(model.row_upper[row]) && std::ranges::none_of(model.rows[row], is_tiny, &Term::value);
}

/// For flow covers, which read rows. They get no cuts, whose small errors would pile up from round to round.
void load_own_rows(ClpSimplex& clp, const Lp& lp, int model_rows) {
  const Milp& model = lp.model();
  Milp own = model.without_rows();
  for (int row = 0; row < model_rows; ++row) {
    if (is_safe_for_cgl(model, row)) own.add_row(model.rows[row], model.row_lower[row], model.row_upper[row]);
  }
  coin::load(clp, own, coin::cost_scale(own.cost));
  std::ranges::copy(lp.values(), clp.primalColumnSolution());
  for (int row = 0; row < own.row_count(); ++row)
    clp.primalRowSolution()[row] = dot(own.rows[row], lp.values());
}

/// For Gomory cuts, which read the tableau.
bool load_solved(ClpSimplex& clp, const Lp& lp) {
  for (int row = 0; row < lp.model().row_count(); ++row) {
    if (!is_well_scaled(lp.model().rows[row])) return false;
  }
  coin::load(clp, lp.model(), coin::cost_scale(lp.model().cost));
  Bytes basis;
  lp.save_basis(basis);
  coin::load_basis(clp, basis);
  clp.setMaximumIterations(1000);
  return coin::survives_in(clp, [&] { clp.dual(); }) && clp.isProvenOptimal();
}

}  // namespace

std::vector<Cut> separate(const Lp& lp, CutFamily family, int model_rows, int round) {
  ClpSimplex clp;
  if (family != CutFamily::gomory) {
    load_own_rows(clp, lp, model_rows);
  } else if (!load_solved(clp, lp)) {
    return {};
  }
  if (clp.numberRows() == 0) return {};
  OsiClpSolverInterface solver(&clp, false);
  solver.messageHandler()->setLogLevel(0);
  const std::unique_ptr<CoinWarmStartBasis> warm_start(clp.getBasis());
  solver.setWarmStart(warm_start.get());

  CglTreeInfo info;
  info.level = 0;
  info.pass = round;
  info.formulation_rows = std::min(model_rows, clp.numberRows());
  info.inTree = false;
  OsiCuts found;
  std::unique_ptr<CglCutGenerator> generator = make_generator(family);
  if (!coin::survives([&] { generator->generateCuts(solver, found, info); })) {
    std::ignore = generator.release();
    coin::give_up(found, solver, clp);
    return {};
  }

  std::vector<Cut> cuts;
  for (int at = 0; at < found.sizeRowCuts(); ++at) {
    const OsiRowCut& cut = *found.rowCutPtr(at);
    if (cut.lb() > cut.ub()) continue;  // a claim of infeasibility, which comes without a proof
    add_cut(cuts, cut.row(), 1, cut.ub());
    add_cut(cuts, cut.row(), -1, cut.lb());
  }
  return cuts;
}

}  // namespace coppice
