#include "jobs/pareto/pareto.hpp"

#include "jobs/mip/solver.hpp"
#include "jobs/optimum/settings.hpp"
#include "jobs/pareto/slab.hpp"

namespace coppice::pareto {
namespace {

void check_options(const Options& options) {
  const std::string format = options.text("format").value_or("");
  try {
    if (format != "voptlib" && format != "mobkp") mip::check_model_options(options);
  } catch (const io::InputError& error) {
    throw io::InputError(std::string(error.what()) + ", nor voptlib or mobkp");
  }
  coppice::choice_of(options, "method", {"auto", "solve"});
  if (options.flag("supported") && options.flag("ask"))
    throw io::InputError("give --supported or --ask, not both");
  for (const char* name : {"answers", "answer", "weights"}) {
    if (options.flag(name) && !options.flag("ask"))
      throw io::InputError(std::string("--") + name + " needs --ask");
  }
}

std::unique_ptr<Job> load(const JobRequest& request) {
  Question question = read_question(request);
  if (request.options.flag("ask")) return make_dialogue(std::move(question), request);
  return (request.options.flag("supported") ? make_supported : make_front)(std::move(question), request);
}

}  // namespace

JobKind pareto_job() {
  using enum OptionType;
  using enum OptionRole;
  return {
      .name = "pareto",
      .summary = "Find all best trade-offs among several objectives",
      .input = "FILE",
      .input_help = "An MPS or LP file, or a knapsack of vOptLib or mobkp",
      .options = {{"objective", texts, defines_run,
                   "A row or column, as NAME, min:NAME or max:NAME; give two or more (default: the N rows)"},
                  {"supported", flag, defines_run, "Only the points that are the one best for some weights"},
                  {"ask", flag, defines_run, "Find the preferred point by asking for comparisons"},
                  {"answers", input_file, sitting, "For --ask: a file with lines such as 3 0 > 2 2"},
                  {"answer", text, sitting,
                   "For the question at which a run stopped: first, second or equal"},
                  {"weights", text, defines_run,
                   "For --ask: answer as somebody with these weights would, as in 7,3"},
                  {"method", text, recorded, "auto, or solve for one solve in every box", "auto"}},
      .add_searches =
          [](Catalog& catalog) {
            mip::Solver::add_searches(catalog);
            add_tree<Chain<Slab>>(catalog);
            add_tree<Chain<Pause>>(catalog);
          },
      .check_options = check_options,
      .load = load,
      .main_table = table_of_points,
      .summary_of = summarise,
      .draw = draw,
  };
}

}  // namespace coppice::pareto
