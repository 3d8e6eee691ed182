#pragma once

#include <optional>
#include <string>
#include <vector>

#include "jobs/ratio/question.hpp"

namespace coppice::ratio {

/// A direction in which solutions go on without end from a start.
struct Ray {
  std::optional<Rational> limit;  ///< of the quotient along it; none for minus infinity
  std::vector<double> start;
  std::vector<double> direction;

  static auto fields(auto& self) { return std::tie(self.limit, self.start, self.direction); }
};

/// What has been found, as a minimisation.
struct Finds {
  Incumbent best;
  std::optional<Ray> ray;  ///< only while it leads below the best
  std::optional<std::vector<double>> witness;
  std::vector<double> numerators;  ///< of each solution that was the best
  std::vector<double> denominators;

  void offer(const Question& question, const Incumbent& incumbent);
  /// The least quotient that solutions reach or approach, unless it is infinite.
  [[nodiscard]] std::optional<Rational> level() const { return ray ? ray->limit : best.value; }
  [[nodiscard]] bool is_unbounded() const { return ray && !ray->limit; }

  static auto fields(auto& self) {
    return std::tie(self.best, self.ray, self.witness, self.numerators, self.denominators);
  }
};

struct Standing {
  Finds finds;
  double bound = infinity;  ///< on what is not yet searched
  bool is_proved = false;
};

Gauge gauge_of(const Question& question, const Standing& standing);
io::Result report_of(const Question& question, const Standing& standing);
std::string summarise(const io::Result& result);
std::vector<io::Figure> draw(const JobRequest& request, const io::Result& result);
std::optional<std::string> find_fault(const Question& question, const io::Result& result);

}  // namespace coppice::ratio
