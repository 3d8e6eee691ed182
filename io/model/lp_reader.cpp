// The CPLEX LP format. docs/formats.md lists the conventions that we follow.

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "engine/model/rational.hpp"
#include "io/model/lp_lexer.hpp"
#include "io/model/model_builder.hpp"
#include "io/model/model_reader.hpp"
#include "io/text/words.hpp"

namespace coppice::io {
namespace {

using Kind = LpToken::Kind;

enum class LpSection : std::uint8_t {
  minimize,
  maximize,
  rows,
  user_cuts,
  bounds,
  integers,
  binaries,
  semis,
  sets,
  end,
  unsupported
};

struct Keyword {
  std::array<std::string_view, 3> tokens;
  LpSection section;
};

// A longer keyword stands before one that it begins with.
constexpr auto keywords = std::to_array<Keyword>({
    {{"minimize", "multi", "-"}, LpSection::unsupported},
    {{"maximize", "multi", "-"}, LpSection::unsupported},
    {{"general", "constraints"}, LpSection::unsupported},
    {{"pwlobj"}, LpSection::unsupported},
    {{"pwl"}, LpSection::unsupported},
    {{"minimize"}, LpSection::minimize},
    {{"minimise"}, LpSection::minimize},
    {{"minimum"}, LpSection::minimize},
    {{"min"}, LpSection::minimize},
    {{"maximize"}, LpSection::maximize},
    {{"maximise"}, LpSection::maximize},
    {{"maximum"}, LpSection::maximize},
    {{"max"}, LpSection::maximize},
    {{"subject", "to"}, LpSection::rows},
    {{"such", "that"}, LpSection::rows},
    {{"st"}, LpSection::rows},
    {{"st."}, LpSection::rows},
    {{"s.t."}, LpSection::rows},
    {{"lazy", "constraints"}, LpSection::rows},
    {{"user", "cuts"}, LpSection::user_cuts},
    {{"bounds"}, LpSection::bounds},
    {{"bound"}, LpSection::bounds},
    {{"generals"}, LpSection::integers},
    {{"general"}, LpSection::integers},
    {{"gen"}, LpSection::integers},
    {{"integers"}, LpSection::integers},
    {{"integer"}, LpSection::integers},
    {{"int"}, LpSection::integers},
    {{"binaries"}, LpSection::binaries},
    {{"binary"}, LpSection::binaries},
    {{"bin"}, LpSection::binaries},
    {{"semi", "-", "continuous"}, LpSection::semis},
    {{"semis"}, LpSection::semis},
    {{"semi"}, LpSection::semis},
    {{"sos"}, LpSection::sets},
    {{"end"}, LpSection::end},
});

Kind mirrored(Kind relation) {
  if (relation == Kind::equal) return relation;
  return relation == Kind::less ? Kind::greater : Kind::less;
}

/// Applies "something `relation` value" to that something's limits.
void limit(Kind relation, double value, double& lower, double& upper) {
  if (relation != Kind::less) lower = value;
  if (relation != Kind::greater) upper = value;
}

class LpReader {
 public:
  explicit LpReader(const Text& text)
      : text_(text), lexer_(text.content), builder_(text, ModelBuilder::Repeats::add_up) {}

  LinearModel read() {
    const std::optional<LpSection> first = take_section();
    if (first != LpSection::minimize && first != LpSection::maximize) unexpected("Minimize or Maximize");
    model().maximize = first == LpSection::maximize;
    if (next().kind == Kind::colon) lexer_.take();
    read_objective();
    for (std::optional<LpSection> section; section != LpSection::end;) {
      if (const std::optional<LpSection> header = take_section()) {
        section = header;
      } else {
        if (!section || next().kind == Kind::end) unexpected("+, - or a section such as Subject To");
        read_statement(*section);
      }
    }
    if (next().kind != Kind::end) fail("found " + quote(next().text) + " after End");
    for (const int column : binaries_) {
      model().lower[column] = std::max(model().lower[column], 0.0);
      model().upper[column] = std::min(model().upper[column], 1.0);
    }
    return builder_.finish();
  }

 private:
  struct Summand {
    int column = 0;
    double value = 0;
    int line = 0;
  };

  LinearModel& model() { return builder_.model(); }
  [[nodiscard]] const LpToken& next() const { return lexer_.peek(); }
  [[noreturn]] void fail(const std::string& cause) const { throw InputError(text_.name, next().line, cause); }

  [[noreturn]] void unexpected(const std::string& wanted) const {
    const LpToken& token = next();
    if (token.kind == Kind::end) fail("the file ends without End; it may be truncated");
    if (token.text == "[" || token.text == "^" || token.kind == Kind::times)
      fail("quadratic terms are not supported");
    if (token.text == "<->")
      fail("two-way indicators (<->) are not supported; write one row for each direction");
    if (token.kind == Kind::other && is_digit(token.text.front()))
      fail(quote(token.text) + " is not a number");
    fail("expected " + wanted + ", but found " + quote(token.text));
  }

