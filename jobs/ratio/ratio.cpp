#include "jobs/ratio/ratio.hpp"

#include "jobs/mip/solver.hpp"
#include "jobs/ratio/answer.hpp"
#include "jobs/ratio/plan.hpp"
#include "jobs/ratio/root.hpp"
#include "jobs/ratio/tree.hpp"

namespace coppice::ratio {

JobKind ratio_job() {
  using enum OptionType;
  using enum OptionRole;
  return {
      .name = "ratio",
      .summary = "Find the best quotient of two linear rows",
      .input = "MODEL",
      .input_help = "An MPS or CPLEX LP file, plain or gzip",
      .options = {{"numerator", text, defines_run, "A row or column (default: the objective)"},
                  {"denominator", text, defines_run, "A row or column (default: the second N row)"},
                  {"sense", text, defines_run, "min or max (default: that of the objective)"},
                  {"min-denominator", number, defines_run,
                   "Allow only solutions whose denominator is at least this positive number"},
                  {"method", text, recorded, "dinkelbach, or charnes-cooper for one tree", "dinkelbach"}},
      .add_searches =
          [](Catalog& catalog) {
            mip::Solver::add_searches(catalog);
            add_tree<Chain<Root>>(catalog);
            add_tree<Tree>(catalog);
          },
      .check_options = check_options,
      .load = make_plan,
      .summary_of = summarise,
      .draw = draw,
  };
}

}  // namespace coppice::ratio
