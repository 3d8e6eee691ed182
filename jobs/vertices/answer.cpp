#include "jobs/vertices/answer.hpp"

#include <array>

#include "io/text/words.hpp"

namespace coppice::vertices {
namespace {

using Vector = io::Table::Vector;
using Words = std::vector<std::string_view>;

/// One of a result's tables.
struct Listing {
  const char* key;
  const char* kind;
  const char* start;  ///< of its rows in a cdd file
  bool is_linear;
};

constexpr std::array<Listing, 5> listings{{{"vertices", "vertex", "1 ", false},
                                           {"rays", "ray", "0 ", false},
                                           {"lines", "line", "0 ", true},
                                           {"facets", "facet", "", false},
                                           {"equations", "equation", "", true}}};

/// Whatever divides the denominator and a numerator also divides this, which is mostly small. So one gcd of
/// large numbers serves a whole point.
Integer cancelling_part(const Integers& point) {
  if (point[0].is_small()) return point[0];
  Integer product = 1;
  for (const Integer& entry : std::span(point).subspan(1)) {
    if (entry != 0) product = product * entry % point[0];
  }
  return gcd(product, point[0]);
}

/// The coordinates of a point, or a direction's entries as they are.
std::pair<Vector, std::string> cells_of(const Integers& x, std::size_t first) {
  const Integer below = first > 0 && x[0] != 0 ? x[0] : 1;
  const Integer part = below == 1 ? 1 : cancelling_part(x);
  const std::string tail = below == 1 ? "" : "/" + below.text();
  Vector values;
  std::string text;
  values.reserve(x.size() - first);
  for (const Integer& above : std::span(x).subspan(first)) {
    if (!values.empty()) text += ' ';
    values.push_back(quotient(above, below));
    const Integer divisor = above == 0 ? below : gcd(part, above);
    if (divisor == 1) {
      text.append(above.text()).append(tail);
    } else {
      text += (above / divisor).text();
      if (divisor != below) text.append("/").append((below / divisor).text());
    }
  }
  return {std::move(values), std::move(text)};
}

/// The vectors from their coordinate `first` on, in ascending order. Points are divided by the one before.
io::Table table_of(const std::vector<Integers>& vectors, std::size_t first) {
  std::vector<std::pair<Vector, std::string>> rows(vectors.size());
  std::ranges::transform(vectors, rows.begin(), [&](const Integers& x) { return cells_of(x, first); });
  std::ranges::sort(rows);
  std::vector<Vector> values;
  std::vector<std::string> texts;
  for (auto& row : rows) {
    values.push_back(std::move(row.first));
    texts.push_back(std::move(row.second));
  }
  io::Table table;
  table.columns.push_back({"values", std::move(values)});
  table.columns.push_back({"exact", std::move(texts)});
  return table;
}

void describe_best(const Question& question, const Standing& standing, io::Result& result) {
  const Gauge gauge = gauge_of(question, standing);
  result.set_number("objective", gauge.objective);
  result.set_number("bound", gauge.bound);
  if (standing.best.empty()) return;
  result.set("objective_exact", question.objective_at(standing.best).text());
  io::NamedValues solution;
  for (std::size_t at = 1; at < standing.best.size(); ++at) {
    if (standing.best[at] == 0) continue;
    solution.names.push_back(question.variables[at - 1]);
    solution.values.push_back(quotient(standing.best[at], standing.best[0]));
  }
  result.set("solution", std::move(solution));
}

void name_variables(const Question& question, io::Result& result) {
  result.set("variables", io::Table{{{"variable", question.variables}}});
}

Words words_at(const io::Table& table, std::size_t row) {
  Words words;
  io::split_words(table.at<std::string>("exact", row), words);
  return words;
}

std::string point_text(const Words& entries, const io::Table& variables) {
  std::string text;
  for (std::size_t at = 0; at < entries.size(); ++at) {
    if (entries[at] == "0") continue;
    text.append(text.empty() ? "" : ", ")
        .append(variables.at<std::string>("variable", at))
        .append(" = ")
        .append(entries[at]);
  }
  return text.empty() ? "all 0" : text;
}

/// b + a x >= 0, with the constant on the right and the first factor positive.
std::string row_text(const Words& entries, const io::Table& variables, bool is_equation) {
  const auto number = [&](std::size_t at) { return Integer::parse(entries.at(at)).value_or(0); };
  std::string text;
  int sign = 0;
  for (std::size_t at = 1; at < entries.size(); ++at) {
    const Integer factor = number(at);
    if (factor == 0) continue;
    if (sign == 0) sign = factor.sign();
    if (!text.empty()) text += factor.sign() == sign ? " + " : " - ";
    if (factor.abs() != 1) text += factor.abs().text() + " ";
    text += variables.at<std::string>("variable", at - 1);
  }
  return text + (is_equation ? " = " : (sign > 0 ? " >= " : " <= ")) + (number(0) * -sign).text();
}

}  // namespace

Gauge gauge_of(const Question& question, const Standing& standing) {
  Gauge gauge;
  if (!standing.best.empty()) gauge.objective = static_cast<double>(question.objective_at(standing.best));
  if (!standing.top.empty()) gauge.bound = static_cast<double>(question.objective_at(standing.top));
  return gauge;
}

io::Result report_answer(const Question& question, const Answer& answer) {
  const Polyhedron& polyhedron = question.polyhedron;
  io::Result result;
  result.set("status", polyhedron.is_hull || !answer.points.empty() ? "exact" : "infeasible");
  if (!polyhedron.gain.empty()) {
    const bool is_unbounded =
        !answer.rays.empty() || std::ranges::any_of(answer.lines, [&](const Integers& line) {
          return dot(polyhedron.gain, line) != 0;
        });
    const bool is_optimal = !answer.points.empty() && !is_unbounded;
    if (!answer.points.empty()) result.set("status", is_optimal ? "optimal" : "unbounded");
    describe_best(question,
                  is_optimal ? Standing{.best = answer.points[0], .top = answer.points[0]} : Standing{},
                  result);
  } else {
    result.set("count", std::ssize(answer.points));
  }
  name_variables(question, result);
  if (polyhedron.is_hull) {
    result.set("dimension", std::ssize(question.variables) - std::ssize(answer.lines));
    result.set("facets", table_of(answer.points, 0));
    result.set("equations", table_of(answer.lines, 0));
  } else {
    result.set("vertices", table_of(answer.points, 1));
    result.set("rays", table_of(answer.rays, 1));
    result.set("lines", table_of(answer.lines, 1));
  }
  return result;
}

io::Result report_standing(const Question& question, const Standing& standing) {
  io::Result result;
  result.set("status", "stopped");
  if (!question.polyhedron.gain.empty()) describe_best(question, standing, result);
  const auto rows = std::ssize(question.polyhedron.rows);
  result.set("rows", rows);
  result.set("rows_left", standing.steps == 0 ? rows : std::min<std::int64_t>(standing.rows_left, rows));
  result.set("rays_held", std::int64_t{standing.rays});
  name_variables(question, result);
  if (!standing.best.empty()) result.set("vertices", table_of({standing.best}, 1));
  return result;
}

io::Table main_table(const io::Result& result) {
  const auto& variables = result.at<io::Table>("variables");
  const std::size_t shift = result.find<io::Table>("facets") != nullptr ? 1 : 0;
  std::vector<std::string> kinds;
  std::vector<std::string> texts;
  std::vector<Vector> columns(variables.rows() + shift);
  for (const Listing& listing : listings) {
    const auto* table = result.find<io::Table>(listing.key);
    for (std::size_t row = 0; table != nullptr && row < table->rows(); ++row) {
      kinds.emplace_back(listing.kind);
      texts.push_back(table->at<std::string>("exact", row));
      const Vector& values = table->at<Vector>("values", row);
      for (std::size_t at = 0; at < columns.size(); ++at) columns[at].push_back(values.at(at));
    }
  }
  io::Table table;
  table.columns.push_back({"kind", std::move(kinds)});
  for (std::size_t at = 0; at < columns.size(); ++at)
    table.columns.push_back({at < shift ? "constant" : variables.at<std::string>("variable", at - shift),
                             std::move(columns[at])});
  table.columns.push_back({"exact", std::move(texts)});
  return table;
}

std::string summarise(const io::Result& result) {
  constexpr std::size_t most_rows = 25;
  const auto& variables = result.at<io::Table>("variables");
  std::string text = io::to_summary(result.without_lists());
  for (const Listing& listing : listings) {
    const auto* table = result.find<io::Table>(listing.key);
    if (table == nullptr || table->rows() == 0) continue;
    text.append(table->rows() == 1 ? listing.kind : listing.key).append("\n");
    for (std::size_t row = 0; row < std::min(table->rows(), most_rows); ++row) {
      const Words entries = words_at(*table, row);
      const bool is_row = entries.size() > variables.rows();
      text += "  " +
              io::printable(is_row ? row_text(entries, variables, listing.is_linear)
                                   : point_text(entries, variables)) +
              "\n";
    }
    if (table->rows() > most_rows)
      text += "  and " + std::to_string(table->rows() - most_rows) + " more; --json gives all\n";
  }
  return text;
}

std::string cdd_text(const io::Result& result) {
  std::string matrix;
  std::string linear;
  std::size_t rows = 0;
  std::size_t linear_rows = 0;
  for (const Listing& listing : listings) {
    const auto* table = result.find<io::Table>(listing.key);
    for (std::size_t row = 0; table != nullptr && row < table->rows(); ++row) {
      matrix.append(listing.start).append(table->at<std::string>("exact", row)).append("\n");
      ++rows;
      if (listing.is_linear) linear += " " + std::to_string(rows);
      if (listing.is_linear) ++linear_rows;
    }
  }
  std::string text =
      result.find<io::Table>("facets") != nullptr ? "H-representation\n" : "V-representation\n";
  if (linear_rows > 0) text += "linearity " + std::to_string(linear_rows) + linear + "\n";
  return text + "begin\n" + std::to_string(rows) + " " +
         std::to_string(result.at<io::Table>("variables").rows() + 1) + " rational\n" + matrix + "end\n";
}

std::vector<io::Figure> draw(const JobRequest& /*request*/, const io::Result& result) {
  constexpr std::size_t most_points = 20'000;
  const auto& variables = result.at<io::Table>("variables");
  const auto* table = result.find<io::Table>("vertices");
  std::vector<io::Figure> figures;
  if (table == nullptr || table->rows() < 2 || table->rows() > most_points) return figures;
  const std::size_t size = std::min<std::size_t>(variables.rows(), 3);
  for (std::size_t up = 1; up < size; ++up) {
    for (std::size_t across = 0; across < up; ++across) {
      io::Series series{"vertices", io::Series::Shape::points};
      for (std::size_t row = 0; row < table->rows(); ++row) {
        series.x.push_back(table->at<Vector>("values", row).at(across));
        series.y.push_back(table->at<Vector>("values", row).at(up));
        series.notes.push_back(point_text(words_at(*table, row), variables));
      }
      figures.emplace_back(io::Chart{size > 2 ? "The vertices, in two of their coordinates" : "The vertices",
                                     variables.at<std::string>("variable", across),
                                     variables.at<std::string>("variable", up),
                                     {std::move(series)}});
    }
  }
  return figures;
}

}  // namespace coppice::vertices
