// MPS, in fixed and in free format. docs/formats.md lists the conventions that we follow.

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "engine/model/rational.hpp"
#include "io/model/model_builder.hpp"
#include "io/model/model_reader.hpp"
#include "io/text/words.hpp"

namespace coppice::io {
namespace {

enum class Section : std::uint8_t {
  none,
  name,
  sense,
  objective_name,
  rows,
  user_cuts,
  columns,
  rhs,
  ranges,
  bounds,
  sets,
  indicators,
  end,
  quadratic,
  unsupported,
};

std::optional<Section> section_named(std::string_view word) {
  if (same_word(word, "NAME")) return Section::name;
  if (is_one_of(word, {"OBJSENSE", "OBJSENS"})) return Section::sense;
  if (same_word(word, "OBJNAME")) return Section::objective_name;
  if (is_one_of(word, {"ROWS", "LAZYCONS"})) return Section::rows;
  if (same_word(word, "USERCUTS")) return Section::user_cuts;
  if (same_word(word, "COLUMNS")) return Section::columns;
  if (same_word(word, "RHS")) return Section::rhs;
  if (same_word(word, "RANGES")) return Section::ranges;
  if (same_word(word, "BOUNDS")) return Section::bounds;
  if (is_one_of(word, {"SOS", "SETS"})) return Section::sets;
  if (same_word(word, "INDICATORS")) return Section::indicators;
  if (same_word(word, "ENDATA")) return Section::end;
  if (is_one_of(word, {"QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX", "QUADS"})) return Section::quadratic;
  if (is_one_of(word, {"CSECTION", "GENCONS", "PWLOBJ", "PWLNAM", "PWLCON", "SCENARIOS"})) {
    return Section::unsupported;
  }
  return {};
}

class MpsReader {
 public:
  MpsReader(const Text& text, MpsLayout layout, const Warn& warn)
      : text_(text),
        lines_(text),
        layout_(layout),
        warn_(warn),
        builder_(text, ModelBuilder::Repeats::are_refused) {}

  LinearModel read() {
    while (section_ != Section::end) {
      if (!lines_.next()) lines_.fail("the file ends without ENDATA; it may be truncated");
      if (lines_.line().starts_with('*')) {
        if (same_word(trim(lines_.line()), "*SENSE:Maximize")) model().maximize = true;  // PuLP's way
      } else if (!read_header()) {
        split_fields();
        read_data();
      }
    }
    while (lines_.next()) {
      if (is_header_of(Section::quadratic)) read_header();  // some writers put a second part after ENDATA
    }
    set_sides();
    set_default_bounds();
    model().objective_name = objective_name_;
    return builder_.finish();
  }

 private:
  static constexpr int objective = -1;

  struct Row {
    char type = 'n';
    std::optional<double> rhs;
    std::optional<double> range;
  };
  struct Column {
    bool marked = false;
    bool has_bound = false;
    bool has_lower = false;
    int negative_upper_line = 0;
  };

  LinearModel& model() { return builder_.model(); }

  void warn(int line, const std::string& message) { warn_(InputError(text_.name, line, message).what()); }

  [[nodiscard]] bool is_header_of(Section section) const {
    return !is_blank(lines_.line().front()) && section_named(lines_.words().front()) == section;
  }

  bool read_header() {
    const std::vector<std::string_view>& words = lines_.words();
    const bool indented = is_blank(lines_.line().front());
    if (indented && words.size() > 1 && section_ != Section::none) return false;
    const std::optional<Section> section = section_named(words[0]);
    if (!section) {
      if (indented || words.size() > 1 || section_ == Section::sense) return false;
      lines_.fail("unknown section " + quote(words[0]));
    }
    // Free files may start data in the first column, and RHS is a common name for a right-hand side.
    if (words.size() > 2 && section_ >= Section::rows && *section < Section::quadratic) return false;
    if (*section == Section::quadratic)
      lines_.fail("quadratic terms (" + std::string(words[0]) + ") are not supported");
    if (*section == Section::unsupported)
      lines_.fail("the section " + std::string(words[0]) + " is not supported");
    section_ = *section;
    set_name_.reset();
    in_set_ = false;
    if (words.size() > 1 && section_ == Section::sense) read_sense(words[1]);
    if (words.size() > 1 && section_ == Section::objective_name) objective_name_ = words[1];
    return true;
  }

