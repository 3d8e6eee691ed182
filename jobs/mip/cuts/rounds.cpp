#include "jobs/mip/cuts/rounds.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "engine/relax/separators.hpp"
#include "jobs/mip/cuts/mir.hpp"
#include "jobs/mip/cuts/probing.hpp"
#include "jobs/mip/tolerances.hpp"

namespace coppice::mip {
namespace {

/// Coefficients that are this much smaller than a cut's largest are given up.
constexpr double widest_range = 1e6;
constexpr double least_efficacy = 1e-4;
constexpr double most_parallel = 0.9;  // a cosine
constexpr int most_rounds = 50;
// A round has stalled if it gains less than these shares of the gain so far, or of the gap.
constexpr double least_share_of_gain = 0.003;
constexpr double least_share_of_gap = 0.0005;

struct Candidate {
  Cut cut;
  int family = 0;
  double norm = 0;
  double score = 0;
};

/// Makes the cut safe for the LP by relaxing it: no tiny coefficients, no fixed columns, and a largest
/// coefficient near 1. Returns false if that cannot be done.
bool make_safe(Cut& cut, const Milp& box) {
  std::ranges::sort(cut.terms, {}, &Term::index);
  if (std::ranges::adjacent_find(cut.terms, {}, &Term::index) != cut.terms.end()) return false;
  double largest = 0;
  for (const auto [column, value] : cut.terms) {
    if (box.lower[column] < box.upper[column]) largest = std::max(largest, std::abs(value));
  }
  if (largest == 0 || !std::isfinite(largest)) return false;
  std::erase_if(cut.terms, [&](const Term& term) {
    const auto [column, value] = term;
    if (box.lower[column] < box.upper[column] && std::abs(value) * widest_range >= largest) return false;
    if (value != 0) cut.upper -= value * (value > 0 ? box.lower[column] : box.upper[column]);
    return true;
  });
  const double scale = std::ldexp(1, -std::ilogb(largest));
  for (Term& term : cut.terms) term.value *= scale;
  cut.upper *= scale;
  return std::abs(cut.upper) < 1e9;
}

/// The deepest cuts, leaving out those that are nearly parallel to a deeper one, within a budget of nonzeros.
std::vector<Candidate> select(std::vector<Candidate> candidates, const Subproblem& node) {
  std::ranges::stable_sort(candidates, std::greater(), &Candidate::score);
  const std::size_t most_cuts = 50 + static_cast<std::size_t>(node.model_rows()) / 2;
  const std::size_t most_nonzeros = 2000 + node.model().rows.nonzeros() / 2;
  std::vector<Candidate> chosen;
  std::vector<double> dense(node.model().cost.size());
  std::size_t nonzeros = 0;
  for (Candidate& candidate : candidates) {
    if (chosen.size() >= std::min<std::size_t>(most_cuts, 500) || nonzeros > most_nonzeros) break;
    for (const auto [column, value] : candidate.cut.terms) dense[column] = value / candidate.norm;
    const bool is_parallel = std::ranges::any_of(chosen, [&](const Candidate& other) {
      return dot(other.cut.terms, dense) > most_parallel * other.norm;
    });
    for (const Term& term : candidate.cut.terms) dense[term.index] = 0;
    if (is_parallel) continue;
    nonzeros += candidate.cut.terms.size();
    chosen.push_back(std::move(candidate));
  }
  return chosen;
}

void drop_slack_cuts(Subproblem& node) {
  std::vector<int> slack;
  for (int row = node.model_rows(); row < node.lp().model().row_count(); ++row) {
    if (node.lp().is_slack(row)) slack.push_back(row);
  }
  node.lp().remove_rows(slack);
}

/// Cgl's families come first, and then our own.
std::vector<Cut> separate_family(Subproblem& node, int family, int round) {
  const Lp& lp = node.lp();
  if (family < count_of(cut_families)) return separate(lp, cut_families[family], node.model_rows(), round);
  if (family == count_of(cut_families))
    return separate_by_probing(lp.model(), lp.values(), node.model_rows());
  return separate_mir(lp.model(), lp.values(), node.model_rows(), round);
}

}  // namespace

LpStatus CutRounds::run(Subproblem& node, const Loop& loop, bool& worthwhile) {
  Lp& lp = node.lp();
  const double before = lp.bound();
  if (done == 0) first_bound = before;
  if (done % 4 == 0) idle_families = 0;
  std::array<std::vector<Cut>, cut_families.size() + 2> found;
  loop(count_of(found), [&](int family) {
    if ((idle_families >> family & 1) == 0) found[family] = separate_family(node, family, done);
  });
  ++done;

  std::vector<Candidate> candidates;
  const std::size_t longest = 100 + node.model().cost.size() / 5;
  for (int family = 0; family < count_of(found); ++family) {
    for (Cut& cut : found[family]) {
      if (!make_safe(cut, lp.model()) || cut.terms.size() > longest) continue;
      if (const auto [column, value] = cut.terms.front();
          cut.terms.size() == 1 && node.model().is_integer(column)) {
        node.domain().tighten(
            {column, value > 0,
             value > 0 ? std::floor(cut.upper / value + 0.01) : std::ceil(cut.upper / value - 0.01)});
        continue;
      }
      double squares = 0;
      for (const Term& term : cut.terms) squares += term.value * term.value;
      const double norm = std::sqrt(squares);
      const double efficacy = (dot(cut.terms, lp.values()) - cut.upper) / norm;
      if (efficacy > least_efficacy) candidates.push_back({std::move(cut), family, norm, efficacy});
    }
  }
  std::vector<Cut> cuts;
  idle_families = ~0U;
  for (Candidate& candidate : select(std::move(candidates), node)) {
    idle_families &= ~(1U << candidate.family);
    cuts.push_back(std::move(candidate.cut));
  }
  if (!cuts.empty()) lp.add_cuts(cuts);
  LpStatus status = node.solve();
  if (status != LpStatus::optimal) return status;
  drop_slack_cuts(node);
  status = node.solve();

  const double gain = lp.bound() - before;
  const double gap = node.cutoff() < infinity ? node.cutoff() - before : 0;
  const bool moved = gain > least_share_of_gain * (lp.bound() - first_bound) &&
                     gain > least_share_of_gap * gap && gain > node.objective().tolerance(before);
  stalled = moved ? 0 : stalled + 1;
  worthwhile = !cuts.empty() && stalled < 3 && done < most_rounds && !node.fractional().empty();
  return status;
}

}  // namespace coppice::mip
