#include "jobs/mip/structure/conflict_graph.hpp"

#include <algorithm>
#include <cmath>

#include "jobs/mip/activity.hpp"
#include "jobs/mip/structure/choice_sets.hpp"
#include "jobs/mip/tolerances.hpp"

namespace coppice::mip {

Cut cut_on_literals(Terms terms, double upper) {
  Cut cut{{}, upper};
  for (const auto [literal, value] : terms) {
    cut.terms.push_back({literal / 2, literal % 2 == 1 ? value : -value});
    if (literal % 2 == 0) cut.upper -= value;
  }
  return cut;
}

Cut cut_on_clique(std::span<const int> literals) {
  std::vector<Term> terms(literals.size());
  std::ranges::transform(literals, terms.begin(), [](int literal) { return Term{literal, 1}; });
  return cut_on_literals(terms, 1);
}

ConflictGraph::ConflictGraph(const Milp& model, int rows) : cliques_of_(2 * model.cost.size()) {
  for (int row = 0; row < rows; ++row) {
    if (model.row_upper[row] < infinity) add_cliques_of(model, model.rows[row], 1, model.row_upper[row]);
    if (model.row_lower[row] > -infinity) add_cliques_of(model, model.rows[row], -1, -model.row_lower[row]);
  }
}

/// The heaviest literals are one clique. Each lighter one makes another with those that are heavy enough for
/// it.
void ConflictGraph::add_cliques_of(const Milp& model, Terms terms, double sign, double side) {
  const LeastActivity least(terms, sign, model.lower, model.upper);
  const double slack = side + 10 * feasibility_tolerance + least.error() - least.value();
  if (std::ranges::none_of(terms, [&](const Term& term) { return 2 * std::abs(term.value) > slack; })) return;
  std::vector<Term> weights;
  for (const auto [column, value] : terms) {
    if (is_binary(model, column)) weights.push_back({literal_of(column, sign * value > 0), std::abs(value)});
  }
  if (!std::ranges::is_sorted(weights, std::greater(), &Term::value))
    std::ranges::stable_sort(weights, std::greater(), &Term::value);
  std::vector<int> clique;
  for (const auto [literal, weight] : weights) {
    if (!clique.empty() && weight + weights[clique.size() - 1].value <= slack) break;
    clique.push_back(literal);
  }
  if (clique.size() < 2) return;
  add_clique(clique);
  const std::size_t most_members = members_.size() + 200 + 10 * terms.size();
  for (const auto [literal, weight] : Terms(weights).subspan(clique.size())) {
    while (!clique.empty() && weight + weights[clique.size() - 1].value <= slack) clique.pop_back();
    if (clique.empty() || members_.size() > most_members) return;
    clique.push_back(literal);
    add_clique(clique);
    clique.pop_back();
  }
}

void ConflictGraph::add_clique(std::span<const int> literals) {
  for (const int literal : literals) cliques_of_[literal].push_back(clique_count());
  members_.insert(members_.end(), literals.begin(), literals.end());
  starts_.push_back(count_of(members_));
}

std::vector<Bits> ConflictGraph::among(std::span<const int> literals) const {
  const int count = count_of(literals);
  std::vector<std::pair<int, int>> memberships;
  for (int at = 0; at < count; ++at) {
    for (const int number : cliques_of_[literals[at]]) memberships.emplace_back(number, at);
  }
  std::ranges::sort(memberships);
  std::vector<Bits> neighbours(count, Bits(count));
  Bits members(count);
  for (auto first = memberships.begin(), last = first; first != memberships.end(); first = last) {
    members.clear();
    for (; last != memberships.end() && last->first == first->first; ++last) members.set(last->second);
    for (auto member = first; member != last; ++member) neighbours[member->second] |= members;
  }
  for (int at = 0; at < count; ++at) neighbours[at].reset(at);
  return neighbours;
}

const Bits& ConflictGraph::Extender::neighbours(int literal) {
  Bits& known = neighbours_[literal];
  if (known.words() == 0) {
    known = Bits(count_of(neighbours_));
    for (const int number : graph_.cliques_of(literal)) {
      for (const int other : graph_.clique(number)) known.set(other);
      work_ += count_of(graph_.clique(number));
    }
    known.reset(literal);
    known.reset(literal ^ 1);
    work_ += known.words();
  }
  work_ += known.words() / 4;
  return known;
}

void ConflictGraph::Extender::extend(std::vector<int>& clique, const std::function<double(int)>& rank) {
  constexpr std::int64_t most_work = 300'000;
  const std::int64_t end = work_ + most_work;
  Bits common = neighbours(clique.front());
  for (const int literal : clique) {
    if (common.empty() || work_ > end) return;
    common &= neighbours(literal);
  }
  std::vector<std::pair<double, int>> candidates;
  common.for_each([&](int literal) { candidates.emplace_back(rank(literal), literal); });
  std::ranges::sort(candidates);
  work_ += 20 * count_of(candidates);
  // Members of one clique of the list need no test among themselves, which saves most tests in long rows.
  std::vector<int> shared;
  std::vector<int> untested;
  for (const auto& [unused, literal] : candidates) {
    if (work_ > end) return;
    if (!common[literal]) continue;
    const std::vector<int>& own = graph_.cliques_of(literal);
    const auto is_foreign = [&](int number) { return !std::ranges::binary_search(own, number); };
    if (!untested.empty() && std::ranges::all_of(shared, is_foreign)) {
      for (; !untested.empty() && work_ <= end; untested.pop_back()) common &= neighbours(untested.back());
      if (!untested.empty()) return;
      if (!common[literal]) continue;
    }
    untested.empty() ? void(shared = own) : void(std::erase_if(shared, is_foreign));
    untested.push_back(literal);
    clique.push_back(literal);
    common.reset(literal ^ 1);
  }
}

}  // namespace coppice::mip