  void split_fields() {
    fields_ = lines_.words();
    if (layout_ == MpsLayout::free || section_ < Section::rows) return;
    constexpr std::array<std::pair<std::size_t, std::size_t>, 6> spans{
        {{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}}};
    const std::string_view line = lines_.line();
    const auto between = [&](std::size_t from, std::size_t to) {
      return from < line.size() ? trim(line.substr(from, to - from)) : std::string_view();
    };
    fields_.clear();
    std::size_t gap = 0;
    for (const auto& [from, to] : spans) {
      if (!between(gap, from).empty()) lines_.fail("the fields are not in the columns of fixed MPS");
      const std::string_view field = between(from, to);
      if (field.starts_with('$') && (from == 14 || from == 39) && !builder_.find_row(field)) return;
      if (!field.empty()) fields_.push_back(field);
      gap = to;
    }
    // Punched cards carried a sequence number from column 73 on.
    if (fields_.empty() || !between(gap, 72).empty())
      lines_.fail("the fields are not in the columns of fixed MPS");
  }

  void read_data() {
    switch (section_) {
      case Section::sense: read_sense(fields_[0]); break;
      case Section::objective_name: objective_name_ = trim(lines_.line()); break;
      case Section::rows:
      case Section::user_cuts: read_row(); break;
      case Section::columns: read_column(); break;
      case Section::rhs:
      case Section::ranges: read_sides(); break;
      case Section::bounds: read_bound(); break;
      case Section::sets: read_set(); break;
      case Section::indicators: read_indicator(); break;
      default: lines_.fail("found " + quote(fields_[0]) + " where a section such as ROWS should begin");
    }
  }

  void expect(bool holds, const char* form) const {
    if (!holds) lines_.fail(std::string("expected ") + form + ", but found " + quote(trim(lines_.line())));
  }

  [[nodiscard]] double number(std::string_view field) const {
    const std::optional<double> value = parse_number(field);
    if (!value) lines_.fail(quote(field) + " is not a number");
    return *value;
  }

  int row(std::string_view name) {
    if (has_objective_ && name == objective_name_) return objective;
    const std::optional<int> found = builder_.find_row(name);
    if (!found) lines_.fail("row " + quote(name) + " is not in ROWS" + suggest(name, model().row_names));
    return *found;
  }

  int known_column(std::string_view name) {
    const std::optional<int> found = builder_.find_column(name);
    if (!found)
      lines_.fail("column " + quote(name) + " is not in COLUMNS" + suggest(name, model().column_names));
    return *found;
  }

  /// A file may hold several right-hand sides, sets of ranges and sets of bounds. The first of each counts.
  bool is_first_set(std::string_view name) {
    if (name.empty()) return true;
    if (!set_name_) set_name_ = name;
    if (name == *set_name_) return true;
    if (std::exchange(ignored_set_, name) != name) {
      warn(lines_.number(),
           "the set " + quote(name) + " is ignored; only the first, " + quote(*set_name_) + ", counts");
    }
    return false;
  }

  void read_sense(std::string_view word) {
    model().maximize = is_one_of(word, {"MAX", "MAXIMIZE", "MAXIMISE"});
    expect(model().maximize || is_one_of(word, {"MIN", "MINIMIZE", "MINIMISE"}), "MIN or MAX");
  }

  void read_row() {
    if (fields_.size() > 2 && fields_[2].starts_with('$')) fields_.resize(2);
    expect(fields_.size() == 2 && is_one_of(fields_[0], {"N", "L", "G", "E"}), "N, L, G or E and a row name");
    const std::string_view name = fields_[1];
    const char type = section_ == Section::user_cuts ? 'n' : lower_case(fields_[0][0]);
    if (name == objective_name_ && (has_objective_ || type != 'n')) {
      lines_.fail(quote(name) + " is the name of the objective");
    }
    if (same_word(fields_[0], "N") && (objective_name_.empty() || name == objective_name_)) {
      if (builder_.find_row(name)) lines_.fail("there is already a row named " + quote(name));
      objective_name_ = name;
      has_objective_ = true;
      return;
    }
    builder_.add_row(name, lines_.number());
    rows_.push_back({type, {}, {}});
  }

