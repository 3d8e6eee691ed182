#include "io/model/solution_file.hpp"

#include <cmath>

#include "engine/base/numbers.hpp"
#include "io/text/name_table.hpp"
#include "io/text/words.hpp"

namespace coppice::io {

std::vector<double> read_solution(const Text& text, const std::vector<std::string>& names) {
  NameTable columns;
  for (int column = 0; column < count_of(names); ++column) columns.add(names[column], column);
  std::vector<double> values(names.size());
  std::vector<bool> given(names.size());
  for (Lines lines(text); lines.next();) {
    const std::string_view first = lines.words().front();
    if (first == "=infeas=") lines.fail("this file says that there is no solution, so it is no start");
    if (first == "=obj=" || (first.starts_with('#') && !columns.find(first))) continue;
    const std::string_view last = lines.words().back();
    const std::string_view line = trim(lines.line());
    const std::string_view name = trim(line.substr(0, line.size() - last.size()));
    const std::optional<double> value = parse_number(last);
    if (name.empty() || !value || std::isinf(*value)) {
      lines.fail("expected a column and its value, but found " + quote(line));
    }
    const std::optional<int> column = columns.find(name);
    if (!column) lines.fail("the model has no column " + quote(name) + suggest(name, names));
    if (given[*column]) lines.fail("column " + quote(name) + " already has a value");
    given[*column] = true;
    values[*column] = *value;
  }
  return values;
}

std::string solution_text(double objective, const NamedValues& values) {
  std::string text = "=obj= " + format_number(objective) + "\n";
  for (std::size_t at = 0; at < values.names.size(); ++at) {
    text += values.names[at] + " " + format_number(values.values[at]) + "\n";
  }
  return text;
}

}  // namespace coppice::io
