#include "io/sheet/places.hpp"

#include <algorithm>
#include <set>
#include <unordered_map>

#include "engine/base/numbers.hpp"
#include "io/text/words.hpp"

namespace coppice::io {
namespace {

using Cells = std::vector<std::string>;

const Keys x_keys{"x", "xcoord", "xcoordinate", "easting"};
const Keys y_keys{"y", "ycoord", "ycoordinate", "northing"};
const Keys longitude_keys{"longitude", "lon", "lng", "long"};
const Keys latitude_keys{"latitude", "lat"};
const Keys from_keys{"from", "origin", "source", "site", "facility", "plant"};
const Keys to_keys{"to", "destination", "target", "customer", "client"};
const Keys length_keys{"distance", "cost", "length", "time", "weight", "duration", "km", "miles"};

constexpr double most_pairs = 2e8;

bool has_all(const Cells& header, std::initializer_list<Keys> wanted) {
  return std::ranges::all_of(wanted, [&](Keys keys) { return find_heading(header, keys) >= 0; });
}

bool is_gap(std::string_view cell) {
  return cell.empty() || is_one_of(cell, {"-", "x", "inf", "infinity", "na", "n/a", "nan", "\xe2\x88\x9e"});
}

bool is_entry(std::string_view cell) { return is_gap(cell) || looks_like_number(cell); }

double entry(const Sheet& sheet, int row, int column) {
  return is_gap(sheet.cell(row, column)) ? infinity : sheet.needed_number(row, column);
}

Distances from_list(const Sheet& sheet) {
  Distances list;
  list.is_list = true;
  const auto places_in = [&](int column, Cells& names) {
    std::unordered_map<std::string_view, std::size_t> known;
    std::vector<std::size_t> places;
    for (int row = 0; row < sheet.rows(); ++row) {
      if (sheet.cell(row, column).empty()) sheet.fail(row, "this pair lacks a name");
      const auto [found, is_new] = known.emplace(sheet.cell(row, column), names.size());
      if (is_new) names.push_back(sheet.cell(row, column));
      places.push_back(found->second);
    }
    return places;
  };
  const std::vector<std::size_t> from = places_in(sheet.column(from_keys), list.rows);
  const std::vector<std::size_t> to = places_in(sheet.column(to_keys), list.columns);
  if (static_cast<double>(list.rows.size() * list.columns.size()) > most_pairs)
    sheet.fail(-1, "this list has too many places; its matrix may have 200 million entries");
  list.values.assign(list.rows.size() * list.columns.size(), infinity);
  const int lengths = sheet.column(length_keys);
  for (int row = 0; row < sheet.rows(); ++row) {
    double& value = list.values[from[row] * list.columns.size() + to[row]];
    const double given = entry(sheet, row, lengths);
    if (value != infinity && value != given) sheet.fail(row, "an earlier row gives this pair another number");
    value = given;
  }
  return list;
}

/// Row 0 of the sheet is the file's first, which may hold names.
Distances from_matrix(const Sheet& sheet) {
  int width = count_of(sheet.header());
  const auto is_empty_column = [&](int column) {
    for (int row = 0; row < sheet.rows(); ++row) {
      if (!sheet.cell(row, column).empty()) return false;
    }
    return true;
  };
  while (width > 1 && is_empty_column(width - 1)) --width;
  const Cells top(sheet.header().begin(), sheet.header().begin() + width);
  // An empty corner may also be the first entry of an empty diagonal, which the second one then shows.
  const bool has_empty_diagonal =
      sheet.rows() > 1 && width > 2 && sheet.cell(1, 1).empty() && !sheet.cell(1, 0).empty();
  const bool names_agree = sheet.rows() > 2 && width > 2 && sheet.cell(1, 0) == top[1] &&
                           sheet.cell(2, 0) == top[2] && looks_like_number(top[1]) &&
                           (top[1] == "0" || top[1] == "1") && top[2] == (top[1] == "0" ? "1" : "2");
  const bool has_corner = top[0].empty() && (!has_empty_diagonal || names_agree);
  const bool has_top = has_corner || !std::ranges::all_of(top.begin() + 1, top.end(), is_entry) ||
                       (!is_entry(top[0]) && sheet.rows() > 1 && is_entry(sheet.cell(1, 0)));
  const int first_row = has_top ? 1 : 0;
  if (first_row == sheet.rows()) sheet.fail(0, "no row follows this header");
  const bool has_left = has_corner || !is_entry(sheet.cell(first_row, 0)) ||
                        (has_top && sheet.rows() == width && !is_entry(top[0]));
  const int first_column = has_left ? 1 : 0;

  Distances matrix;
  matrix.columns = has_top ? Cells(top.begin() + first_column, top.end()) : numbered(width - first_column);
  if (std::set(matrix.columns.begin(), matrix.columns.end()).size() < matrix.columns.size() ||
      std::ranges::count(matrix.columns, "") > 0)
    sheet.fail(0, "each column needs a name of its own");
  std::set<std::string> seen;
  for (int row = first_row; row < sheet.rows(); ++row) {
    const std::string& name =
        matrix.rows.emplace_back(has_left ? sheet.cell(row, 0) : std::to_string(row + 1 - first_row));
    if (name.empty() || !seen.insert(name).second) sheet.fail(row, "each row needs a name of its own");
    for (int column = first_column; column < width; ++column)
      matrix.values.push_back(entry(sheet, row, column));
  }
  if (matrix.rows.size() == matrix.columns.size() && has_top != has_left)
    (has_top ? matrix.rows : matrix.columns) = has_top ? matrix.columns : matrix.rows;
  return matrix;
}

}  // namespace

std::optional<Places> read_places(const Text& text) {
  std::optional<Sheet> sheet = Sheet::read(text, [](const Cells& header) {
    return has_all(header, {x_keys, y_keys}) || has_all(header, {longitude_keys, latitude_keys});
  });
  if (!sheet) return {};
  const bool is_geographic = has_all(sheet->header(), {longitude_keys, latitude_keys});
  const int x = sheet->column(is_geographic ? longitude_keys : x_keys);
  const int y = sheet->column(is_geographic ? latitude_keys : y_keys);
  const int z = is_geographic ? -1 : sheet->column({"z"});
  std::vector<Point> points;
  for (int row = 0; row < sheet->rows(); ++row) {
    const Point& point = points.emplace_back(Point{sheet->needed_number(row, x), sheet->needed_number(row, y),
                                                   z < 0 ? 0 : sheet->needed_number(row, z)});
    if (is_geographic && (std::abs(point.y) > 90 || std::abs(point.x) > 360))
      sheet->fail(row, "a latitude goes from -90 to 90 and a longitude from -180 to 360, in degrees");
  }
  int label =
      sheet->column({"name", "id", "city", "place", "site", "stop", "location", "node", "label", "town"});
  if (label < 0 && x != 0 && y != 0 && !looks_like_number(sheet->cell(0, 0))) label = 0;
  std::vector<std::string> names = sheet->names(label);
  return Places{std::move(*sheet), std::move(names), std::move(points), is_geographic};
}

std::optional<Distances> read_distances(const Text& text) {
  const auto is_list = [](const Cells& header) { return has_all(header, {from_keys, to_keys, length_keys}); };
  if (const std::optional<Sheet> sheet = Sheet::read(text, is_list)) return from_list(*sheet);

  // The first row of numbers shows the separator and the width, which tell the matrix from a title.
  const auto is_numbers = [](const Cells& cells) {
    return cells.size() > 1 && std::ranges::all_of(cells.begin() + 1, cells.end(), is_entry) &&
           std::ranges::any_of(cells.begin() + 1, cells.end(), looks_like_number) &&
           cells[0].find_first_of(";\t") == std::string::npos;
  };
  std::size_t width = 0;
  const auto stops_at_numbers = [&](const Cells& cells) {
    if (width == 0 && is_numbers(cells)) width = cells.size();
    return false;
  };
  read_csv(text, stops_at_numbers);
  if (width == 0) return {};
  const std::optional<Sheet> sheet = Sheet::read_without_header(text, [&](const Cells& cells) {
    return is_numbers(cells) || (cells.size() == width && std::ranges::count(cells, "") <= 1 &&
                                 std::ranges::none_of(cells, [](const std::string& cell) {
                                   return cell.find_first_of(";\t") != std::string::npos;
                                 }));
  });
  return sheet ? std::optional(from_matrix(*sheet)) : std::nullopt;
}

}  // namespace coppice::io
