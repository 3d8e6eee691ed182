#include "engine/relax/own_solver.hpp"

#include <algorithm>
#include <cmath>

namespace coppice {

double power_of_two_near(double size) {
  return size > 0 ? std::ldexp(1, std::clamp(std::ilogb(size), -200, 200)) : 1;
}

std::vector<double> choose_units(const Milp& model) {
  const int columns = model.column_count();
  std::vector<double> units(columns + model.row_count(), 1);
  std::vector<double> least(columns);
  std::vector<double> most(columns);
  const int passes = std::ranges::count(model.integer, 0) > 0 ? 3 : 1;
  for (int pass = 0; pass < passes; ++pass) {
    for (int column = 0; column < columns && pass > 0; ++column) {
      if (!model.is_integer(column) && most[column] > 0)
        units[column] = 1 / power_of_two_near(std::sqrt(least[column] * most[column]));
    }
    std::ranges::fill(least, infinity);
    std::ranges::fill(most, 0);
    for (int row = 0; row < model.row_count(); ++row) {
      double small = infinity;
      double large = 0;
      for (const auto [column, value] : model.rows[row]) {
        small = std::min(small, std::abs(value) * units[column]);
        large = std::max(large, std::abs(value) * units[column]);
      }
      const double unit = units[columns + row] = power_of_two_near(large > 0 ? std::sqrt(small * large) : 0);
      if (pass + 1 == passes) continue;
      for (const auto [column, value] : model.rows[row]) {
        least[column] = std::min(least[column], std::abs(value) / unit);
        most[column] = std::max(most[column], std::abs(value) / unit);
      }
    }
  }
  return units;
}

std::vector<Place> places_of(int columns, int rows, ByteView basis) {
  std::vector<Place> places(columns, Place::lower);
  places.resize(columns + rows, Place::basic);
  decode_basis(columns, rows, basis, [&](int variable, Place place) { places[variable] = place; });
  return places;
}

}  // namespace coppice
