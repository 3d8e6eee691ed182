#include "jobs/pareto/answer.hpp"

#include "io/text/words.hpp"
#include "jobs/mip/solver.hpp"

namespace coppice::pareto {

using Vector = io::Table::Vector;

Choice choice_of(std::span<const double> solution) {
  Choice choice;
  for (int column = 0; column < count_of(solution); ++column) {
    if (solution[column] != 0) choice.push_back({column, solution[column]});
  }
  return choice;
}

std::vector<double> solution_of(const Choice& choice, int columns) {
  std::vector<double> solution(columns);
  for (const auto [column, value] : choice) solution[column] = value;
  return solution;
}

io::Result report_points(const Question& question, const std::vector<const Choice*>& choices, bool has_ended,
                         const Setback& setback) {
  io::Result result;
  result.set("status",
             !has_ended || setback.is_unsolved ? "stopped" : (choices.empty() ? "infeasible" : "exact"));
  if (setback.is_unsolved) result.set("note", mip::unsolved_note);
  if (setback.too_fine >= 0) {
    result.set("note", "the values of " + io::quote(question.objectives[setback.too_fine].cost.name) +
                           " have too many digits to be told apart; round its coefficients");
  }
  if (setback.unbounded >= 0) {
    result.set("status", "unbounded");
    result.set("note",
               io::quote(question.objectives[setback.unbounded].cost.name) + " can improve without end");
  }
  std::vector<Vector> points;
  std::vector<io::Table::List> solutions;
  for (const Choice* choice : choices) {
    if (setback.unbounded >= 0) break;
    const std::vector<double> solution = solution_of(*choice, question.model.column_count());
    points.push_back(question.values_at(solution));
    solutions.emplace_back(mip::nonzeros(question.model, solution));
  }
  io::Table objectives;
  for (const Objective& objective : question.objectives) {
    objectives.add("objective", objective.cost.name);
    objectives.add<std::string>("sense", objective.maximize ? "max" : "min");
  }
  result.set("count", std::ssize(points));
  result.set("objectives", std::move(objectives));
  result.set("points", io::Table{{{"values", std::move(points)}}});
  result.set("solutions", io::Table{{{"solution", std::move(solutions)}}});
  return result;
}

io::Table table_of_points(const io::Result& result) {
  const auto& objectives = result.at<io::Table>("objectives");
  const auto& points = result.at<io::Table>("points");
  io::Table table;
  for (std::size_t at = 0; at < objectives.rows(); ++at) {
    std::vector<double> values(points.rows());
    for (std::size_t row = 0; row < points.rows(); ++row)
      values[row] = points.at<Vector>("values", row).at(at);
    table.columns.push_back({objectives.at<std::string>("objective", at), std::move(values)});
  }
  table.columns.push_back(result.at<io::Table>("solutions").columns.front());
  return table;
}

std::string summarise(const io::Result& result) {
  io::Result shown = result.without_lists();
  io::Table points = table_of_points(result);
  const io::Table::List only = points.rows() == 1 ? points.at<io::Table::List>("solution", 0) : std::nullopt;
  points.columns.pop_back();
  if (points.rows() > 0) shown.set("points", std::move(points));
  if (only) shown.set("solution", *only);
  if (const auto* region = result.find<io::Table>("region")) shown.set("weights", *region);
  return io::to_summary(shown);
}

std::vector<io::Figure> draw(const JobRequest& /*request*/, const io::Result& result) {
  constexpr std::size_t most_objectives = 4;
  constexpr std::size_t most_notes = 20'000;
  const io::Table table = table_of_points(result);
  const std::size_t size = std::min(table.columns.size() - 1, most_objectives);
  const auto label = [&](std::size_t at) {
    return table.columns[at].name + " (" + result.at<io::Table>("objectives").at<std::string>("sense", at) +
           ")";
  };
  std::vector<std::string> notes;
  for (std::size_t row = 0; size > 2 && row < std::min(table.rows(), most_notes); ++row)
    notes.push_back("point " + io::to_text(result.at<io::Table>("points").at<Vector>("values", row)));
  std::vector<io::Figure> figures;
  for (std::size_t across = 0; across < size && table.rows() > 1; ++across) {
    for (std::size_t up = across + 1; up < size; ++up) {
      const std::string title = result.status() == "stopped" ? "Points so far" : "The front";
      figures.emplace_back(io::Chart{size > 2 ? title + ", in two of its objectives" : title,
                                     label(across),
                                     label(up),
                                     {{"points",
                                       io::Series::Shape::points,
                                       std::get<Vector>(table.columns[across].cells),
                                       std::get<Vector>(table.columns[up].cells),
                                       {},
                                       notes}}});
    }
  }
  return figures;
}

}  // namespace coppice::pareto
