#include "jobs/sweep/sweep.hpp"

#include "jobs/mip/model_io.hpp"
#include "jobs/mip/solver.hpp"
#include "jobs/sweep/rhs/tree.hpp"
#include "jobs/sweep/summary.hpp"
#include "jobs/sweep/sweep_job.hpp"

namespace coppice::sweep {

JobKind sweep_job() {
  return {
      .name = "sweep",
      .summary = "Find every optimum as right-hand sides or costs move",
      .input = "MODEL",
      .input_help = "An MPS, CPLEX LP or OR-Library file, plain or gzip",
      .options = {{"rhs-scale", OptionType::number, OptionRole::defines_run,
                   "Move each inequality's right-hand side b to b + theta X b: 0.15 or 15%"},
                  {"rhs", OptionType::input_file, OptionRole::defines_run,
                   "Move right-hand sides by theta times the changes in this CSV: name,change"},
                  {"cost", OptionType::input_file, OptionRole::defines_run, "Move costs likewise"}},
      .add_searches =
          [](Catalog& catalog) {
            mip::Solver::add_searches(catalog);
            add_tree<SweepRoot>(catalog);
            add_tree<SweepTree>(catalog);
          },
      .check_options = check_options,
      .load =
          [](const JobRequest& request) {
            LinearModel model = mip::load_model(request);
            Direction direction = read_direction(request, model);
            const auto make = direction.moves_costs ? make_cost_sweep : make_rhs_sweep;
            return make(std::move(model), std::move(direction), request);
          },
      .main_table = [](const io::Result& result) { return *result.find<io::Table>("steps"); },
      .summary_of = summarise,
      .draw = [](const JobRequest&, const io::Result& result) { return draw(result); },
  };
}

}  // namespace coppice::sweep
