#include "engine/relax/sub_mip.hpp"

#include <CbcBranchDynamic.hpp>
#include <CbcEventHandler.hpp>
#include <CbcHeuristic.hpp>
#include <CbcHeuristicDiveCoefficient.hpp>
#include <CbcModel.hpp>
#include <CglGomory.hpp>
#include <CglKnapsackCover.hpp>
#include <CglMixedIntegerRounding2.hpp>
#include <OsiClpSolverInterface.hpp>

#include "engine/relax/coin.hpp"
#include "engine/relax/coin_guard.hpp"

namespace coppice {
namespace {

constexpr int work_per_node = 20;
constexpr int work_to_start = 100;

class NodeStopHandler final : public CbcEventHandler {
 public:
  explicit NodeStopHandler(Interrupt interrupt) : interrupt_(std::move(interrupt)) {}

  using CbcEventHandler::event;
  CbcAction event(CbcEvent which) override { return which == node && interrupt_() ? stop : noAction; }
  [[nodiscard]] CbcEventHandler* clone() const override { return new NodeStopHandler(*this); }

 private:
  Interrupt interrupt_;
};

}  // namespace

SubMipOutcome search_sub_mip(const Milp& model, const SubMipLimits& limits, const Interrupt& interrupt) {
  SubMipOutcome outcome{{}, work_to_start, true};
  // Osi has an assertion that fails on models with at most two rows and two columns.
  if (model.column_count() <= 2 || model.rows.nonzeros() == 0) return outcome;

  // Clp polls once per iteration, in Cbc's copies of the solver too, so the poll also counts the work.
  const Interrupt count_iteration = [&] {
    ++outcome.work;
    return false;
  };
  const double scale = coin::cost_scale(model.cost);
  ClpSimplex clp;
  coin::load(clp, model, scale);
  clp.setPerturbation(50);
  const Interrupt first_lp_is_over = [&] {
    return ++outcome.work > limits.work || (interrupt && interrupt());
  };
  const coin::StopHandler first_lp_handler(first_lp_is_over);
  clp.passInEventHandler(&first_lp_handler);
  if (!coin::survives_in(clp, [&] { clp.dual(); })) return outcome;
  outcome.exhausted = clp.isProvenPrimalInfeasible();
  if (!clp.isProvenOptimal()) return outcome;
  const coin::StopHandler counter(count_iteration);
  clp.passInEventHandler(&counter);

  OsiClpSolverInterface solver(&clp, false);
  solver.messageHandler()->setLogLevel(0);
  const std::unique_ptr<CoinWarmStartBasis> basis(clp.getBasis());
  solver.setWarmStart(basis.get());
  ClpSolve options;
  options.setSpecialOption(2, 1);  // leave SIGINT alone
  solver.setSolveOptions(options);

  CbcModel cbc(solver);
  cbc.setLogLevel(0);
  cbc.setMaximumNodes(limits.nodes);
  if (limits.cutoff < infinity) cbc.setCutoff((limits.cutoff - model.offset) * scale);
  cbc.setNumberStrong(5);
  cbc.setNumberBeforeTrust(1);
  cbc.setMaximumCutPassesAtRoot(5);
  constexpr int root_only = -99;
  CglGomory gomory;
  CglKnapsackCover covers;
  CglMixedIntegerRounding2 mir;
  for (CglCutGenerator* generator : std::initializer_list<CglCutGenerator*>{&gomory, &covers, &mir}) {
    cbc.addCutGenerator(generator, root_only);
  }
  CbcRounding rounding(cbc);
  CbcHeuristicDiveCoefficient diving(cbc);
  cbc.addHeuristic(&rounding);
  cbc.addHeuristic(&diving);
  const NodeStopHandler handler(
      [&] { return (outcome.work += work_per_node) > limits.work || (interrupt && interrupt()); });
  cbc.passInEventHandler(&handler);
  if (!coin::survives_in(cbc, [&] { cbc.branchAndBound(); })) return outcome;
  outcome.exhausted = cbc.status() == 0;
  if (const double* best = cbc.bestSolution()) outcome.solution.emplace(best, best + model.column_count());
  return outcome;
}

}  // namespace coppice