  bool read_marker() {
    const std::size_t count = fields_.size();
    if (count < 2 || !is_one_of(fields_[count - 2], {"'MARKER'", "\"MARKER\""})) return false;
    const std::string_view mark = fields_[count - 1].substr(1, 6);
    expect(is_one_of(mark, {"INTORG", "INTEND", "SOSORG", "SOSEND"}),
           "'INTORG', 'INTEND', 'SOSORG' or 'SOSEND'");
    const bool begins = same_word(mark.substr(3), "ORG");
    (same_word(mark.substr(0, 3), "INT") ? in_integers_ : in_set_) = begins;
    if (same_word(mark, "SOSORG")) {
      expect(count < 4 || is_one_of(fields_[0], {"S1", "S2"}), "a set of type S1 or S2");
      builder_.begin_set(same_word(fields_[0], "S2") ? 2 : 1);
    }
    return true;
  }

  void read_column() {
    if (!objective_name_.empty() && !has_objective_) {
      lines_.fail("the objective " + quote(objective_name_) + " is not in ROWS");
    }
    if (read_marker()) return;
    if (fields_.size() > 3 && fields_[3].starts_with('$') && !builder_.find_row(fields_[3]))
      fields_.resize(3);
    expect(fields_.size() == 3 || fields_.size() == 5, "a column name and one or two pairs of row and value");
    if (fields_[0] != column_name_) {
      column_name_ = fields_[0];
      column_ = builder_.column(column_name_);
      if (column_ == count_of(columns_)) {
        columns_.push_back({.marked = in_integers_});
        model().integer[column_] = in_integers_ ? 1 : 0;
        if (in_set_) builder_.add_to_set(column_, {}, lines_.number());
      }
    }
    for (std::size_t at = 1; at < fields_.size(); at += 2) {
      if (const int index = row(fields_[at]); index == objective) {
        builder_.add_cost(column_, number(fields_[at + 1]), lines_.number());
      } else {
        builder_.add_coefficient(index, column_, number(fields_[at + 1]), lines_.number());
      }
    }
  }

  void read_sides() {
    expect(fields_.size() >= 2 && fields_.size() <= 5, "a set name and one or two pairs of row and value");
    const std::size_t first = fields_.size() % 2;
    const bool counts = first == 0 || is_first_set(fields_[0]);
    for (std::size_t at = first; at < fields_.size(); at += 2) {
      const int index = row(fields_[at]);
      const double value = number(fields_[at + 1]);
      if (!counts) continue;
      Row& sides = index == objective ? objective_row_ : rows_[index];
      if (std::exchange(section_ == Section::rhs ? sides.rhs : sides.range, value).value_or(value) != value) {
        lines_.fail("row " + quote(fields_[at]) + " already has another value in this section");
      }
      if (index == objective && section_ == Section::rhs)
        builder_.add_offset(-value - model().offset, lines_.number());
    }
  }

  void read_bound() {
    const std::string_view type = fields_[0];
    const bool needs_value = is_one_of(type, {"UP", "LO", "FX", "LI", "UI"});
    if (!needs_value && !is_one_of(type, {"FR", "MI", "PL", "BV", "SC", "SI"})) {
      lines_.fail("unknown bound type " + quote(type));
    }
    const std::size_t count = fields_.size();
    expect(count >= (needs_value ? 3U : 2U) && count <= 4, "a bound type, a set name, a column and a value");
    // Of three fields, either the set's name or the value is left out.
    const bool has_set =
        count == 4 ||
        (count == 3 && (needs_value ? !parse_number(fields_[2])
                                    : builder_.find_column(fields_[2]) || !builder_.find_column(fields_[1])));
    const std::size_t at = has_set ? 2 : 1;
    expect(!needs_value || at + 1 < count, "a bound type, a set name, a column and a value");
    const int column = known_column(fields_[at]);
    const double value = at + 1 < count ? number(fields_[at + 1]) : infinity;
    if (!has_set || is_first_set(fields_[1])) set_bound(type, column, value);
  }

  void set_bound(std::string_view type, int column, double value) {
    const auto is = [&](std::initializer_list<std::string_view> types) { return is_one_of(type, types); };
    double& lower = model().lower[column];
    double& upper = model().upper[column];
    if (is({"LO", "LI", "FX"})) lower = value;
    if (is({"UP", "UI", "FX"})) upper = value;
    if (is({"MI", "FR"})) lower = -infinity;
    if (is({"PL", "FR"})) upper = infinity;
    if (is({"BV"})) std::tie(lower, upper) = std::pair(0, 1);
    if (is({"SC", "SI"})) {
      upper = value == 0 ? infinity : value;
      model().semicontinuous.push_back(column);
    }
    if (is({"BV", "LI", "UI", "SI"})) model().integer[column] = 1;
    Column& state = columns_[column];
    state.has_bound = true;
    state.has_lower |= is({"LO", "LI", "FX", "MI", "FR", "BV"});
    if (is({"UP", "UI"})) state.negative_upper_line = value < 0 ? lines_.number() : 0;
  }

