#include "jobs/pareto/question.hpp"

#include "engine/model/decimals.hpp"
#include "io/model/model_reader.hpp"
#include "io/text/words.hpp"
#include "jobs/optimum/settings.hpp"

namespace coppice::pareto {
namespace {

constexpr int most_objectives = 20;

LinearModel read_any_model(const JobRequest& request) {
  const std::string format = request.options.text("format").value_or("");
  const io::Text text = request.text();
  if (format.empty() || format == "voptlib" || format == "mobkp") {
    if (std::optional<LinearModel> knapsack = read_knapsack(text, format)) {
      check_problem(request, 1);
      return std::move(*knapsack);
    }
  }
  return io::read_model(text, format, request.warn, request.options.count("problem"));
}

}  // namespace

std::vector<double> Question::values_at(std::span<const double> solution) const {
  std::vector<double> values;
  values.reserve(objectives.size());
  for (const Objective& objective : objectives)
    values.push_back(static_cast<double>(objective.sign() * objective.cost.at(solution)));
  return values;
}

Question read_question(const JobRequest& request) {
  Question question{read_any_model(request), {}};
  const LinearModel& model = question.model;
  const std::string& file = request.input.name;
  const auto add = [&](mip::Expression cost, bool maximize) {
    if (std::ranges::any_of(question.objectives,
                            [&](const Objective& old) { return old.cost.name == cost.name; }))
      throw io::InputError(file, io::quote(cost.name) + " is given twice as an objective");
    if (maximize) cost.negate();
    Rational step = decimal_measure(model, cost.terms);
    question.objectives.push_back({std::move(cost), maximize, std::move(step)});
  };
  for (const std::string& list : request.options.texts("objective")) {
    for (const std::string& word : mip::split_list(list)) {
      const bool has_sense = io::is_one_of(word.substr(0, 4), {"min:", "max:"});
      add(mip::expression_named(model, std::string(io::trim(word.substr(has_sense ? 4 : 0))), file),
          has_sense ? io::same_word(word.substr(0, 3), "max") : model.maximize);
    }
  }
  if (!request.options.flag("objective")) {
    add(mip::objective_of(model), model.maximize);
    for (const int row : mip::free_rows(model)) {
      if (question.size() <= most_objectives) add(mip::row_of(model, row), model.maximize);
    }
  }
  if (question.size() < 2)
    throw io::InputError(file, "has one objective; add N rows, or name two or more rows with --objective");
  if (question.size() > most_objectives)
    throw io::InputError(file, "has more than 20 objectives; name some of them with --objective");
  return question;
}

}  // namespace coppice::pareto
