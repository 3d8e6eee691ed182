#include "jobs/ratio/answer.hpp"

#include <algorithm>
#include <cmath>

#include "io/text/words.hpp"

namespace coppice::ratio {
namespace {

/// A result with a ray shows the start of that.
const std::vector<double>* shown_point(const Standing& standing) {
  const Finds& finds = standing.finds;
  if (standing.is_proved && finds.ray) return &finds.ray->start;
  return finds.best.value ? &finds.best.point : nullptr;
}

std::string status_of(const Standing& standing) {
  const Finds& finds = standing.finds;
  if (finds.witness) return "undefined";
  if (!standing.is_proved) return "stopped";
  if (finds.ray) return finds.is_unbounded() ? "unbounded" : "unattained";
  return finds.best.value ? "optimal" : "infeasible";
}

}  // namespace

void Finds::offer(const Question& question, const Incumbent& incumbent) {
  if (!incumbent.value || best.merge(incumbent) == Gain::none) return;
  numerators.push_back(static_cast<double>(question.numerator.at(best.point)));
  denominators.push_back(static_cast<double>(question.denominator.at(best.point)));
  if (!ray || !ray->limit) return;
  const Rational noise = question.quotient.is_exact() ? 0 : ray->limit->abs() / 1'000'000'000'000;
  if (*incumbent.value <= *ray->limit + noise) ray.reset();
}

Gauge gauge_of(const Question& question, const Standing& standing) {
  Gauge gauge;
  if (standing.finds.witness || standing.finds.is_unbounded()) return gauge;
  if (const std::vector<double>* point = shown_point(standing))
    gauge.objective = static_cast<double>(question.numerator.at(*point) / question.denominator.at(*point));
  const std::optional<Rational> level = standing.finds.level();
  const double bound = std::min(standing.bound, level ? static_cast<double>(*level) : infinity);
  if (std::isfinite(bound)) gauge.bound = question.sign * bound + 0.0;
  return gauge;
}

io::Result report_of(const Question& question, const Standing& standing) {
  const Finds& finds = standing.finds;
  const Gauge gauge = gauge_of(question, standing);
  const std::vector<double>* point = shown_point(standing);
  io::Result result;
  result.set("status", status_of(standing));
  result.set_number("objective", gauge.objective);
  result.set("objective_exact", io::Null());
  result.set_number("bound", gauge.bound);
  result.set_number("gap", relative_gap(gauge));
  for (const char* key : {"numerator", "denominator", "solution"}) result.set(key, io::Null());
  if (finds.witness) {
    result.set("note", "the denominator " + io::quote(question.denominator.name) +
                           " is zero at the witness; --min-denominator excludes such solutions");
    result.set("witness", mip::nonzeros(question.model, *finds.witness));
  }
  if (point == nullptr) return result;

  const Rational numerator = question.numerator.at(*point);
  const Rational denominator = question.denominator.at(*point);
  if (gauge.objective && question.quotient.is_exact())
    result.set("objective_exact", (numerator / denominator).text());
  result.set("numerator", static_cast<double>(numerator));
  result.set("denominator", static_cast<double>(denominator));
  result.set("solution", mip::nonzeros(question.model, *point));
  if (standing.is_proved && finds.ray) {
    if (finds.ray->limit)
      result.set("note", "solutions along the ray approach the bound, but none reaches it");
    result.set("ray", mip::nonzeros(question.model, finds.ray->direction));
  }
  result.set("improvements",
             io::Table{{{"numerator", finds.numerators}, {"denominator", finds.denominators}}});
  return result;
}

std::string summarise(const io::Result& result) {
  io::Result shown;
  for (const auto& [key, value] : result.fields()) {
    if (key != "improvements") shown.set(key, value);
  }
  return io::to_summary(shown);
}

std::vector<io::Figure> draw(const JobRequest& /*request*/, const io::Result& result) {
  const auto* table = result.find<io::Table>("improvements");
  const auto* objective = result.find<double>("objective");
  if (table == nullptr || objective == nullptr) return {};
  io::Series points{"solutions", io::Series::Shape::points};
  for (std::size_t row = 0; row < table->rows(); ++row) {
    points.x.push_back(table->at<double>("denominator", row));
    points.y.push_back(table->at<double>("numerator", row));
    points.notes.push_back("ratio " + io::format_number(points.y.back() / points.x.back()));
  }
  const auto [low, high] = std::ranges::minmax(points.x);
  const auto line = [&, left = std::min(low, 0.0), right = std::max(high, 0.0)](const char* name,
                                                                                double slope) {
    return io::Series{name, io::Series::Shape::line, {left, right}, {slope * left, slope * right}};
  };
  io::Chart chart{"Each ratio is a slope through the origin", "denominator", "numerator", {}};
  chart.series = {line("objective", *objective), std::move(points)};
  if (const auto* bound = result.find<double>("bound"); bound != nullptr && *bound != *objective)
    chart.series.push_back(line("bound", *bound));
  return {std::move(chart)};
}

}  // namespace coppice::ratio
