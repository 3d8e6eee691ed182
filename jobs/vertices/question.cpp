#include "jobs/vertices/question.hpp"

#include <array>
#include <cmath>
#include <numeric>
#include <set>

#include "io/model/model_reader.hpp"
#include "io/text/words.hpp"
#include "jobs/mip/model_io.hpp"
#include "jobs/optimum/settings.hpp"

namespace coppice::vertices {
namespace {

constexpr int unlimited = std::numeric_limits<int>::max();

struct NamedLimit {
  Limit limit;
  std::string names;
};

NamedLimit parse_limit(const std::string& text) {
  const std::size_t colon = text.find(':');
  const std::string_view head = io::trim(std::string_view(text).substr(0, colon));
  const std::string_view mark = head.substr(0, head.find_first_not_of("<>="));
  const Integer count = Integer::parse(io::trim(head.substr(mark.size()))).value_or(-1);
  if (colon == std::string::npos || count < 0 || mip::split_list(text.substr(colon + 1)).empty() ||
      !io::is_one_of(mark, {"", "<=", "=", ">="})) {
    throw io::InputError("--limit takes a count and names, as in '2: x, y, z', '=1: x*' or '>=1: x*', not " +
                         io::quote(text));
  }
  const int bound = static_cast<int>(std::min<Integer>(count, unlimited).small());
  return {{mark == "=" || mark == ">=" ? bound : 0, mark == ">=" ? unlimited : bound},
          std::string(io::trim(text.substr(colon + 1)))};
}

bool looks_like_model(const io::Text& text) {
  for (io::Lines lines(text); lines.next();) {
    if (io::is_one_of(lines.words().front(), {"rows", "end", "minimize", "maximize", "min", "max"}))
      return true;
  }
  return false;
}

/// Puts limits on a question's variables, through the rows that say that those are not negative.
class Limiter {
 public:
  Limiter(Question& question, std::string file)
      : question_(question), file_(std::move(file)), signs_(question.variables.size(), absent) {
    const std::vector<Cone::Row>& rows = question.polyhedron.rows;
    for (int row = 0; row < count_of(rows); ++row) {
      const Integers& normal = rows[row].normal;
      const auto factor = std::find_if(normal.begin() + 1, normal.end(), std::mem_fn(&Integer::sign));
      if (factor == normal.end() || std::any_of(factor + 1, normal.end(), std::mem_fn(&Integer::sign)))
        continue;
      const int floor = -normal[0].sign() * factor->sign();
      if (floor < 0 || (*factor < 0 && !rows[row].is_equation)) continue;
      int& sign = signs_[factor - normal.begin() - 1];
      sign = floor == 0 ? row : std::max(sign, implied);
    }
  }

  void limit_named(const NamedLimit& given) {
    std::vector<std::string> names = question_.variables;
    names.insert(names.end(), question_.row_names.begin(), question_.row_names.end());
    std::set<int> variables;
    std::set<int> slacks;
    for (const int place : mip::places_named(names, given.names, file_ + ": has no variable or row named")) {
      if (place < count_of(signs_)) {
        variables.insert(place);
      } else if (!names[place].empty()) {
        slacks.insert(place - count_of(signs_));
      }
    }
    std::vector<int> rows(slacks.begin(), slacks.end());
    for (const int variable : variables) rows.push_back(sign_beside(variable, slacks));
    question_.add_limit(given.limit, std::move(rows));
  }

  void limit_all(int most) {
    std::vector<int> rows(signs_.size());
    for (int variable = 0; variable < count_of(rows); ++variable) rows[variable] = sign_of(variable);
    question_.add_limit({0, most}, std::move(rows));
  }

  /// Each variable with the row of the same number. That of an equation has no partner, and may be free.
  void pair_up() {
    for (int at = 0; at < count_of(signs_); ++at) {
      if (!question_.polyhedron.rows[at].is_equation)
        question_.add_limit({0, 1}, {at, sign_beside(at, {at})});
    }
  }

 private:
  static constexpr int absent = -2;
  static constexpr int implied = -1;

  int sign_of(int variable) {
    if (signs_[variable] == absent)
      throw io::InputError(file_, io::quote(question_.variables[variable]) +
                                      " is in a limit, so it needs a lower bound of 0 or more");
    if (signs_[variable] == implied) signs_[variable] = question_.add_unnamed_sign(variable);
    return signs_[variable];
  }

  /// A variable and the slack of a row x >= 0 are two things, unless that row is its lower bound.
  int sign_beside(int variable, const std::set<int>& slacks) {
    const int row = sign_of(variable);
    return slacks.contains(row) && question_.row_names[row] != "lower(" + question_.variables[variable] + ")"
               ? question_.add_unnamed_sign(variable)
               : row;
  }

