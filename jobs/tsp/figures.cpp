#include "jobs/tsp/figures.hpp"

#include "jobs/optimum/map.hpp"

namespace coppice::tsp {
namespace {

/// Places for cities that have only distances: each axis runs between two cities that are far apart, in what
/// the axis before it has left unexplained (Faloutsos and Lin's FastMap).
std::vector<Point> places_by_distance(const Instance& instance) {
  std::vector<Point> points(instance.size);
  for (double Point::* axis : {&Point::x, &Point::y}) {
    const auto square = [&](int one, int other) {
      const double length =
          one == other ? 0 : (instance.length(one, other) + instance.length(other, one)) / 2;
      return std::max(length * length - squared_distance(points[one], points[other]), 0.0);
    };
    const auto farthest = [&](int from) {
      int far = from;
      for (int city = 0; city < instance.size; ++city)
        far = square(from, city) > square(from, far) ? city : far;
      return far;
    };
    const int first = farthest(0);
    const int last = farthest(first);
    std::vector<Point> placed = points;
    for (int city = 0; city < instance.size && first != last; ++city)
      placed[city].*axis = (square(first, city) - square(last, city)) / (2 * std::sqrt(square(first, last)));
    points = placed;
  }
  const auto is_placed = [](const Point& point) { return std::isfinite(point.x + point.y); };
  return std::ranges::all_of(points, is_placed) ? points : std::vector<Point>();
}

}  // namespace

std::vector<io::Figure> draw(const Question& question, const io::Result& result) {
  const std::vector<int> tour = question.cities.items(result, "tour", "city");
  if (tour.empty()) return {};
  io::GraphDrawing drawing;
  drawing.title = result.status() == "optimal" ? "Shortest tour" : "Best tour so far";
  drawing.nodes = question.cities.names();
  drawing.marked = {tour.front()};
  drawing.caption = "The square is the start.";
  for (std::size_t at = 0; at < tour.size(); ++at)
    drawing.ends.insert(drawing.ends.end(), {tour[at], tour[(at + 1) % tour.size()]});
  if (question.drawn_at.empty())
    drawing.caption += " The input has no coordinates, so the places only follow its distances.";
  place_nodes(drawing, question.drawn_at.empty() ? places_by_distance(question.instance) : question.drawn_at,
              question.is_geographic);
  return {drawing};
}

}  // namespace coppice::tsp
