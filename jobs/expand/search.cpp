#include "jobs/expand/search.hpp"

#include "jobs/expand/climb.hpp"

namespace coppice::expand {
namespace {

constexpr double patience_in_tree = 0.4;

/// The free candidate with flow on which the most money is in doubt, or -1.
int choose_link(const Instance& instance, const Branch& branch) {
  std::vector<int> links = instance.design_of(branch.routes(instance));
  std::erase_if(links, [&](int link) { return !branch.is_free(link); });
  if (links.empty()) return -1;
  return std::ranges::max(links, {}, [&](int link) {
    return (branch.shares[link] * (1 - branch.shares[link]) + 1e-6) * instance.links[link].price;
  });
}

}  // namespace

void Search::Worker::try_design(const Branch& branch, const Board& board) {
  const bool is_whole = branch.is_whole();
  if (!is_whole && branch.depth % 3 != 0) return;
  Branch trial = branch.only(is_whole || branch.depth % 2 == 1 ? rounded(instance_, branch.shares)
                                                               : relaxation_.choice());
  evaluator_.solve(trial, board.cutoff(), board, board.interrupt());
}

void Search::Worker::explore(Branch branch, TreeContext<Search>& context) {
  using enum Relaxation::Outcome;
  const Board board(context, instance_.resolution);
  const auto outcome = relaxation_.solve(
      branch, board.cutoff(), board, [&] { return context.must_yield(); }, patience_in_tree);
  if (outcome == paused) return context.keep(branch, branch.bound);
  context.count_nodes();
  if (outcome != split) return;
  try_design(branch, board);
  const double cutoff = board.cutoff();
  if (branch.bound >= cutoff) return;
  relaxation_.tandem().fix(instance_, branch, cutoff);

  // Steps never quite close a gap, and a search among designs that tie would try them all.
  const bool needs_simplex =
      branch.phase == Phase::steps && cutoff - branch.bound < Relaxation::small_gap * branch.bound;
  const int link = needs_simplex ? -1 : choose_link(instance_, branch);
  branch.age();
  if (link < 0) {
    branch.phase = Phase::fined;
    return context.keep(branch, branch.bound);
  }
  ++branch.depth;
  branch.states[link] = State::rejected;
  context.hand_over(branch, branch.bound);
  branch.states[link] = State::built;
  context.short_of_memory() ? context.keep(branch, branch.bound) : context.hand_over(branch, branch.bound);
}

}  // namespace coppice::expand
