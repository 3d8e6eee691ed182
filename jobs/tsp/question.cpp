#include "jobs/tsp/question.hpp"

#include <unordered_map>

#include "io/sheet/places.hpp"
#include "io/text/words.hpp"

namespace coppice::tsp {
namespace {

Question from_places(io::Places places) {
  if (places.sheet.rows() > most_cities) places.sheet.fail(most_cities, "the limit is 200,000 cities");
  Question question{{}, Labels(std::move(places.names)), places.points, places.is_geographic};
  question.instance.size = count_of(places.points);
  question.instance.metric = places.is_geographic ? Metric::globe : Metric::plane;
  question.instance.points = std::move(places.points);
  return question;
}

/// If no pair is given in both directions and the input is a list or a triangle, roads run both ways.
void mirror_if_one_sided(Instance& instance, bool is_list) {
  const auto at = [&](int from, int to) -> double& {
    return instance.matrix[static_cast<std::size_t>(from) * instance.size + to];
  };
  bool has_upper = false;
  bool has_lower = false;
  for (int from = 0; from < instance.size; ++from) {
    for (int to = 0; to < from; ++to) {
      if (at(from, to) != infinity && at(to, from) != infinity) return;
      has_lower = has_lower || at(from, to) != infinity;
      has_upper = has_upper || at(to, from) != infinity;
    }
  }
  if (!is_list && has_lower && has_upper) return;
  for (int from = 0; from < instance.size; ++from) {
    for (int to = 0; to < from; ++to) at(from, to) = at(to, from) = std::min(at(from, to), at(to, from));
  }
}

Question from_distances(const io::Distances& distances, const std::string& file) {
  std::vector<std::string> names = distances.rows;
  if (!distances.is_list && names.size() != distances.columns.size()) {
    throw io::InputError(file, "a distance matrix must be square, but this has " +
                                   std::to_string(names.size()) + " rows and " +
                                   std::to_string(distances.columns.size()) +
                                   " columns; coordinates need a header such as name,x,y");
  }
  std::unordered_map<std::string, std::size_t> known;
  for (const std::string& name : names) known.emplace(name, known.size());
  std::vector<std::size_t> city_of;
  for (const std::string& name : distances.columns) {
    const auto [found, is_new] = known.emplace(name, known.size());
    if (is_new && !distances.is_list)
      throw io::InputError(file, "the column " + io::quote(name) + " has no row");
    if (is_new) names.push_back(name);
    city_of.push_back(found->second);
  }
  if (count_of(names) > most_matrix_cities) throw io::InputError(file, "a matrix may have 14,000 cities");
  Instance instance;
  instance.size = count_of(names);
  instance.matrix.assign(names.size() * names.size(), infinity);
  for (std::size_t row = 0; row < distances.rows.size(); ++row) {
    for (std::size_t column = 0; column < city_of.size(); ++column)
      instance.matrix[row * names.size() + city_of[column]] = distances.at(row, column);
  }
  mirror_if_one_sided(instance, distances.is_list);
  return {std::move(instance), Labels(std::move(names)), {}, false};
}

Question read_any(const io::Text& text, const std::optional<std::string>& format) {
  if (format && format != "tsplib" && format != "csv")
    throw io::InputError("--format is tsplib or csv, not " + io::quote(*format));
  if (format ? format == "tsplib" : is_tsplib(text)) return read_tsplib(text);
  if (std::optional<io::Places> places = io::read_places(text)) return from_places(std::move(*places));
  if (const std::optional<io::Distances> distances = io::read_distances(text))
    return from_distances(*distances, text.name);
  throw io::InputError(text.name, 1,
                       "this is no TSPLIB file, no distance matrix, and no table with the columns x,y or "
                       "latitude,longitude or from,to,distance");
}

}  // namespace

Question read_question(const io::Text& text, const std::optional<std::string>& format) {
  Question question = read_any(text, format);
  question.instance.finish();
  return question;
}

}  // namespace coppice::tsp
