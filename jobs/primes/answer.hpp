#pragma once

// A point is shown as the names of its ones, in the model's order and with blanks between them.

#include <string_view>

#include "jobs/primes/point_list.hpp"
#include "jobs/primes/question.hpp"

namespace coppice::primes {

/// The names as a point has them: one with a blank or a double quote is in double quotes, with its own
/// doubled.
std::vector<std::string> spellings_of(const LinearModel& model);
/// Overwrites `words` with the spellings in a point.
void split_point(std::string_view point, std::vector<std::string_view>& words);
/// The cells of a result's list; none if it has no such key.
template <class Cell>
std::span<const Cell> cells_of(const io::Result& result, const char* key) {
  const auto* table = result.find<io::Table>(key);
  if (table == nullptr || table->rows() == 0) return {};
  const auto* cells = std::get_if<std::vector<Cell>>(&table->columns.front().cells);
  if (cells == nullptr) throw std::runtime_error(std::string(key) + " has cells of the wrong type");
  return *cells;
}

/// Sets `objective` and `solution` from the first of some sorted points.
void describe_best(const Question& question, const PointList& points, io::Result& result);
/// Sets two lists: the sorted points, and their objectives.
void list_points(const Question& question, const PointList& points, const char* key,
                 const char* objectives_key, io::Result& result);
/// About how much memory it takes to check and show so many of these points.
double bytes_to_show(const Question& question, const PointList& points, std::size_t most);

io::Table table_of_primes(const io::Result& result);
std::string summarise(const io::Result& result);
std::vector<io::Figure> draw(const JobRequest& request, const io::Result& result);

}  // namespace coppice::primes
