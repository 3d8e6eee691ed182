// The .ine and .ext files of cdd and lrs.

#include <array>

#include "io/text/numbers.hpp"
#include "io/text/words.hpp"
#include "jobs/vertices/question.hpp"

namespace coppice::vertices {
namespace {

bool is_number_type(std::string_view word) { return io::is_one_of(word, {"integer", "rational", "real"}); }

class CddReader {
 public:
  CddReader(const io::Text& text, const io::Warn& warn) : text_(text), warn_(warn), words_(text) {}

  Question read() {
    while (!io::same_word(next("'begin'"), "begin")) read_option(false);
    if (!is_hull() && text_.name.ends_with(".ext"))
      warn_(text_.name + " does not say V-representation, so its rows are read as inequalities");
    read_matrix();
    while (has_more()) {
      next("an option");
      read_option(true);
    }
    std::vector<Cone::Row>& rows = question_.polyhedron.rows;
    for (const int row : linear_) {
      if (row > count_of(rows)) fail_linearity("names row " + std::to_string(row) + ", but there is none");
      if (is_hull() && rows[row - 1].normal[0] != 0)
        fail_linearity("names row " + std::to_string(row) + ", which is a point; a line starts with 0");
      rows[row - 1].is_equation = true;
    }
    // Directions alone span a cone at the origin.
    if (is_hull() && std::ranges::all_of(rows, [](const Cone::Row& row) { return row.normal[0] == 0; }))
      question_.add_row("origin", std::array{Rational(1)});
    for (int at = 0; is_nonnegative_ && !is_hull() && at < count_of(question_.variables); ++at)
      question_.add_sign(at);
    return std::move(question_);
  }

 private:
  [[nodiscard]] bool is_hull() const { return question_.polyhedron.is_hull; }
  [[noreturn]] void fail_linearity(const std::string& cause) const {
    throw io::InputError(text_.name, linearity_line_, "the linearity " + cause);
  }

  bool has_more() {
    while (words_.has_more() && (words_.peek().starts_with('*') || words_.peek().starts_with('#')))
      words_.skip_line();
    return words_.has_more();
  }

  std::string_view next(const char* what) {
    has_more();
    return word_ = words_.word(what);
  }

  Rational number() {
    std::optional<Rational> value = Rational::parse(next("a number"));
    if (!value && io::same_word(word_, "end"))
      words_.fail("the matrix has fewer numbers than its header announces");
    if (!value) words_.fail("expected a number, but found " + io::quote(word_));
    return std::move(*value);
  }

  std::vector<Rational> numbers() {
    std::vector<Rational> entries(question_.polyhedron.dimension);
    for (Rational& entry : entries) entry = number();
    return entries;
  }

  /// Before the matrix, a line that is no option is its name.
  void read_option(bool is_late) {
    if (io::is_one_of(word_, {"linearity", "equality", "partial_enum"})) {
      linearity_line_ = words_.line().number();
      for (int left = words_.whole("a count of rows", 0, io::most_lines); left > 0; --left)
        linear_.push_back(words_.whole("a row", 1, io::most_lines));
      if (words_.has_more() && !words_.starts_line()) fail_linearity("names more rows than it announces");
      return;
    }
    if (is_late && io::is_one_of(word_, {"maximize", "minimize"})) {
      question_.maximize = io::same_word(word_, "maximize");
      question_.objective = numbers();
    } else if (io::same_word(word_, "nonnegative")) {
      is_nonnegative_ = true;
    } else if (!is_late && io::same_word(word_, "V-representation")) {
      question_.polyhedron.is_hull = true;
    } else if (is_late) {
      if (io::is_one_of(word_, {"begin", "hull", "V-representation"}))
        words_.fail("found " + io::quote(word_) +
                    " after the matrix; a file has one, with its kind above it");
      warn_here("the option " + io::quote(word_) + " is ignored");
    } else if (!io::same_word(word_, "H-representation")) {
      warn_of_misspelling();
    }
    words_.skip_line();
  }

  void warn_here(const std::string& doubt) const {
    warn_(text_.name + ": line " + std::to_string(words_.line().number()) + ": " + doubt);
  }

  void warn_of_misspelling() const {
    std::string start(word_);
    if (start.size() == 1 && words_.line().words().size() > 1)
      start.append(" ").append(words_.line().words()[1]);
    const std::array<std::string, 3> options{"V-representation", "linearity", "nonnegative"};
    if (const std::string hint = io::suggest(start, options); !hint.empty())
      warn_here(io::quote(start) + " is no option, so this line is taken for a title" + hint);
  }

  void read_matrix() {
    // lrs writes stars for a count that it does not know yet.
    const bool is_counted = !words_.has_more() || !words_.peek().starts_with("***");
    const int count = is_counted ? words_.whole("the number of rows", 0, io::most_lines) : 0;
    if (!is_counted) words_.word("the number of rows");
    const int dimension = words_.whole("the number of columns", 1, io::most_lines);
    if (!is_number_type(next("the type of the numbers")))
      words_.fail("expected integer, rational or real, but found " + io::quote(word_));
    question_.polyhedron.dimension = dimension;
    bool is_aligned = true;
    for (int row = 0; is_counted ? row < count : has_more() && !io::same_word(words_.peek(), "end"); ++row) {
      if (const auto fault = fault_in_size(row + dimension, dimension - 1)) words_.fail(*fault);
      if (row > 0 && has_more() && !words_.starts_line() && std::exchange(is_aligned, false))
        warn_here("row " + std::to_string(row + 1) + " starts within this line, since the header announces " +
                  std::to_string(dimension) + " columns; it gives the rows first, and then the columns");
      const std::vector<Rational> entries = numbers();
      if (is_hull() && entries[0] < 0) words_.fail("a point starts with 1, and a direction with 0");
      question_.add_row("r" + std::to_string(row + 1), entries);
    }
    if (const auto fault = fault_in_size(0, dimension - 1)) words_.fail(*fault);
    if (!io::same_word(next("'end'"), "end"))
      words_.fail("found " + io::quote(word_) +
                  " after all the numbers that the header announces; expected 'end'");
    if (is_hull() && question_.row_names.empty()) words_.fail("there is no point");
    for (int at = 1; at < dimension; ++at) question_.variables.push_back("x" + std::to_string(at));
  }

  const io::Text& text_;
  const io::Warn& warn_;
  io::Numbers words_;
  std::string_view word_;  ///< the last that next() gave
  Question question_;
  std::vector<int> linear_;
  int linearity_line_ = 0;
  bool is_nonnegative_ = false;
};

}  // namespace

bool looks_like_cdd(const io::Text& text) {
  for (io::Lines lines(text); lines.next();) {
    if (io::is_one_of(lines.words().front(), {"H-representation", "V-representation"})) return true;
    if (!io::same_word(lines.words().front(), "begin")) continue;
    if (lines.words().size() == 1 && !lines.next()) return true;
    if (is_number_type(lines.words().back())) return true;
  }
  return false;
}

Question read_cdd(const io::Text& text, const io::Warn& warn) { return CddReader(text, warn).read(); }

}  // namespace coppice::vertices
