#pragma once

#include <map>
#include <optional>

#include "engine/model/integer.hpp"
#include "engine/search/subplans.hpp"
#include "jobs/mip/query.hpp"
#include "jobs/pareto/answer.hpp"

namespace coppice::pareto {

/// An exact value for each objective, all minimised.
using Outcome = std::vector<Rational>;

Rational weighted_sum(const Integers& weights, const Outcome& outcome);
/// With the sum 1.
std::vector<double> shares_of(const Integers& weights);

/// Solves weighted sums of the objectives side by side, each once, and keeps the points that they find.
class WeightedJob : public Job {
 public:
  [[nodiscard]] Gauge gauge(std::span<const SearchState> /*open*/) const final { return {}; }
  [[nodiscard]] std::optional<std::string> check(const io::Result& result) const final {
    return find_fault(question_, result);
  }

 protected:
  struct Point {
    Outcome outcome;
    Choice choice;

    static auto fields(auto& self) { return std::tie(self.outcome, self.choice); }
  };
  struct Solve {
    Integers weights;
    mip::Query query;

    std::optional<SearchStart> hear(const SearchState& finished) { return query.hear(finished); }
    static auto fields(auto& self) { return std::tie(self.weights, self.query); }
  };
  struct Solves {
    std::vector<Point> points;
    std::map<Integers, bool> has_ended;  ///< by the weights
    Subplans<Solve> open;
    Setback setback;
    bool is_infeasible = false;

    [[nodiscard]] bool are_futile() const {
      return is_infeasible || setback.unbounded >= 0 || setback.is_unsolved;
    }
    static auto fields(auto& self) {
      return std::tie(self.points, self.has_ended, self.open, self.setback, self.is_infeasible);
    }
  };

  WeightedJob(Question question, const JobRequest& request);

  [[nodiscard]] const Question& question() const { return question_; }
  Solves& solves() { return solves_; }
  [[nodiscard]] const Solves& solves() const { return solves_; }

  /// Starts a solve if these weights have had none, and there is room. Returns whether it has ended.
  bool want(const Integers& weights, std::vector<SearchStart>& starts);
  /// Returns whether a point was added.
  bool take(const SearchState& finished, std::vector<SearchStart>& starts);
  /// The first of the best points, or null.
  [[nodiscard]] const Point* best_for(const Integers& weights) const;
  /// By how much the weighted sum of `one` is less; 0 if not, or if only by a continuous column's noise.
  [[nodiscard]] Rational gain(const Integers& weights, const Outcome& one, const Outcome& other) const;

 private:
  Question question_;
  std::function<int()> workers_;
  std::uint64_t seed_;
  Solves solves_;
};

}  // namespace coppice::pareto
