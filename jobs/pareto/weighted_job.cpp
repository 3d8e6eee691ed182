#include "jobs/pareto/weighted_job.hpp"

#include <cmath>
#include <numeric>

namespace coppice::pareto {

Rational weighted_sum(const Integers& weights, const Outcome& outcome) {
  Rational sum;
  for (std::size_t at = 0; at < outcome.size(); ++at) sum += weights[at].rational() * outcome[at];
  return sum;
}

std::vector<double> shares_of(const Integers& weights) {
  const Integer sum = std::accumulate(weights.begin(), weights.end(), Integer());
  std::vector<double> shares;
  for (const Integer& weight : weights) shares.push_back(static_cast<double>(weight.over(sum)));
  return shares;
}

WeightedJob::WeightedJob(Question question, const JobRequest& request)
    : question_(std::move(question)),
      workers_(request.workers),
      seed_(request.options.count("seed").value_or(0)) {}

bool WeightedJob::want(const Integers& weights, std::vector<SearchStart>& starts) {
  if (const auto known = solves_.has_ended.find(weights); known != solves_.has_ended.end())
    return known->second;
  if (solves_.are_futile() || !solves_.open.has_room(workers_())) return false;
  solves_.has_ended[weights] = false;
  std::vector<Rational> costs(question_.model.cost.size());
  for (int at = 0; at < question_.size(); ++at)
    question_.objectives[at].cost.add_to(costs, weights[at].over(std::ranges::max(weights)));
  std::vector<std::vector<double>> known;
  if (const Point* best = best_for(weights)) known.push_back(solution_of(best->choice, count_of(costs)));
  Solve solve{weights, {}};
  SearchStart first = solve.query.begin(question_.model, costs, known, seed_, mip::with_short_tree());
  starts.push_back(solves_.open.add(std::move(solve), std::move(first)));
  return false;
}

bool WeightedJob::take(const SearchState& finished, std::vector<SearchStart>& starts) {
  using enum mip::Query::Status;
  const std::optional<Solve> ended = solves_.open.hear(finished, starts);
  if (!ended) return false;
  solves_.has_ended[ended->weights] = true;
  const mip::Query::Answer answer = ended->query.answer();
  solves_.is_infeasible |= answer.status == infeasible;
  solves_.setback.is_unsolved |= answer.status == open;
  for (int at = 0; at < question_.size() && answer.status == unbounded; ++at) {
    if (ended->weights[at] > 0 && dot(question_.objectives[at].cost.terms, answer.ray) < 0)
      solves_.setback.unbounded = at;
  }
  if (answer.status != optimal) return false;
  Outcome outcome;
  for (const Objective& objective : question_.objectives) {
    const Rational cost = objective.cost.at(answer.point);
    const auto rough = static_cast<double>(cost);
    // A vertex is a simple fraction, and exact ones keep the points of one face in one plane.
    outcome.push_back(objective.step != 0 ? cost : Rational::near(rough, 1e-12 * std::abs(rough)));
  }
  const Point* best = best_for(ended->weights);
  if (best != nullptr && gain(ended->weights, outcome, best->outcome) == 0) return false;
  solves_.points.push_back({std::move(outcome), choice_of(answer.point)});
  return true;
}

const WeightedJob::Point* WeightedJob::best_for(const Integers& weights) const {
  const Point* best = nullptr;
  Rational least;
  for (const Point& point : solves_.points) {
    Rational sum = weighted_sum(weights, point.outcome);
    if (best != nullptr && sum >= least) continue;
    best = &point;
    least = std::move(sum);
  }
  return best;
}

Rational WeightedJob::gain(const Integers& weights, const Outcome& one, const Outcome& other) const {
  Rational noise;
  for (int at = 0; at < question_.size(); ++at) {
    if (question_.objectives[at].step == 0)
      noise += weights[at].rational() * (other[at].abs() + 1) / 1'000'000'000;
  }
  const Rational difference = weighted_sum(weights, other) - weighted_sum(weights, one);
  return difference > noise ? difference : 0;
}

}  // namespace coppice::pareto
