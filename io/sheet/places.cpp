#include "io/sheet/places.hpp"

#include <algorithm>

#include "engine/base/numbers.hpp"

namespace coppice::io {
namespace {

const Keys x_keys{"x", "xcoord", "xcoordinate", "easting"};
const Keys y_keys{"y", "ycoord", "ycoordinate", "northing"};
const Keys longitude_keys{"longitude", "lon", "lng", "long"};
const Keys latitude_keys{"latitude", "lat"};

/// Two places of a distance matrix may be called X and Y.
bool is_matrix(const Sheet& sheet, int x) {
  const int offset = count_of(sheet.header()) - sheet.rows();
  if (offset == 1 && x > 0 && sheet.cell(x - 1, 0) == sheet.header()[x]) return true;
  bool has_no_diagonal = offset == 0 && sheet.rows() > 3;
  for (int row = 0; has_no_diagonal && row < sheet.rows(); ++row)
    has_no_diagonal = sheet.cell(row, row).find_first_of("123456789") == std::string::npos;
  return has_no_diagonal;
}

}  // namespace

std::optional<Places> read_places(const Text& text) {
  std::optional<Sheet> sheet = Sheet::read(text, [](const std::vector<std::string>& header) {
    return has_headings(header, {x_keys, y_keys}) || has_headings(header, {longitude_keys, latitude_keys});
  });
  if (!sheet) return {};
  const bool is_geographic = has_headings(sheet->header(), {longitude_keys, latitude_keys});
  const int x = sheet->column(is_geographic ? longitude_keys : x_keys);
  const int y = sheet->column(is_geographic ? latitude_keys : y_keys);
  const int z = is_geographic ? -1 : sheet->column({"z"});
  if (!is_geographic && is_matrix(*sheet, x)) return {};
  std::vector<Point> points;
  for (int row = 0; row < sheet->rows(); ++row) {
    const Point& point = points.emplace_back(Point{sheet->needed_number(row, x), sheet->needed_number(row, y),
                                                   z < 0 ? 0 : sheet->needed_number(row, z)});
    if (is_geographic && (std::abs(point.y) > 90 || std::abs(point.x) > 360))
      sheet->fail(row, "a latitude goes from -90 to 90 and a longitude from -180 to 360, in degrees");
  }
  std::vector<std::string> names = sheet->names();
  return Places{std::move(*sheet), std::move(names), std::move(points), is_geographic};
}

}  // namespace coppice::io