  /// For a column with a keyword's name, alone in the margin. Lists such as Generals are often written so.
  [[nodiscard]] bool is_list_entry(LpSection named, const LpToken& follower) const {
    if (list_header_.empty()) return false;
    if (named == LpSection::end) return follower.kind != Kind::end;
    if (list_header_.size() > 4)
      return true;  // a file that spells its headers out does not mean "bin" as one
    fail(quote(next().text) + " could be a column or a section; indent the column, or spell the section out");
  }

  /// Keywords are not reserved: a word that is used like a variable or a label is one.
  std::optional<LpSection> section_at(LpLexer& lexer) const {
    const LpToken first = lexer.peek();
    if (first.kind != Kind::name || !first.starts_line) return {};
    for (const auto& [tokens, section] : keywords) {
      if (!same_word(first.text, tokens[0])) continue;
      LpLexer after = lexer;
      const auto matches = [&](std::string_view token) {
        return token.empty() || same_word(after.take().text, token);
      };
      if (!std::ranges::all_of(tokens, matches)) continue;
      const LpToken& follower = after.peek();
      const bool is_first = !has_begun_;
      const auto offset = static_cast<std::size_t>(first.text.data() - text_.content.data());
      const bool in_margin = offset == 0 || text_.content[offset - 1] == '\n';
      const bool used_as_name =
          !follower.starts_line && (follower.is_relation() || follower.kind == Kind::colon ||
                                    (follower.is_sign() && section != LpSection::rows));
      const bool is_column = builder_.find_column(first.text) &&
                             (!in_margin || !follower.starts_line || is_list_entry(section, follower));
      if (!is_first && tokens[1].empty() && (used_as_name || is_column)) return {};
      if (section == LpSection::unsupported) {
        fail(tokens[2].empty()
                 ? "the section " + quote(first.text) + " (general or piecewise terms) is not supported"
                 : "several objectives are not supported");
      }
      if (!tokens[1].empty() && follower.kind == Kind::colon) after.take();
      lexer = after;
      return section;
    }
    return {};
  }

  std::optional<LpSection> take_section() {
    const std::string_view word = next().text;
    const std::optional<LpSection> section = section_at(lexer_);
    if (section) list_header_ = *section >= LpSection::integers && *section <= LpSection::semis ? word : "";
    if (has_begun_ && section && *section <= LpSection::maximize)
      fail("several objectives are not supported");
    has_begun_ = true;
    return section;
  }

  [[nodiscard]] bool at_section() const {
    LpLexer copy = lexer_;
    return section_at(copy).has_value();
  }

  [[nodiscard]] bool at_label() const {
    LpLexer ahead = lexer_;
    const Kind kind = ahead.take().kind;
    return (kind == Kind::name || kind == Kind::number) && ahead.peek().kind == Kind::colon;
  }

  std::string_view take_label() {
    if (!at_label()) return {};
    const std::string_view label = lexer_.take().text;
    lexer_.take();
    return label;
  }

  static double take_signs(LpLexer& lexer) {
    double sign = 1;
    while (lexer.peek().is_sign()) sign *= lexer.take().kind == Kind::minus ? -1 : 1;
    return sign;
  }

  static std::optional<double> try_constant(LpLexer& lexer) {
    const double sign = take_signs(lexer);
    if (lexer.peek().kind == Kind::number) return sign * lexer.take().value;
    if (!is_one_of(lexer.peek().text, {"inf", "infinity"})) return {};
    lexer.take();
    return sign * infinity;
  }

  double take_constant() {
    const std::optional<double> value = try_constant(lexer_);
    if (!value) unexpected("a number");
    return *value;
  }

  Kind take_relation() {
    if (!next().is_relation()) unexpected("+, -, <=, >= or =");
    return lexer_.take().kind;
  }

  int take_column() {
    if (next().kind != Kind::name) unexpected("a variable");
    return builder_.column(lexer_.take().text);
  }

  /// Reads a sum into summands_, and returns its constant part.
  double take_sum() {
    summands_.clear();
    double constant = 0;
    for (bool first = true; first || next().is_sign(); first = false) {
      double value = take_signs(lexer_);
      const int line = next().line;
      if (next().kind == Kind::number) {
        value *= lexer_.take().value;
        if (next().kind == Kind::times) {
          lexer_.take();
        } else if (next().kind != Kind::name || (next().starts_line && (at_label() || at_section()))) {
          constant = add_decimals(constant, value);
          continue;
        }
      }
      summands_.push_back({take_column(), value, line});
    }
    return constant;
  }

