#include "io/sheet/matrix.hpp"

#include <algorithm>
#include <set>
#include <unordered_map>

#include "engine/base/numbers.hpp"
#include "io/text/cells.hpp"
#include "io/text/words.hpp"

namespace coppice::io {
namespace {

using Cells = std::vector<std::string>;
using NameIndex = std::unordered_map<std::string, std::size_t>;

const Keys from_keys{"from", "origin", "source", "site", "facility", "plant"};
const Keys to_keys{"to", "destination", "target", "customer", "client"};
const Keys length_keys{"distance", "cost", "length", "time", "weight", "duration", "km", "miles"};

constexpr std::size_t most_entries = 200'000'000;
constexpr auto too_large = "there are too many places; their matrix may have 200 million entries";

double entry(const Sheet& sheet, int row, int column) {
  return is_gap(sheet.cell(row, column)) ? infinity : sheet.needed_number(row, column);
}

std::size_t place_of(const std::string& name, NameIndex& known, Cells& names) {
  const auto [found, is_new] = known.emplace(name, names.size());
  if (is_new) names.push_back(name);
  return found->second;
}

Matrix from_list(const Sheet& sheet) {
  const int from = sheet.column(from_keys);
  const int to = sheet.column(to_keys);
  const int lengths = sheet.column(length_keys);
  const int openings = sheet.column(opening_keys);
  const int demands = sheet.column(demand_keys);
  Matrix list{key_of(sheet.header()[from]), {}, {}, {}, {}, true};
  NameIndex rows;
  NameIndex columns;
  for (int row = 0; row < sheet.rows(); ++row) {
    if (sheet.cell(row, from).empty() || sheet.cell(row, to).empty())
      sheet.fail(row, "this pair lacks a name");
    place_of(std::string(sheet.cell(row, from)), rows, list.rows);
    place_of(std::string(sheet.cell(row, to)), columns, list.columns);
  }
  if (openings >= 0) list.columns.push_back(sheet.header()[openings]);
  if (demands >= 0) list.rows.push_back(sheet.header()[demands]);
  if (list.rows.size() * list.columns.size() > most_entries) sheet.fail(-1, too_large);
  list.values.assign(list.rows.size() * list.columns.size(), infinity);
  for (int row = 0; row < sheet.rows(); ++row) {
    const auto take = [&](double& value, int column) {
      const double given = entry(sheet, row, column);
      if (std::max(value, given) != infinity && value != given)
        sheet.fail(row, "an earlier row gives another " + printable(sheet.header()[column]) + " for this");
      value = std::min(value, given);
    };
    const std::size_t one = rows.at(std::string(sheet.cell(row, from)));
    const std::size_t other = columns.at(std::string(sheet.cell(row, to)));
    take(list.at(one, other), lengths);
    if (openings >= 0) take(list.at(one, list.columns.size() - 1), openings);
    if (demands >= 0) take(list.at(list.rows.size() - 1, other), demands);
  }
  return list;
}

bool is_nothing(std::string_view cell) {
  return is_gap(cell) || cell.find_first_not_of("0.,") == std::string::npos;
}

struct Margins {
  bool has_top = false;
  bool has_left = false;
};

/// Names that are numbers look like the first row and column of a symmetric matrix.
Margins find_margins(const Sheet& grid, const Warn& warn) {
  const Cells& top = grid.header();
  const int width = count_of(top);
  const bool is_square = grid.rows() == width && width > 1;
  bool has_no_diagonal = is_square;
  bool has_empty_diagonal = is_square;
  bool counts_up = is_square && width > 3;
  for (int at = 1; at < width && is_square; ++at) {
    has_no_diagonal = has_no_diagonal && is_nothing(grid.cell(at, at));
    has_empty_diagonal = has_empty_diagonal && grid.cell(at, at).empty();
    counts_up = counts_up && top[at] == grid.cell(at, 0) &&
                parse_number(top[at]) == parse_number(top[1]).value_or(0) + at - 1;
  }
  const bool has_text_below = grid.rows() > 1 && !is_entry(grid.cell(1, 0));
  const bool has_corner =
      top[0].empty() &&
      (has_text_below || (grid.rows() > 1 && !grid.cell(1, 0).empty() && (!has_empty_diagonal || counts_up)));
  if (counts_up && (top[0].empty() ? has_empty_diagonal : is_entry(top[0])))
    warn(has_corner
             ? "the first row and column are taken as names"
             : "the first row and column are taken as numbers; as names they need a word in the corner");
  const bool has_label = has_corner || (heads_names(top[0]) && grid.rows() > 1);
  const bool has_top = has_label || !std::all_of(top.begin() + 1, top.end(), is_entry) ||
                       (!is_entry(top[0]) && grid.rows() > 1 && !has_text_below);
  // One cell of text among numbers is a slip, and makes no header.
  if (has_top && !has_label && std::any_of(top.begin() + 1, top.end(), looks_like_number) &&
      (is_entry(top[0]) || has_text_below)) {
    for (int column = 1; column < width; ++column) entry(grid, 0, column);
  }
  if (has_top && grid.rows() == 1) grid.fail(0, "no row follows this header");
  return {has_top, has_label || !is_entry(grid.cell(has_top ? 1 : 0, 0)) || (has_top && has_no_diagonal)};
}

/// A triangle that was typed without its empty half has rows that shrink, or may lack its diagonal.
void place_triangle(Matrix& matrix, bool has_names) {
  const std::size_t size = matrix.rows.size();
  const auto has_shape = [&](bool shrinks) {
    for (std::size_t at = 0; at < matrix.values.size(); ++at) {
      if ((matrix.values[at] != infinity) != (at % size <= (shrinks ? size - 1 - at / size : at / size)))
        return false;
    }
    return true;
  };
  if (size < 3 || size != matrix.columns.size() || (!has_shape(true) && !has_shape(false))) return;
  const bool shrinks = has_shape(true);
  bool lacks_diagonal = false;
  for (std::size_t row = 0; row < size; ++row) {
    const auto first = matrix.values.begin() + static_cast<std::ptrdiff_t>(row * size);
    if (shrinks)
      std::rotate(first, first + static_cast<std::ptrdiff_t>(size - row),
                  first + static_cast<std::ptrdiff_t>(size));
    lacks_diagonal = lacks_diagonal || matrix.at(row, row) != 0;
  }
  if (!lacks_diagonal || has_names) return;
  Matrix whole{"", numbered(static_cast<int>(size) + 1), numbered(static_cast<int>(size) + 1),
               std::vector((size + 1) * (size + 1), infinity), matrix.lines};
  for (std::size_t at = 0; at < matrix.values.size(); ++at)
    whole.at(at / size + (shrinks ? 0 : 1), at % size + (shrinks ? 1 : 0)) = matrix.values[at];
  whole.lines.push_back(whole.lines.back());
  matrix = std::move(whole);
}

void add_other_directions(Matrix& matrix, const Warn& warn) {
  const std::size_t size = matrix.rows.size();
  const auto for_each_pair = [&](const auto& visit) {
    for (std::size_t later = 0; later < size; ++later) {
      for (std::size_t earlier = 0; earlier < later; ++earlier)
        visit(matrix.at(later, earlier), matrix.at(earlier, later));
    }
  };
  std::size_t single = 0;
  std::size_t twice = 0;
  bool all_agree = true;
  std::set<double> lower;  // up to three of each
  std::set<double> upper;
  for_each_pair([&](double one, double other) {
    single += (one == infinity) != (other == infinity) ? 1 : 0;
    twice += std::max(one, other) != infinity ? 1 : 0;
    all_agree = all_agree && (std::max(one, other) == infinity || one == other);
    if (lower.size() < 3) lower.insert(one);
    if (upper.size() < 3) upper.insert(other);
  });
  const bool has_zeros =
      !matrix.is_list && size > 2 && (lower == std::set{0.0}) != (upper == std::set{0.0}) && single == 0;
  if (has_zeros) {
    warn("one half of the matrix is all zeros, so the other half counts for both directions");
    return for_each_pair([](double& one, double& other) { one = other = one + other; });
  }
  if (matrix.is_list ? all_agree && twice < single
                     : lower == std::set{infinity} || upper == std::set{infinity})
    return for_each_pair([](double& one, double& other) { one = other = std::min(one, other); });
  if (single > 0 && matrix.is_list)
    warn("most pairs have both directions, or those differ; so " + std::to_string(single) +
         " with only one count as one-way");
}

}  // namespace

Matrix Matrix::transposed() const {
  Matrix turned{"",     columns, rows, {}, std::vector(columns.size(), lines.empty() ? 0 : lines.front()),
                is_list};
  for (std::size_t column = 0; column < columns.size(); ++column) {
    for (std::size_t row = 0; row < rows.size(); ++row) turned.values.push_back(at(row, column));
  }
  return turned;
}

Matrix matrix_in(const Sheet& grid, const Warn& warn) {
  const auto [has_top, has_left] = find_margins(grid, warn);
  const Cells& top = grid.header();
  const int width = count_of(top);
  const int first_column = has_left ? 1 : 0;
  // Some programs leave the corner out.
  const int first_name =
      has_top && has_left && top.back().empty() && !top[0].empty() && !heads_names(top[0]) ? 0 : first_column;
  Matrix matrix;
  matrix.corner = has_top && first_name == 1 ? key_of(top[0].substr(0, top[0].find_first_of("/\\"))) : "";
  matrix.columns = has_top ? Cells(top.begin() + first_name, top.begin() + first_name + width - first_column)
                           : numbered(width - first_column);
  if (std::set(matrix.columns.begin(), matrix.columns.end()).size() < matrix.columns.size() ||
      std::ranges::count(matrix.columns, "") > 0)
    grid.fail(0, "each column needs a name of its own");
  std::set<std::string> seen;
  for (int row = has_top ? 1 : 0; row < grid.rows(); ++row) {
    matrix.rows.push_back(has_left ? std::string(grid.cell(row, 0)) : std::to_string(matrix.rows.size() + 1));
    if (matrix.rows.back().empty() || !seen.insert(matrix.rows.back()).second)
      grid.fail(row, "each row needs a name of its own");
    matrix.lines.push_back(grid.line(row));
    for (int column = first_column; column < width; ++column)
      matrix.values.push_back(entry(grid, row, column));
  }
  if (!has_top && has_left && matrix.rows.size() == matrix.columns.size() + 1 &&
      grid.cell(0, width - 1).empty()) {
    // A lower triangle without its diagonal has no last column.
    for (std::size_t row = matrix.rows.size(); row > 0; --row)
      matrix.values.insert(matrix.values.begin() + static_cast<std::ptrdiff_t>(row * matrix.columns.size()),
                           infinity);
    matrix.columns.emplace_back();
  }
  if (matrix.rows.size() == matrix.columns.size() && has_top != has_left)
    (has_top ? matrix.rows : matrix.columns) = has_top ? matrix.columns : matrix.rows;
  place_triangle(matrix, has_top || has_left);
  grid.warn_of_skipped(warn);
  return matrix;
}

std::optional<Matrix> read_matrix(const Text& text, const Warn& warn) {
  if (const std::optional<Sheet> sheet = Sheet::read(text, [](const Cells& header) {
        return has_headings(header, {from_keys, to_keys, length_keys});
      })) {
    Matrix list = from_list(*sheet);
    sheet->warn_of_unused(warn);
    return list;
  }
  const std::optional<Sheet> grid = Sheet::read_grid(text);
  return grid ? std::optional(matrix_in(*grid, warn)) : std::nullopt;
}

Matrix among_places(const Matrix& matrix, const Warn& warn) {
  if (!matrix.is_list && matrix.rows.size() != matrix.columns.size()) {
    throw InputError("a distance matrix must be square, but this has " + std::to_string(matrix.rows.size()) +
                     " rows and " + std::to_string(matrix.columns.size()) +
                     " columns; coordinates need a header such as name,x,y");
  }
  Matrix square{.corner = matrix.corner,
                .rows = {},
                .columns = {},
                .values = {},
                .lines = {},
                .is_list = matrix.is_list};
  NameIndex known;
  for (const std::string& name : matrix.rows) place_of(name, known, square.rows);
  std::unordered_map<std::string, const std::string*> in_any_case;  // null if several rows have it
  for (const std::string& name : matrix.rows) {
    if (const auto [entry, is_new] = in_any_case.emplace(folded(name), &name); !is_new)
      entry->second = nullptr;
  }
  std::vector<std::size_t> places;
  for (const std::string& heading : matrix.columns) {
    const std::string* alike =
        matrix.is_list || known.contains(heading) ? nullptr : in_any_case[folded(heading)];
    const std::string& name = alike != nullptr ? *alike : heading;
    if (!matrix.is_list && !known.contains(name))
      throw InputError("the column " + quote(name) + " has no row");
    places.push_back(place_of(name, known, square.rows));
  }
  if (std::set(places.begin(), places.end()).size() < places.size())
    throw InputError("two columns differ only in letter case, but have one row");
  if (known.size() * known.size() > most_entries) throw InputError(too_large);
  square.columns = square.rows;
  square.values.assign(known.size() * known.size(), infinity);
  for (std::size_t row = 0; row < matrix.rows.size(); ++row) {
    for (std::size_t column = 0; column < places.size(); ++column)
      square.at(row, places[column]) = matrix.at(row, column);
  }
  add_other_directions(square, warn);
  return square;
}

}  // namespace coppice::io
