#include "jobs/tsp/cuts/separator.hpp"

#include <cmath>

#include "jobs/tsp/cuts/combs.hpp"
#include "jobs/tsp/cuts/subtours.hpp"

namespace coppice::tsp {

void Separator::remember(const Inequality& cut) {
  if (known_.insert(cut.hash()).second) pool_.push_back({cut});
}

void Separator::load(Decoder& decoder) {
  decoder(random_, pool_);
  for (const Kept& kept : pool_) known_.insert(kept.cut.hash());
}

std::vector<Inequality> Separator::separate(const Support& solution, int effort,
                                            const std::function<bool()>& interrupt) {
  const std::size_t most_kept = 500 + 4 * solution.size();
  if (pool_.size() > most_kept * 5 / 4) {
    std::ranges::stable_sort(pool_, {}, &Kept::idle);
    for (; pool_.size() > most_kept; pool_.pop_back()) known_.erase(pool_.back().cut.hash());
  }
  std::vector<std::pair<double, Inequality>> found;
  std::unordered_set<std::uint64_t> seen;
  const auto note = [&](Inequality cut, double violation) {
    if (violation < least_violation || !seen.insert(cut.hash()).second) return;
    int size = 0;
    for (const NodeSet& set : cut.sets) size += set.size();
    found.emplace_back(violation / std::sqrt(std::sqrt(10.0 + size)), std::move(cut));
  };
  const auto note_all = [&](std::vector<Inequality> cuts) {
    for (Inequality& cut : cuts) {
      const double violation = solution.violation(cut);
      note(std::move(cut), violation);
    }
  };
  note_all(subtour_cuts(solution, false));
  const bool has_many_subtours = count_of(found) > 5 + solution.size() / 50;
  for (Kept& kept : pool_) {
    kept.slack = -solution.violation(kept.cut);
    kept.idle = kept.slack < 0.01 ? 0 : kept.idle + 1;
    if (kept.slack < -least_violation) note(kept.cut, -kept.slack);
  }

  // The cheap ways come first, and the dear ones are left out once there are enough cuts.
  const std::size_t enough = 10 + solution.size() / 20;
  CombFinder combs(solution);
  const auto wants_more = [&](std::size_t count) {
    note_all(combs.take());
    return found.size() < count && !interrupt();
  };
  combs.try_shrinking(random_, 0);
  for (int trial = 0; trial < effort && !has_many_subtours && wants_more(enough); ++trial)
    combs.try_shrinking(random_, 0.2 + 0.7 * random_.unit());
  for (std::size_t step = 0, first = random_.bits() >> 32;
       step < pool_.size() && !has_many_subtours && wants_more(enough * 2); ++step) {
    const Kept& kept = pool_[(first + step) % pool_.size()];
    if (kept.cut.sets.size() > 1 && kept.slack < 0.1) combs.try_near(kept.cut);
  }
  if (wants_more(enough / 2)) note_all(subtour_cuts(solution, true));
  if (wants_more(enough / 8)) combs.try_cut_trees();
  note_all(combs.take());

  std::ranges::stable_sort(found, std::greater(), &std::pair<double, Inequality>::first);
  found.resize(std::min<std::size_t>(found.size(), 30 + solution.size() / 5));
  std::vector<Inequality> cuts;
  for (auto& [score, cut] : found) remember(cuts.emplace_back(std::move(cut)));
  return cuts;
}

}  // namespace coppice::tsp
