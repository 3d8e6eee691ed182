#include "jobs/mip/cuts/pool.hpp"

#include <algorithm>
#include <cmath>

#include "jobs/mip/sparse_sum.hpp"

namespace coppice::mip {
namespace {

/// Coefficients that are this much smaller than a cut's largest are given up.
constexpr double widest_range = 1e6;
constexpr double least_depth = 1e-5;
constexpr double least_share_of_best = 0.01;
constexpr double most_parallel = 0.5;  // a cosine
constexpr int oldest = 5;

/// No tiny coefficients, no fixed columns, no integer with more than it needs to make the cut redundant, and
/// a largest coefficient near 1.
bool make_safe(Cut& cut, const Milp& box) {
  double largest = 0;
  double excess = -cut.upper;
  for (const auto [column, value] : cut.terms)
    excess += value * (value > 0 ? box.upper[column] : box.lower[column]);
  if (!(excess > 1e-9)) return false;
  for (auto& [column, value] : cut.terms) {
    if (box.lower[column] == box.upper[column]) continue;
    if (box.is_integer(column) && std::abs(value) > excess * (1 + 1e-6) && std::abs(value) < 1e6 * excess) {
      cut.upper -=
          (value - std::copysign(excess, value)) * (value > 0 ? box.upper[column] : box.lower[column]);
      value = std::copysign(excess, value);
    }
    largest = std::max(largest, std::abs(value));
  }
  if (largest < 1e-9 || !std::isfinite(largest)) return false;
  std::erase_if(cut.terms, [&](const Term& term) {
    const auto [column, value] = term;
    if (box.lower[column] < box.upper[column] && std::abs(value) * widest_range >= largest) return false;
    cut.upper -= value * (value > 0 ? box.lower[column] : box.upper[column]);
    return true;
  });
  const double scale = std::ldexp(1, -std::ilogb(largest));
  for (Term& term : cut.terms) term.value *= scale;
  cut.upper *= scale;
  return std::abs(cut.upper) < 1e9;
}

struct Candidate {
  double score = 0;
  double norm = 0;
  int entry = 0;
};

/// The depth leaves out columns that a bound keeps from moving towards the cut. Sparse cuts count for more.
Candidate rate(const Cut& cut, const Milp& lp, std::span<const double> point) {
  const double violation = dot(cut.terms, point) - cut.upper;
  if (violation < 1e-6) return {};
  double squares = 0;
  double open_squares = 1e-12;
  int open = 0;
  for (const auto [column, value] : cut.terms) {
    squares += value * value;
    if ((value > 0 ? point[column] - lp.lower[column] : lp.upper[column] - point[column]) < 1e-6) continue;
    open_squares += value * value;
    ++open;
  }
  const double depth = violation / std::sqrt(open_squares);
  return {depth < least_depth ? 0 : depth / std::sqrt(1 + open), std::sqrt(squares), 0};
}

}  // namespace

void CutPool::add(std::vector<Cut> cuts, int source, const Milp& box) {
  if (cuts.empty()) return;
  SparseSum sum(box.cost.size());
  const std::size_t longest = 100 + box.cost.size() * 3 / 20;
  for (Cut& cut : cuts) {
    sum.add(cut.terms, 1);
    cut.terms = sum.take();
    if (make_safe(cut, box) && cut.terms.size() <= longest) entries_.push_back({std::move(cut), source, 0});
  }
}

std::vector<CutPool::Entry> CutPool::select(const Milp& lp, std::span<const double> point, int model_rows) {
  std::vector<Candidate> candidates;
  for (int entry = 0; entry < count_of(entries_); ++entry) {
    const Candidate candidate = rate(entries_[entry].cut, lp, point);
    ++entries_[entry].age;
    if (candidate.score > 0) candidates.push_back({candidate.score, candidate.norm, entry});
  }
  std::ranges::stable_sort(candidates, std::greater(), &Candidate::score);
  const int most_cuts = std::min(50 + model_rows / 2, 1000);
  auto nonzeros_left = static_cast<std::ptrdiff_t>(2000 + lp.rows.nonzeros() / 2);
  std::vector<Entry> chosen;
  std::vector<std::vector<Term>> chosen_by_column(candidates.empty() ? 0 : lp.cost.size());
  std::vector<double> cosines;
  for (const auto& [score, norm, entry] : candidates) {
    if (count_of(chosen) == most_cuts || nonzeros_left < 0 ||
        score < least_share_of_best * std::min(candidates.front().score, 1.0))
      break;
    const Terms terms = entries_[entry].cut.terms;
    cosines.assign(chosen.size(), 0);
    for (const auto [column, value] : terms) {
      for (const auto [other, factor] : chosen_by_column[column]) cosines[other] += factor * value;
    }
    const double nearest = cosines.empty() ? 0 : std::ranges::max(cosines) / norm;
    if (nearest > 0.999) entries_[entry].age = oldest + 1;
    if (nearest > most_parallel) continue;
    for (const auto [column, value] : terms)
      chosen_by_column[column].push_back({count_of(chosen), value / norm});
    nonzeros_left -= count_of(terms);
    chosen.push_back(std::exchange(entries_[entry], {{}, -1, oldest + 1}));
  }
  std::erase_if(entries_, [](const Entry& entry) { return entry.age > oldest; });
  return chosen;
}

std::vector<Cut> CutPool::take_all() {
  std::vector<Cut> cuts;
  for (Entry& entry : std::exchange(entries_, {})) cuts.push_back(std::move(entry.cut));
  return cuts;
}

void CutPool::translate(const Postsolve& before, const Postsolve& after, const Milp& box) {
  std::vector<Cut> cuts = take_all();
  after.restate(before, cuts);
  add(std::move(cuts), -1, box);
}

}  // namespace coppice::mip
