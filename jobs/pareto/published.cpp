// The knapsack files of vOptLib and of mobkp.

#include "io/text/numbers.hpp"
#include "io/text/words.hpp"
#include "jobs/pareto/question.hpp"

namespace coppice::pareto {
namespace {

struct Knapsack {
  std::vector<std::vector<double>> profits;
  std::vector<std::vector<double>> weights;
  std::vector<double> capacities;
};

io::Text without_comments(io::Text text) {
  bool is_comment = false;
  for (char& letter : text.content) {
    is_comment = letter == '#' || (is_comment && letter != '\n');
    if (is_comment) letter = ' ';
  }
  return text;
}

std::vector<double> read_list(io::Numbers& numbers, int count, const char* what) {
  std::vector<double> list(count);
  for (double& value : list) value = numbers.moderate(what);
  return list;
}

Knapsack read_voptlib(io::Numbers& numbers, int items, int objectives) {
  const int rows = numbers.count("the number of constraints");
  numbers.expect_room(1.0 * items * (objectives + rows));
  Knapsack knapsack;
  for (int at = 0; at < objectives; ++at) knapsack.profits.push_back(read_list(numbers, items, "a profit"));
  for (int at = 0; at < rows; ++at) {
    knapsack.weights.push_back(read_list(numbers, items, "a weight"));
    knapsack.capacities.push_back(numbers.moderate("a capacity"));
  }
  return knapsack;
}

Knapsack read_mobkp(io::Numbers& numbers, int items, int objectives) {
  numbers.expect_room(1.0 * items * (objectives + 1));
  Knapsack knapsack{std::vector<std::vector<double>>(objectives), {{}}, {numbers.moderate("the capacity")}};
  for (int item = 0; item < items; ++item) {
    if (numbers.has_more() && count_of(numbers.line().words()) != objectives + 1)
      numbers.fail("expected item " + std::to_string(item + 1) + " of " + std::to_string(items) +
                   " in this line: a weight and " + std::to_string(objectives) + " profits");
    knapsack.weights[0].push_back(numbers.moderate("a weight"));
    for (std::vector<double>& profits : knapsack.profits) profits.push_back(numbers.moderate("a profit"));
  }
  return knapsack;
}

/// Anything but points means that the header is wrong.
void skip_points(io::Numbers& numbers, int objectives) {
  if (numbers.has_more() && numbers.starts_line() && numbers.line().words().size() == 1)
    numbers.number("the number of points");
  while (numbers.has_more()) {
    if (!numbers.starts_line() || count_of(numbers.line().words()) != objectives) numbers.expect_end();
    numbers.skip_line();
  }
}

LinearModel model_of(const Knapsack& knapsack) {
  LinearModel model;
  model.maximize = true;
  model.objective_name = "profit1";
  for (const double profit : knapsack.profits.front())
    model.column_names.push_back("x" + std::to_string(model.add_column(profit, 0, 1, true) + 1));
  const auto add_row = [&](const std::string& name, const std::vector<double>& values, double upper) {
    std::vector<Term> terms;
    for (int item = 0; item < count_of(values); ++item) {
      if (values[item] != 0) terms.push_back({item, values[item]});
    }
    model.add_row(terms, -infinity, upper);
    model.row_names.push_back(name);
  };
  for (std::size_t at = 1; at < knapsack.profits.size(); ++at)
    add_row("profit" + std::to_string(at + 1), knapsack.profits[at], infinity);
  for (std::size_t at = 0; at < knapsack.weights.size(); ++at)
    add_row("weight" + std::to_string(at + 1), knapsack.weights[at], knapsack.capacities[at]);
  return model;
}

}  // namespace

std::optional<LinearModel> read_knapsack(const io::Text& text, const std::string& format) {
  const io::Text plain = without_comments(text);
  io::Numbers numbers(plain);
  if (format.empty() && (!numbers.has_more() || !io::parse_number(numbers.peek()))) return {};
  const int items = numbers.count("the number of items");
  const bool is_mobkp = format.empty() ? numbers.line().words().size() == 2 : format == "mobkp";
  const int objectives = numbers.whole("the number of objectives", 2, 20);
  const Knapsack knapsack = (is_mobkp ? read_mobkp : read_voptlib)(numbers, items, objectives);
  skip_points(numbers, objectives);
  return model_of(knapsack);
}

}  // namespace coppice::pareto