  /// Writers differ: a member is "column weight" or "column:weight", with or without the set's name before
  /// it.
  void read_set() {
    const bool could_be_member = in_set_ && builder_.find_column(fields_[0]) && fields_.size() == 2 &&
                                 parse_number(fields_[1]).has_value();
    const bool names_own_set = in_set_ && fields_[0] == set_name_ && fields_.size() > 1 &&
                               builder_.find_column(fields_[1].substr(0, fields_[1].rfind(':')));
    if (is_one_of(fields_[0], {"S1", "S2"}) && !could_be_member && !names_own_set) {
      builder_.begin_set(fields_[0][1] - '0');
      set_name_ = fields_.size() > 1
                      ? std::optional(fields_[fields_.size() > 2 && !parse_number(fields_[2]) ? 2 : 1])
                      : std::nullopt;
      in_set_ = true;
      return;
    }
    expect(in_set_ && !same_word(fields_[0], "S3"), "a set of type S1 or S2");
    if (const std::string_view last = fields_.back(); !builder_.find_column(last)) {
      if (const std::size_t colon = last.rfind(':'); colon != std::string_view::npos) {
        fields_.back() = last.substr(0, colon);
        fields_.push_back(last.substr(colon + 1));
      }
    }
    expect(fields_.size() == 2 || fields_.size() == 3, "a column and its weight");
    builder_.add_to_set(known_column(fields_[fields_.size() - 2]), number(fields_.back()), lines_.number());
  }

  void read_indicator() {
    expect(fields_.size() == 4 && same_word(fields_[0], "IF"), "IF, a row, a column, and 0 or 1");
    const int index = row(fields_[1]);
    const double when = number(fields_[3]);
    expect(index != objective && (when == 0 || when == 1), "IF, a row, a column, and 0 or 1");
    builder_.add_indicator({index, known_column(fields_[2]), when == 1}, lines_.number());
  }

  void set_sides() {
    for (int index = 0; index < count_of(rows_); ++index) {
      const auto& [type, rhs, range] = rows_[index];
      if (type == 'n' && rhs && std::abs(*rhs) < huge_number) model().row_constants.push_back({index, -*rhs});
      if (type == 'n') continue;
      const double side = rhs.value_or(0);
      const double width = range ? std::abs(*range) : (type == 'e' ? 0 : infinity);
      const bool downward = type == 'l' || (type == 'e' && range.value_or(0) < 0);
      const double far_side =
          std::isinf(width) ? (downward ? -width : width) : add_decimals(side, downward ? -width : width);
      model().row_lower[index] = downward ? far_side : side;
      model().row_upper[index] = downward ? side : far_side;
    }
  }

  void set_default_bounds() {
    for (int column = 0; column < count_of(columns_); ++column) {
      const Column& state = columns_[column];
      if (state.marked && !state.has_bound) model().upper[column] = 1;
      if (state.negative_upper_line != 0 && !state.has_lower) {
        model().lower[column] = -infinity;
        warn(state.negative_upper_line,
             "column " + quote(model().column_names[column]) +
                 " has a negative upper bound and no lower one, so it is unbounded below");
      }
    }
  }

  const Text& text_;
  Lines lines_;
  MpsLayout layout_;
  const Warn& warn_;
  ModelBuilder builder_;

  Section section_ = Section::none;
  std::vector<std::string_view> fields_;
  std::string_view objective_name_;
  bool has_objective_ = false;
  Row objective_row_;
  std::vector<Row> rows_;
  std::vector<Column> columns_;
  std::string_view column_name_;  ///< of the last line in COLUMNS
  int column_ = 0;
  bool in_integers_ = false;
  bool in_set_ = false;
  std::optional<std::string_view> set_name_;
  std::string_view ignored_set_;
};

}  // namespace

LinearModel read_mps(const Text& text, MpsLayout layout, const Warn& warn) {
  return MpsReader(text, layout, warn).read();
}

}  // namespace coppice::io
