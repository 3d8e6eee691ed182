#include "jobs/tsp/checker.hpp"

#include "io/text/words.hpp"
#include "jobs/optimum/claims.hpp"

namespace coppice::tsp {

std::optional<std::string> find_fault(const Instance& instance, const Labels& cities,
                                      const io::Result& result) {
  const std::vector<int> tour = cities.items(result, "tour", "city");
  if (tour.empty()) return fault_in_claims(result, {});
  if (count_of(tour) != instance.size)
    return "the tour has " + std::to_string(tour.size()) + " cities, not " + std::to_string(instance.size);
  std::vector<int> next(instance.size, -1);
  long double length = 0;
  for (std::size_t at = 0; at < tour.size(); ++at) {
    const int city = tour[at];
    if (next[city] >= 0) return "the tour visits " + io::quote(cities.names()[city]) + " twice";
    next[city] = tour[(at + 1) % tour.size()];
    if (instance.size > 1) length += instance.length(city, next[city]);
  }
  for (const auto [from, to] : instance.fixed) {
    if (next[from] != to && (!instance.is_symmetric || next[to] != from))
      return "the tour lacks the fixed edge from " + cities.names()[from] + " to " + cities.names()[to];
  }
  if (std::isinf(length)) return "the tour uses an edge that the input does not have";
  return fault_in_claims(result, static_cast<double>(length));
}

}  // namespace coppice::tsp
