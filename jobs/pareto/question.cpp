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

bool has_sense(const std::string& word) { return io::is_one_of(word.substr(0, 4), {"min:", "max:"}); }

std::string name_in(const std::string& word) {
  return std::string(io::trim(std::string_view(word).substr(has_sense(word) ? 4 : 0)));
}

/// A name may hold a comma if it stands alone.
std::vector<std::string> words_in(const std::string& list, const LinearModel& model) {
  const std::string name = name_in(list);
  const bool is_one = name == model.objective_name || std::ranges::count(model.row_names, name) > 0 ||
                      std::ranges::count(model.column_names, name) > 0;
  return is_one ? std::vector{list} : mip::split_list(list);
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
    for (const std::string& word : words_in(list, model)) {
      add(mip::expression_named(model, name_in(word), file),
          has_sense(word) ? io::same_word(word.substr(0, 3), "max") : model.maximize);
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
