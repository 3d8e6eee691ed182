#include "jobs/location/search.hpp"

#include <numeric>

#include "jobs/location/ascent.hpp"
#include "jobs/location/heuristics.hpp"

namespace coppice::location {
namespace {

constexpr int most_counted_sites = 60;

void split_at_site(Branch branch, int site, State first, std::vector<Branch>& stack) {
  ++branch.depth;
  stack.emplace_back(branch).states[site] = first == State::open ? State::closed : State::open;
  stack.emplace_back(std::move(branch)).states[site] = first;
}

/// With few sites, one more or less changes the bound far more than any single site does.
bool split_by_number(const Branch& branch, double sum, std::vector<Branch>& stack) {
  const auto below = static_cast<int>(sum);
  if (below < branch.fewest || below >= branch.most || below > most_counted_sites) return false;
  const bool is_fewer_first = sum - below < 0.5;
  for (const bool is_fewer : {!is_fewer_first, is_fewer_first}) {
    Branch& part = stack.emplace_back(branch);
    (is_fewer ? part.most : part.fewest) = is_fewer ? below : below + 1;
    ++part.depth;
  }
  return true;
}

}  // namespace

void Search::Worker::explore(const Node& node, TreeContext<Search>& context) {
  const Board board(context, problem_.instance.resolution);
  if (!ranking_) {
    ranking_ = std::make_unique<Ranking>(problem_.costs());
    volume_ = std::make_unique<Volume>(problem_.costs(), *ranking_);
    if (!context.memory().empty()) Decoder{context.memory()}(nodes_, next_search_);
  }
  descend_in_slice(node, context, board, [&](Branch branch, std::vector<Branch>& stack) {
    if (is_settled(problem_.costs(), branch, board)) return;
    board.count_work(3.0 * problem_.instance.sites * problem_.instance.customers);
    problem_.rule == Rule::share ? expand_by_volume(std::move(branch), stack, board)
                                 : expand_by_ascent(std::move(branch), stack, board);
  });
}

void Search::Worker::expand_by_volume(Branch branch, std::vector<Branch>& stack, const Board& board) {
  const Costs& costs = problem_.costs();
  Volume::Effort effort{.iterations = branch.depth < 4 ? 100 : 25, .patience = 4, .pace = 0.8, .blend = 0.3};
  for (int round = 0; round < 4; ++round) {
    const double cutoff = board.cutoff();
    volume_->ascend(branch, effort, cutoff + 0.3 * (cutoff - branch.bound), board);
    const Lagrangian lagrangian(costs, branch);
    const double before = std::exchange(branch.bound, std::max(branch.bound, lagrangian.bound()));
    if (branch.bound >= cutoff) return;
    const std::vector<int> chosen = lagrangian.chosen(branch);
    board.offer(costs.total(chosen), chosen);
    lagrangian.fix(branch, cutoff);
    if (is_settled(costs, branch, board)) return;
    if (branch.bound - before < cutoff - branch.bound) break;
  }
  const std::vector<float>& shares = volume_->shares();
  // Local search grows rarer as the tree grows.
  if (++nodes_ >= next_search_) {
    next_search_ = nodes_ + std::min<std::uint64_t>(1 + nodes_ / 8, 200);
    improve_and_offer(costs, rounded(shares, branch), whole_problem(costs), board);
  }
  if (split_by_number(branch, std::reduce(shares.begin(), shares.end()), stack)) return;
  const int site = std::ranges::min(branch.sites_that_are(State::free), {},
                                    [&](int free) { return std::abs(shares[free] - 0.6); });
  split_at_site(std::move(branch), site, State::open, stack);
}

void Search::Worker::expand_by_ascent(Branch branch, std::vector<Branch>& stack, const Board& board) {
  const Costs& costs = problem_.costs();
  fix_by_gains(costs, branch);
  if (is_settled(costs, branch, board)) return;
  Ascent ascent(costs, *ranking_, branch, board.interrupt());
  ascent.adjust();
  branch.prices = ascent.prices();
  const Lagrangian lagrangian(costs, branch);
  branch.bound = std::max(branch.bound, lagrangian.bound());
  if (branch.bound >= board.cutoff()) return;
  std::vector<int> sites = branch.sites_that_are(State::open);
  sites.insert(sites.end(), ascent.exhausted().begin(), ascent.exhausted().end());
  if (!sites.empty()) {
    sites = interchange(costs, std::move(sites), {}, board.interrupt());
    board.offer(costs.total(sites), sites);
  }
  if (branch.bound >= board.cutoff()) return;
  lagrangian.fix(branch, board.cutoff());
  if (is_settled(costs, branch, board)) return;

  const auto first =
      std::ranges::find(ascent.exhausted(), State::free, [&](int site) { return branch.states[site]; });
  if (problem_.rule == Rule::first && first != ascent.exhausted().end())
    return split_at_site(std::move(branch), *first, State::open, stack);
  const int site = std::ranges::max(branch.sites_that_are(State::free), {},
                                    [&](int free) { return ascent.slacks()[free]; });
  split_at_site(std::move(branch), site, State::closed, stack);
}

}  // namespace coppice::location