  void read_objective() {
    model().objective_name = take_label();
    if (at_section()) return;
    const int line = next().line;
    builder_.add_offset(take_sum(), line);
    for (const Summand& term : summands_) builder_.add_cost(term.column, term.value, term.line);
  }

  void read_statement(LpSection section) {
    switch (section) {
      case LpSection::bounds: read_bound(); break;
      case LpSection::integers: model().integer[take_column()] = 1; break;
      case LpSection::binaries: model().integer[binaries_.emplace_back(take_column())] = 1; break;
      case LpSection::semis: model().semicontinuous.push_back(take_column()); break;
      case LpSection::sets: read_set(); break;
      default: read_row(section == LpSection::rows);
    }
  }

  /// "3 <=" at the start of a range or of a bound, if it is there.
  std::optional<std::pair<Kind, double>> take_left_limit() {
    LpLexer ahead = lexer_;
    const std::optional<double> value = try_constant(ahead);
    if (!value || !ahead.peek().is_relation()) return {};
    const Kind relation = mirrored(ahead.take().kind);
    if (LpLexer rest = ahead; try_constant(rest) && rest.peek().starts_line) return {};  // as in 0 >= -1
    lexer_ = ahead;
    return std::pair(relation, *value);
  }

  void read_condition(int row) {
    LpLexer ahead = lexer_;
    if (ahead.take().kind != Kind::name || ahead.take().kind != Kind::equal) return;
    const LpToken when = ahead.take();
    if (ahead.take().kind != Kind::arrow) return;
    if (when.kind != Kind::number || (when.value != 0 && when.value != 1))
      fail("an indicator must equal 0 or 1");
    builder_.add_indicator({row, take_column(), when.value == 1}, when.line);
    lexer_ = ahead;
  }

  void read_row(bool binds) {
    const int line = next().line;
    const int row = builder_.add_row(take_label(), line);
    read_condition(row);
    double lower = -infinity;
    double upper = infinity;
    const auto left = take_left_limit();
    summands_.clear();
    const double constant = next().is_relation() ? 0 : take_sum();
    if (left) limit(left->first, add_decimals(left->second, -constant), lower, upper);
    if (!left || next().is_relation()) {
      const Kind relation = take_relation();
      if (left && (relation == Kind::equal || relation != mirrored(left->first))) {
        fail("both relations of a range must point the same way");
      }
      limit(relation, add_decimals(take_constant(), -constant), lower, upper);
    }
    if (!next().starts_line && !at_label()) unexpected("the end of the row, with only a number on its right");
    if (std::abs(constant) >= huge_number) fail("a constant in this row is too large");
    for (const Summand& term : summands_) builder_.add_coefficient(row, term.column, term.value, term.line);
    if (constant != 0) model().row_constants.push_back({row, constant});
    if (binds) std::tie(model().row_lower[row], model().row_upper[row]) = std::pair(lower, upper);
  }

  void read_bound() {
    const auto left = take_left_limit();
    const int column = take_column();
    double& lower = model().lower[column];
    double& upper = model().upper[column];
    if (left) limit(left->first, left->second, lower, upper);
    if (next().is_relation()) {
      const Kind relation = take_relation();
      limit(relation, take_constant(), lower, upper);
    } else if (!left) {
      if (!same_word(next().text, "free")) unexpected("<=, >=, = or free");
      lexer_.take();
      lower = -infinity;
      upper = infinity;
    }
  }

  /// "name: S2:: x:1 y:2", where the name may be left out.
  void read_set() {
    const auto at_type = [](LpLexer ahead) {
      return ahead.take().kind == Kind::name && ahead.take().kind == Kind::colon &&
             ahead.take().kind == Kind::colon;
    };
    if (!at_type(lexer_)) take_label();
    if (!at_type(lexer_) || !is_one_of(next().text, {"S1", "S2"})) unexpected("S1:: or S2::");
    builder_.begin_set(lexer_.take().text[1] - '0');
    lexer_.take();
    lexer_.take();
    for (LpLexer ahead = lexer_; ahead.take().kind == Kind::name && ahead.take().kind == Kind::colon;
         ahead = lexer_) {
      const std::optional<double> weight = try_constant(ahead);
      if (!weight) return;
      const int line = next().line;
      builder_.add_to_set(take_column(), weight, line);
      lexer_ = ahead;
    }
  }

  const Text& text_;
  LpLexer lexer_;
  ModelBuilder builder_;
  bool has_begun_ = false;
  std::string_view list_header_;  ///< while in a section that lists columns
  std::vector<Summand> summands_;
  std::vector<int> binaries_;
};

}  // namespace

LinearModel read_lp(const Text& text) { return LpReader(text).read(); }

}  // namespace coppice::io
