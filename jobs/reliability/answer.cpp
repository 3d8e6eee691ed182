#include "jobs/reliability/answer.hpp"

#include <gmpxx.h>

#include <algorithm>
#include <numeric>
#include <set>

#include "io/text/probability.hpp"

namespace coppice::reliability {
namespace {

using Purpose = Sweep::Purpose;

/// Bounds are moved outwards by this share, for the rounding of their products.
constexpr double rounding_margin = 1e-12;
constexpr double confidence = 0.99;
/// Student's t for that confidence and the fewest repetitions that a finished estimate has.
constexpr double standard_errors = 2.67;

/// The whole network, from its factor and its pieces.
Bounds overall(const Campaign& work, std::size_t scenario) {
  Bounds sum{work.factor[scenario].works, work.factor[scenario].fails, {}};
  for (const PiecePlan& plan : work.plans) {
    if (plan.purpose != Purpose::value) continue;
    const Bounds piece = plan.bounds.empty() ? Bounds{} : plan.bounds[scenario];
    sum = {sum.works * piece.works, sum.fails + (sum.works + sum.open) * piece.fails,
           sum.open * (piece.works + piece.open) + sum.works * piece.open};
  }
  return sum;
}

/// Rounded outwards, also where a double cannot hold the numbers.
std::pair<double, double> range(Scaled least, Scaled open) {
  const Scaled lower = least * Scaled(1 - rounding_margin);
  const Scaled upper = (least + open) * Scaled(1 + rounding_margin);
  return {lower.fits_double() ? lower.value() : 0,
          upper.fits_double() ? std::min(upper.value(), 1.0) : 0x1p-1020};
}

/// The smaller side has all its digits, and 1 minus it is then the best value for the larger.
std::pair<double, double> both_values(Scaled works, Scaled fails) {
  return works < fails ? std::pair(works.value(), 1 - works.value())
                       : std::pair(1 - fails.value(), fails.value());
}

struct Interval {
  Chance middle;
  Scaled radius;
};

/// None unless each piece is exact or has an estimate, and one has.
std::optional<Interval> estimate_of(const Campaign& work) {
  Chance middle = work.factor[0];
  Scaled variance;
  Scaled unseen;  // what an event that no sample had could still weigh
  bool has_estimate = false;
  for (const PiecePlan& plan : work.plans) {
    if (plan.purpose != Purpose::value) continue;
    if (plan.bounds.empty() || (!plan.bounds[0].is_exact() && !plan.estimate)) return {};
    const bool is_estimated = plan.estimate && !plan.bounds[0].is_exact();
    const Estimate estimate = is_estimated ? plan.estimate.value_or(Estimate{}) : Estimate{};
    const Chance piece = is_estimated ? Chance{Scaled(1) - estimate.unreliability, estimate.unreliability}
                                      : plan.bounds[0].worst();
    variance = variance * (piece.works * piece.works + estimate.variance) +
               middle.works * middle.works * estimate.variance;
    if (is_estimated && estimate.variance.is_zero())
      unseen = unseen + Scaled(5.3 / static_cast<double>(estimate.networks));
    middle = both(middle, piece);
    has_estimate |= is_estimated;
  }
  if (!has_estimate) return {};
  return Interval{middle, Scaled(standard_errors) * sqrt(variance) + unseen};
}

void set_values(io::Result& result, Scaled works, Scaled fails) {
  const auto [reliability, unreliability] = both_values(works, fails);
  result.set("reliability", reliability);
  result.set("unreliability", unreliability);
  if (!works.fits_double()) result.set("reliability_text", io::format_scaled(works));
  if (!fails.fits_double()) result.set("unreliability_text", io::format_scaled(fails));
}

void set_range(io::Result& result, const std::string& prefix, std::pair<double, double> range) {
  result.set(prefix + "lower", range.first);
  result.set(prefix + "upper", range.second);
}

void report_value(io::Result& result, const Question& question, const Campaign& work, bool is_finished) {
  const Bounds bounds = overall(work, 0);
  if (bounds.is_exact()) {
    set_values(result, bounds.works, bounds.fails);
    const double value = both_values(bounds.works, bounds.fails).first;
    return set_range(result, "",
                     bounds.works.fits_double() ? std::pair(value, value) : range(bounds.works, {}));
  }
  set_range(result, "", range(bounds.works, bounds.open));
  set_range(result, "unreliability_", range(bounds.fails, bounds.open));
  const std::optional<Interval> estimate = estimate_of(work);
  const bool is_close = bounds.open <= Scaled(question.tolerance);
  if (is_finished && (is_close || !estimate)) {
    result.set("status", "within_tolerance");
    result.set("tolerance", range({}, bounds.open).second);
    const Scaled half = bounds.open * Scaled(0.5);
    // Unless the user asked for it, a middle that has no correct digit would only mislead.
    if (is_close || bounds.open < std::min(bounds.works, bounds.fails) * Scaled(1e-9)) {
      return set_values(result, bounds.works + half, bounds.fails + half);
    }
    return result.set("note", "some events were too rare or too tangled to follow, so there are only bounds");
  }
  if (!estimate) return;
  const auto& [middle, radius] = *estimate;
  const auto around = [&radius = estimate->radius](Scaled value) {
    return range(value - radius, std::min(value, radius) + radius);
  };
  result.set("estimate", both_values(middle.works, middle.fails).first);
  result.set("confidence", confidence);
  set_range(result, "estimate_", around(middle.works));
  if (question.method == Method::sample && is_finished) {
    set_range(result, "", around(middle.works));
    set_range(result, "unreliability_", around(middle.fails));
  }
  if (!is_finished) return;
  result.set("status", "estimate");
  // The bounds are certain, so an estimate outside them is moved onto them.
  set_values(result, std::clamp(middle.works, bounds.works, bounds.best().works),
             std::clamp(middle.fails, bounds.fails, bounds.worst().fails));
}

io::Table curve_of(const Question& question, const Campaign& work) {
  std::vector<double> works;
  std::vector<double> fails;
  std::vector<double> logarithms;
  for (std::size_t point = 1; point <= question.curve.size(); ++point) {
    const Bounds bounds = overall(work, point);
    const auto [reliability, unreliability] = both_values(bounds.works, bounds.fails);
    works.push_back(bounds.is_exact() ? reliability : NAN);
    fails.push_back(bounds.is_exact() ? unreliability : NAN);
    const double power =
        static_cast<double>(bounds.works.exponent()) * std::log10(2.0) + std::log10(bounds.works.mantissa());
    logarithms.push_back(bounds.works.fits_double() || !bounds.is_exact() ? std::log10(works.back()) : power);
  }
  io::Table table{{{"p", question.curve}, {"reliability", works}, {"unreliability", fails}}};
  for (std::size_t point = 1; point <= question.curve.size() && table.columns.size() == 3; ++point) {
    if (!overall(work, point).works.fits_double()) table.columns.push_back({"log10_reliability", logarithms});
  }
  return table;
}

const PiecePlan* plan_for(const Campaign& work, Purpose purpose) {
  const auto found = std::ranges::find(work.plans, purpose, &PiecePlan::purpose);
  return found == work.plans.end() ? nullptr : &*found;
}

/// R(p) is the sum of count[k] p^k (1 - p)^(m - k), and of coefficient[k] p^k.
io::Table polynomial_of(const Question& question, const Campaign& work) {
  std::vector<mpz_class> counts{work.terminals.works.is_zero() ? 0 : 1};
  if (const PiecePlan* plan = plan_for(work, Purpose::polynomial)) {
    counts.resize(plan->piece.links.size() + 1);
    std::vector<std::uint64_t> words = plan->swept.polynomial;
    const std::size_t limbs = plan->piece.links.size() / 64 + 1;
    words.resize(counts.size() * limbs);
    for (std::size_t k = 0; k < counts.size(); ++k)
      mpz_import(counts[k].get_mpz_t(), limbs, -1, sizeof(std::uint64_t), 0, 0, &words[k * limbs]);
  }
  const auto multiply_by = [](std::vector<mpz_class>& polynomial, int sign) {  // 1 + sign x
    polynomial.emplace_back();
    for (std::size_t k = polynomial.size() - 1; k > 0; --k) polynomial[k] += sign * polynomial[k - 1];
  };
  while (counts.size() <= question.network.links.size()) multiply_by(counts, 1);  // links that never matter
  std::vector<mpz_class> coefficients;
  for (const mpz_class& count : counts) {
    multiply_by(coefficients, -1);
    coefficients.back() += count;
  }
  const auto texts = [](const std::vector<mpz_class>& numbers) {
    std::vector<std::string> digits(numbers.size());
    std::ranges::transform(numbers, digits.begin(), [](const mpz_class& number) { return number.get_str(); });
    return digits;
  };
  std::vector<double> degrees(counts.size());
  std::iota(degrees.begin(), degrees.end(), 0);
  return {{{"k", degrees}, {"count", texts(counts)}, {"coefficient", texts(coefficients)}}};
}

io::Table importance_of(const Question& question, const Campaign& work) {
  const std::vector<Network::Link>& links = question.network.links;
  std::vector<double> importance(links.size());
  if (const PiecePlan* plan = plan_for(work, Purpose::importance)) {
    for (std::size_t link = 0; link < plan->swept.importance.size(); ++link) {
      importance[link] = (work.terminals.works * plan->swept.importance[link].total()).value();
    }
  }
  std::vector<double> numbers(links.size());
  std::iota(numbers.begin(), numbers.end(), 1);
  const auto index = [](double number) { return static_cast<std::size_t>(number) - 1; };
  std::ranges::stable_sort(numbers, std::greater(), [&](double number) { return importance[index(number)]; });
  std::vector<std::string> tails;
  std::vector<std::string> heads;
  std::vector<double> chances;
  std::vector<double> ranked;
  for (const double number : numbers) {
    const Network::Link& link = links[index(number)];
    tails.push_back(question.network.nodes[link.from].id);
    heads.push_back(question.network.nodes[link.to].id);
    chances.push_back(question.probability(link).works);
    ranked.push_back(importance[index(number)]);
  }
  return {{{"link", numbers}, {"from", tails}, {"to", heads}, {"p", chances}, {"importance", ranked}}};
}

std::string methods_of(const Campaign& work) {
  std::set<std::string> names;
  for (const PiecePlan& plan : work.plans) {
    using enum PiecePlan::Phase;
    if (plan.estimate || plan.method == sample) names.insert("sample");
    if (plan.method != sample)
      names.insert(plan.method == backtrack ? "backtrack"
                                            : (plan.method == eliminate ? "tree decomposition" : "frontier"));
  }
  std::string text;
  for (const std::string& name : names) text += (text.empty() ? "" : ", ") + name;
  return text.empty() ? "reductions" : text;
}

}  // namespace

std::pair<double, double> reliability_range(const Campaign& work) {
  const Bounds bounds = overall(work, 0);
  return range(bounds.works, bounds.open);
}

io::Result make_answer(const Question& question, const Campaign& work, bool is_finished) {
  io::Result result;
  result.set("status", is_finished ? "exact" : "stopped");
  for (const char* key : {"reliability", "unreliability", "lower", "upper"}) result.set(key, io::Null{});
  if (question.has_value) report_value(result, question, work, is_finished);
  result.set("method", methods_of(work));
  if (!is_finished) return result;
  if (!question.curve.empty()) result.set("curve", curve_of(question, work));
  for (std::size_t point = 1; point <= question.curve.size(); ++point) {
    if (!overall(work, point).is_exact())
      result.set("note", "the curve has no value where events were too rare to follow");
  }
  const PiecePlan* counted = plan_for(work, Purpose::polynomial);
  const PiecePlan* ranked = plan_for(work, Purpose::importance);
  if ((counted != nullptr && counted->swept.dropped > 0) ||
      (ranked != nullptr && !ranked->swept.underflow && !ranked->bounds[0].is_exact())) {
    result.set("status", "stopped");
    result.set("note", "too many terminals wait behind this frontier of one-way links");
    return result;
  }
  if (ranked != nullptr && ranked->swept.underflow)
    result.set("note", "importances under 1e-290 have lost digits");
  if (question.polynomial) result.set("polynomial", polynomial_of(question, work));
  if (question.importance) result.set("importance", importance_of(question, work));
  return result;
}

}  // namespace coppice::reliability