  Question& question_;
  std::string file_;
  std::vector<int> signs_;
};

Question read_polyhedron(const JobRequest& request) {
  const io::Text text = request.text();
  const std::string format = request.options.text("format").value_or("");
  const bool is_lcp = request.options.flag("lcp");
  const auto expect_square = [&](int rows, int variables) {
    if (is_lcp && rows != variables)
      throw io::InputError(text.name, "--lcp needs one row for each variable, but there are " +
                                          std::to_string(rows) + " rows for " + std::to_string(variables));
  };
  const bool is_cdd = format == "cdd" || (format.empty() && looks_like_cdd(text));
  if (is_cdd || format == "csv" || (format.empty() && is_lcp && !looks_like_model(text))) {
    check_problem(request, 1);
    Question question = is_cdd ? read_cdd(text, request.warn) : read_lcp_table(text, request.warn);
    if (!is_lcp || question.polyhedron.is_hull) return question;
    const int size = count_of(question.variables);
    expect_square(
        static_cast<int>(std::ranges::count_if(
            question.row_names, [](const std::string& name) { return !name.starts_with("lower("); })),
        size);
    if (count_of(question.row_names) > size) return question;  // the file says `nonnegative`
    for (int at = 0; at < size; ++at) {
      if (!question.polyhedron.rows[at].is_equation) question.add_sign(at);
    }
    return question;
  }
  LinearModel model;
  try {
    model = io::read_model(text, format, request.warn, request.options.count("problem"));
  } catch (const io::InputError& error) {
    if (!format.empty() || looks_like_model(text)) throw;
    throw io::InputError(std::string(error.what()) +
                         "; if this is no model: a table [M q] needs --lcp, and points or inequalities need "
                         "the 'begin' and 'end' of an .ext or .ine file");
  }
  for (int row = 0; is_lcp && row < model.row_count(); ++row) {
    if (std::isinf(model.row_lower[row]) == std::isinf(model.row_upper[row]) &&
        model.row_lower[row] != model.row_upper[row])
      throw io::InputError(text.name,
                           "for --lcp, " + io::quote(model.row_names[row]) + " must have one side");
  }
  expect_square(model.row_count(), model.column_count());
  return question_of(model, request.options.flag("relax"), text.name);
}

}  // namespace

int Question::add_row(std::string name, std::span<const int> places, std::span<const Rational> entries,
                      bool is_equation) {
  Cone::Row row{Integers(polyhedron.dimension), is_equation};
  Integers wholes = primitive(entries);
  for (std::size_t at = 0; at < places.size(); ++at) row.normal[places[at]] = std::move(wholes[at]);
  polyhedron.rows.push_back(std::move(row));
  row_names.push_back(std::move(name));
  return count_of(row_names) - 1;
}

int Question::add_row(std::string name, std::span<const Rational> entries, bool is_equation) {
  std::vector<int> places(entries.size());
  std::iota(places.begin(), places.end(), 0);
  return add_row(std::move(name), places, entries, is_equation);
}

int Question::add_sign(int variable) {
  return add_row("lower(" + variables[variable] + ")", std::array{variable + 1}, std::array{Rational(1)});
}

int Question::add_unnamed_sign(int variable) {
  const int row = add_sign(variable);
  row_names[row].clear();
  return row;
}

void Question::add_limit(Limit limit, std::vector<int> rows) {
  std::ranges::sort(rows);
  rows.erase(std::ranges::unique(rows).begin(), rows.end());
  for (const int row : rows) polyhedron.rows[row].limits.push_back(count_of(polyhedron.limits));
  polyhedron.limits.push_back(limit);
}

Rational Question::objective_at(const Integers& point) const {
  Rational sum;
  for (std::size_t at = 0; at < point.size(); ++at) sum += objective[at] * point[at].over(point[0]);
  return sum;
}

std::optional<std::string> fault_in_size(double rows, double variables) {
  if (variables > 3000)
    return "there are " + io::format_number(variables) + " variables, and the limit is 3000";
  if (rows * (variables + 1) > 3e7)
    return "the matrix is too large; with its zeros it may have 30 million entries";
  return {};
}

void check_options(const Options& options) {
  const std::string format = options.text("format").value_or("");
  try {
    if (format != "cdd" && format != "csv") io::check_model_format(format);
  } catch (const io::InputError& error) {
    throw io::InputError(io::replace_all(error.what(), "not one of", "not one of cdd, csv,"));
  }
  if (format == "csv" && !options.flag("lcp")) throw io::InputError("--format csv needs --lcp");
  for (const std::string& text : options.texts("limit")) parse_limit(text);
  choice_of(options, "order", {"auto", "lex", "random", "input"});
}

Question read_question(const JobRequest& request) {
  const Options& options = request.options;
  const std::string& file = request.input.name;
  Question question = read_polyhedron(request);
  Polyhedron& polyhedron = question.polyhedron;
  for (const std::string name : {"limit", "cardinality", "lcp", "optimize"}) {
    if (polyhedron.is_hull && options.flag(name))
      throw io::InputError(file, "lists points, but --" + name + " needs inequalities; --write gives those");
  }
  Limiter limiter(question, file);
  for (const std::string& text : options.texts("limit")) limiter.limit_named(parse_limit(text));
  if (const auto most = options.count("cardinality"))
    limiter.limit_all(static_cast<int>(std::min<std::uint64_t>(*most, unlimited)));
  if (options.flag("lcp")) limiter.pair_up();
  if (options.flag("optimize")) {
    if (question.objective.empty())
      throw io::InputError(file,
                           "has no objective for --optimize; an .ine file gives it after 'end', as in "
                           "'maximize 0 1 2'");
    std::vector<Rational> gain = question.objective;
    gain[0] = 0;
    for (Rational& factor : gain) factor = question.maximize ? factor : -factor;
    polyhedron.gain = primitive(gain);
  }
  return question;
}

}  // namespace coppice::vertices
