#include "jobs/tsp/question.hpp"

#include "io/sheet/matrix.hpp"
#include "io/sheet/places.hpp"
#include "io/text/words.hpp"

namespace coppice::tsp {
namespace {

Question from_places(io::Places places, const io::Warn& warn) {
  places.sheet.warn_of_unused(warn);
  if (places.sheet.rows() > most_cities) places.sheet.fail(most_cities, "the limit is 200,000 cities");
  Question question{{}, Labels(std::move(places.names)), places.points, places.is_geographic};
  question.instance.size = count_of(places.points);
  question.instance.metric = places.is_geographic ? Metric::globe : Metric::plane;
  question.instance.points = std::move(places.points);
  return question;
}

Question from_matrix(const io::Matrix& given, const std::string& file, const io::Warn& warn) {
  io::Matrix matrix;
  try {
    if (given.is_list && (io::find_heading(given.rows, io::demand_keys) >= 0 ||
                          io::find_heading(given.columns, io::opening_keys) >= 0))
      throw io::InputError("a tour has no demands or opening costs");
    matrix = io::among_places(given, warn);
  } catch (const io::InputError& error) {
    throw io::InputError(file, error.what());
  }
  Instance instance;
  instance.size = count_of(matrix.rows);
  instance.matrix = std::move(matrix.values);
  return {std::move(instance), Labels(std::move(matrix.rows)), {}, false};
}

Question read_any(const io::Text& text, const std::optional<std::string>& format, const io::Warn& warn) {
  if (format && format != "tsplib" && format != "csv")
    throw io::InputError("--format is tsplib or csv, not " + io::quote(*format));
  if (format ? format == "tsplib" : is_tsplib(text)) return read_tsplib(text);
  if (std::optional<io::Places> places = io::read_places(text)) return from_places(std::move(*places), warn);
  if (const std::optional<io::Matrix> matrix = io::read_matrix(text, warn))
    return from_matrix(*matrix, text.name, warn);
  throw io::InputError(text.name, 1,
                       "this is no TSPLIB file, no distance matrix, and no table with the columns x,y or "
                       "latitude,longitude or from,to,distance");
}

}  // namespace

Question read_question(const io::Text& text, const std::optional<std::string>& format, const io::Warn& warn) {
  Question question = read_any(text, format, warn);
  question.instance.finish();
  return question;
}

}  // namespace coppice::tsp
