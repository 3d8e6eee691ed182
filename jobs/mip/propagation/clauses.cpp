#include "jobs/mip/propagation/clauses.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "jobs/mip/tolerances.hpp"

namespace coppice::mip {
namespace {

constexpr std::size_t most_clauses = 5000;
constexpr std::size_t longest_clause = 25;
constexpr std::int64_t most_work_per_conflict = 20'000;

int reason_of(int clause) { return Domain::decision - 1 - clause; }
int clause_of(int reason) { return Domain::decision - 1 - reason; }
int refuting_bound(const BoundChange& literal) { return literal.bound() ^ 1; }

bool is_refuted(const Domain& domain, const BoundChange& literal) {
  return literal.is_upper ? domain.lower(literal.column) > literal.value
                          : domain.upper(literal.column) < literal.value;
}

bool holds(const Domain& domain, const BoundChange& literal) {
  return literal.is_upper ? domain.upper(literal.column) <= literal.value
                          : domain.lower(literal.column) >= literal.value;
}

}  // namespace

Clauses::Clauses(const Milp& model, Toolbox& tools)
    : model_(model), tools_(tools), watchers_(2 * model.cost.size()), activity_(model.cost.size()) {}

/// Where clauses seldom deduce anything, most conflicts are passed over.
bool Clauses::is_worth_trying() {
  // Watching may take a small share of the time of an LP, which follows the size of the model.
  const auto allowance = static_cast<std::int64_t>(20 + model_.rows.nonzeros() / 12);
  visits_ = std::clamp(visits_ - allowance, -100 * allowance, 100 * allowance);
  if (visits_ > 0) forget_one();
  if (visits_ > 50 * allowance) return false;
  if (++conflicts_ % 32 != 0 && tries_ > 200 + 2 * deductions_) return false;
  ++tries_;
  work_ = 0;
  causes_.clear();
  return true;
}

void Clauses::note_cause(const Domain& domain, const Term& term, Domain::Mark mark) {
  const bool is_upper = term.value < 0;
  const int step = domain.step_of(BoundChange{term.index, is_upper}.bound(), mark);
  if (std::cmp_less(step, root_)) return;
  const double moved = domain.trail()[step].change.value - domain.bound_at(root_, term.index, is_upper);
  causes_.push_back({term.value * moved, step});
}

/// The lightest can go back to the root's bounds, for as long as some excess is left.
void Clauses::keep_fewest_causes(double excess) {
  if (excess <= 0) return;
  std::ranges::sort(causes_, std::greater(),
                    [](const Cause& cause) { return std::pair(cause.weight, cause.step); });
  while (!causes_.empty() && (excess -= causes_.back().weight) > 0) causes_.pop_back();
}

/// Lists the causes of the step at the mark, or of the failure if that is the end of the trail.
bool Clauses::explain(const Domain& domain, int reason, Domain::Mark mark) {
  causes_.clear();
  if (reason == Domain::decision) return false;
  if (reason < 0) return explain_by_clause(domain, clauses_[clause_of(reason)], mark);
  const BoundChange implied = mark < domain.mark() ? domain.trail()[mark].change : BoundChange{-1, false, 0};
  double least = 0;
  double size = 0;
  work_ += count_of(domain.terms_of(reason));
  for (const Term& term : domain.terms_of(reason)) {
    double value = domain.bound_at(mark, term.index, term.value < 0);
    if (term.index != implied.column) {
      note_cause(domain, term, mark);
    } else {
      value = implied.value + (model_.is_integer(term.index) ? std::copysign(1, term.value) : 0);
    }
    least += term.value * value;
    size += std::abs(term.value * value);
  }
  keep_fewest_causes(least - domain.side_of(reason) - 2 * feasibility_tolerance - 1e-12 * size);
  return true;
}

/// Another clause may have taken the place since, so nothing is assumed of it.
bool Clauses::explain_by_clause(const Domain& domain, const Clause& clause, Domain::Mark mark) {
  for (const BoundChange& literal : clause.literals) {
    if (mark < domain.mark()) {
      const BoundChange& implied = domain.trail()[mark].change;
      if (implied.bound() == literal.bound() && implied.value == literal.value) continue;
    }
    const double other = domain.bound_at(mark, literal.column, !literal.is_upper);
    if (literal.is_upper ? other <= literal.value : other >= literal.value) return false;
    note_cause(domain, {literal.column, literal.is_upper ? 1.0 : -1.0}, mark);
  }
  return !clause.literals.empty();
}

void Clauses::learn_from_failure(const Domain& domain) {
  tools_.run(Plugin::clauses, [&] {
    if (is_worth_trying() && explain(domain, domain.reason_of_failure(), domain.mark())) learn(domain);
    return 0;
  });
}

void Clauses::learn_from_proof(const Domain& domain, std::span<const double> factors, double excess) {
  tools_.run(Plugin::clauses, [&] {
    if (!is_worth_trying()) return 0;
    for (Domain::Mark step = root_; step < domain.mark(); ++step) {
      const BoundChange& change = domain.trail()[step].change;
      const double factor = factors[change.column];
      // The LP has the domain's bounds for the integers alone.
      if (factor != 0 && (factor < 0) == change.is_upper && model_.is_integer(change.column) &&
          std::cmp_equal(domain.step_of(change.bound(), domain.mark()), step))
        note_cause(domain, {change.column, factor}, domain.mark());
    }
    keep_fewest_causes(excess);
    learn(domain);
    return 0;
  });
}

/// From the latest step back, each is replaced by its causes until it is the only one of its decision.
void Clauses::learn(const Domain& domain) {
  const std::span<const Domain::Step> trail = domain.trail();
  open_steps_.clear();
  const auto open_causes = [&] {
    for (const Cause& cause : causes_) {
      open_steps_.push_back(cause.step);
      std::ranges::push_heap(open_steps_);
    }
    work_ += 4 * count_of(causes_);
  };
  open_causes();
  std::vector<BoundChange> literals;
  while (!open_steps_.empty()) {
    const int at = open_steps_.front();
    while (!open_steps_.empty() && open_steps_.front() == at) {
      std::ranges::pop_heap(open_steps_);
      open_steps_.pop_back();
    }
    const auto [column, is_upper, value] = trail[at].change;
    const bool is_alone = open_steps_.empty() || trail[open_steps_.front()].level < trail[at].level;
    const bool is_integer = model_.is_integer(column);
    if ((!is_alone || !is_integer) && work_ < most_work_per_conflict &&
        explain(domain, trail[at].reason, at)) {
      open_causes();
    } else if (!is_integer || literals.size() == longest_clause) {
      return;
    } else if (const BoundChange literal{column, !is_upper, is_upper ? value + 1 : value - 1};
               std::ranges::find(literals, literal.bound(), &BoundChange::bound) == literals.end()) {
      literals.push_back(literal);  // an earlier step of the same bound says less
    }
  }
  if (!literals.empty()) store(std::move(literals));
}

/// A clause goes that has deduced nothing since its last turn.
void Clauses::forget_one() {
  if (vacant_.size() == clauses_.size()) return;
  do {
    next_victim_ = (next_victim_ + 1) % clauses_.size();
  } while (clauses_[next_victim_].literals.empty() || std::exchange(clauses_[next_victim_].was_used, false));
  const int number = vacant_.emplace_back(static_cast<int>(next_victim_));
  for (const int watched : {0, 1})
    std::erase(watchers_[refuting_bound(clauses_[number].literals[watched])], number);
  std::erase(newest_, number);
  clauses_[number].literals.clear();
}

void Clauses::store(std::vector<BoundChange> literals) {
  for (const BoundChange& literal : literals) activity_[literal.column] += bump_;
  total_activity_ += bump_ * count_of(literals);
  bump_ *= 1.02;
  if (bump_ > 1e50) {
    for (double& activity : activity_) activity /= bump_;
    total_activity_ /= std::exchange(bump_, 1);
  }
  if (visits_ > 0 || (vacant_.empty() && clauses_.size() == most_clauses)) forget_one();
  if (vacant_.empty()) {
    vacant_.push_back(count_of(clauses_));
    clauses_.emplace_back();
  }
  const int number = vacant_.back();
  vacant_.pop_back();
  if (literals.size() == 1) literals.push_back(literals.front());
  watchers_[refuting_bound(literals[0])].push_back(number);
  if (literals[1].bound() != literals[0].bound()) watchers_[refuting_bound(literals[1])].push_back(number);
  clauses_[number] = {std::move(literals), true};
  newest_.push_back(number);
}

/// The bound has moved. Returns whether the clause still watches it.
bool Clauses::visit(Domain& domain, int number, int bound) {
  std::vector<BoundChange>& literals = clauses_[number].literals;
  if (refuting_bound(literals[0]) == bound) std::swap(literals[0], literals[1]);
  if (!is_refuted(domain, literals[1]) || holds(domain, literals[0])) return true;
  for (std::size_t at = 2; at < literals.size(); ++at) {
    if (is_refuted(domain, literals[at])) continue;
    std::swap(literals[1], literals[at]);
    watchers_[refuting_bound(literals[1])].push_back(number);
    return false;
  }
  clauses_[number].was_used = true;
  ++deductions_;
  domain.tighten(literals[0], reason_of(number));
  return true;
}

void Clauses::propagate(Domain& domain, std::size_t first, std::size_t last) {
  if (clauses_.empty()) return;
  tools_.run(Plugin::clauses, [&] {
    const std::int64_t before = deductions_;
    // Going back one decision leaves a new clause with one open literal, and no bound moves to tell of that.
    for (const int number : newest_) {
      const std::vector<BoundChange>& literals = clauses_[number].literals;
      if (std::all_of(literals.begin() + 1, literals.end(), [&](const BoundChange& literal) {
            return literal.bound() == literals[0].bound() || is_refuted(domain, literal);
          }))
        domain.tighten(literals[0], reason_of(number));
    }
    newest_.clear();
    for (std::size_t step = first; step < std::max(last, domain.mark()) && !domain.has_failed(); ++step) {
      const int bound = domain.trail()[step].change.bound();
      visits_ += count_of(watchers_[bound]);
      std::erase_if(watchers_[bound],
                    [&](int number) { return !domain.has_failed() && !visit(domain, number, bound); });
    }
    return deductions_ - before;
  });
}

}  // namespace coppice::mip
