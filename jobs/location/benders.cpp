#include "jobs/location/benders.hpp"

#include <set>

#include "engine/relax/lp.hpp"
#include "jobs/location/heuristics.hpp"

namespace coppice::location {
namespace {

constexpr double nearly_whole = 1e-6;

/// The LP of one node, which it keeps in step with itself. Row 0 counts the sites.
class Master {
 public:
  Master(const Costs& costs, Ranking& ranking, Benders::Node& node, const Board& board)
      : costs_(costs), ranking_(ranking), node_(node), board_(board) {
    const Branch& branch = node.branch;
    Milp model;
    model.offset = costs.offset();
    std::vector<Term> all;
    for (int site = 0; site < costs.sites(); ++site) {
      const State state = branch.states[site];
      all.push_back({model.add_column(costs.opening(site), state == State::open ? 1 : 0,
                                      state == State::closed ? 0 : 1, true),
                     1});
    }
    model.add_row(all, branch.fewest, branch.most);
    for (int customer = 0; customer < costs.customers(); ++customer) model.add_column(1, 0, infinity, false);
    if (!branch.prices.empty()) add_first_cuts();
    for (const Benders::Cut& cut : node.cuts) model.add_row(row_of(cut).terms, -infinity, -cut.price);
    lp_ = std::make_unique<Lp>(std::move(model), board.interrupt());
    lp_->load_basis(node.basis);
  }

  LpStatus solve() {
    const LpStatus status = lp_->solve(board_.cutoff());
    if (status == LpStatus::optimal) node_.branch.bound = std::max(node_.branch.bound, lp_->bound());
    return status;
  }
  void save_basis() { lp_->save_basis(node_.basis); }
  [[nodiscard]] std::vector<float> shares() const {
    return {lp_->values().begin(), lp_->values().begin() + costs_.sites()};
  }

  /// A customer's best cut has the price at which the values of its cheapest sites add up to 1. False if none
  /// is violated.
  bool add_cuts() {
    const std::span<const double> values = lp_->values();
    const double tolerance = 1e-11 * std::abs(lp_->objective()) / costs_.customers();
    std::set<std::pair<int, double>> known;
    for (const auto [customer, price] : node_.cuts) known.emplace(customer, price);
    const double dearest = costs_.beyond(board_.cutoff());
    std::vector<Cut> rows;
    for (int customer = 0; customer < costs_.customers(); ++customer) {
      double missing = 1;
      double paid = 0;
      double price = 0;
      for (int rank = 0; missing > 1e-9 && rank < costs_.sites(); ++rank) {
        const auto [cost, site] = ranking_.at(customer, rank);
        const double capped = std::min(cost, dearest);
        paid += missing * (capped - std::exchange(price, capped));
        missing -= values[site];
      }
      if (paid > values[costs_.sites() + customer] + tolerance + 1e-9 * price &&
          !known.contains({customer, price}))
        rows.push_back(row_of(node_.cuts.emplace_back(Benders::Cut{customer, price})));
    }
    if (!rows.empty()) lp_->add_cuts(rows);
    return !rows.empty();
  }

  void fix_sites() {
    const double gap = board_.cutoff() - lp_->bound();
    for (const int site : node_.branch.sites_that_are(State::free)) {
      const double reduced = lp_->reduced_costs()[site];
      if (std::abs(reduced) >= gap) node_.branch.states[site] = reduced > 0 ? State::closed : State::open;
    }
  }

  /// By strong branching on the most fractional. -1 if all are whole.
  int choose_site() {
    const auto distance = [&](int site) { return std::abs(lp_->values()[site] - 0.5); };
    std::vector<int> sites = node_.branch.sites_that_are(State::free);
    std::erase_if(sites, [&](int site) { return distance(site) > 0.5 - nearly_whole; });
    std::ranges::stable_sort(sites, {}, distance);
    sites.resize(std::min<std::size_t>(sites.size(), 20));
    const std::vector<Lp::Trial> trials = lp_->try_branches(sites, board_.cutoff(), 30);
    const double gap = board_.cutoff() - lp_->bound();
    const auto score = [&](const Lp::Trial& trial) {
      return (std::min(trial.down, gap) + 1e-4 * gap) * (std::min(trial.up, gap) + 1e-4 * gap);
    };
    return sites.empty() ? -1 : (trials.empty() ? sites.front() : std::ranges::max(trials, {}, score).column);
  }

  /// A customer keeps a few, since its price moves little from one node to the next.
  void drop_slack_cuts() {
    std::vector<int> counts(costs_.customers());
    for (const Benders::Cut& cut : node_.cuts) ++counts[cut.customer];
    std::vector<int> rows;
    std::vector<Benders::Cut> kept;
    for (int at = 0; at < count_of(node_.cuts); ++at) {
      const Benders::Cut& cut = node_.cuts[at];
      const bool is_dropped = counts[cut.customer] > 2 && lp_->is_slack(at + 1);
      counts[cut.customer] -= is_dropped ? 1 : 0;
      is_dropped ? rows.push_back(at + 1) : kept.push_back(cut);
    }
    lp_->remove_rows(rows);
    node_.cuts = std::move(kept);
  }

 private:
  /// The costs of the sites on either side of each price.
  void add_first_cuts() {
    for (int customer = 0; customer < costs_.customers(); ++customer) {
      double below = 0;
      double above = 0;
      for (int rank = 0; rank < costs_.sites() && above <= node_.branch.prices[customer]; ++rank) {
        const auto [cost, site] = ranking_.at(customer, rank);
        if (node_.branch.states[site] != State::closed && cost > above) below = std::exchange(above, cost);
      }
      for (const double price : {below, above}) {
        if (price > 0 && price < costs_.beyond(board_.cutoff())) node_.cuts.push_back({customer, price});
      }
    }
    node_.branch.prices.clear();
  }

  Cut row_of(const Benders::Cut& cut) {
    Cut row{{{costs_.sites() + cut.customer, -1}}, -cut.price};
    for (const Ranking::Offer* offer = ranking_.reaching(cut.customer, cut.price); offer->cost < cut.price;
         ++offer) {
      if (node_.branch.states[offer->site] != State::closed)
        row.terms.push_back({offer->site, offer->cost - cut.price});
    }
    return row;
  }

  const Costs& costs_;
  Ranking& ranking_;
  Benders::Node& node_;
  const Board& board_;
  std::unique_ptr<Lp> lp_;
};

}  // namespace

void Benders::Worker::explore(const Node& node, TreeContext<Benders>& context) {
  const Costs& costs = problem_.costs();
  const Board board(context, problem_.instance.resolution);
  if (!ranking_) ranking_ = std::make_unique<Ranking>(costs);
  Node next = node;
  Branch& branch = next.branch;
  if (is_settled(costs, branch, board)) return context.count_nodes();
  Master master(costs, *ranking_, next, board);
  const double round_work = 5.0 * costs.sites() * costs.customers();
  LpStatus status = master.solve();
  for (; status == LpStatus::unfinished || (status == LpStatus::optimal && master.add_cuts());
       status = master.solve()) {
    if (branch.depth == 0) board.raise_floor(branch.bound);
    board.count_work(round_work);
    if (!context.must_yield()) continue;
    master.save_basis();
    return context.keep(next, branch.bound);
  }
  context.count_nodes();
  board.count_work(round_work);
  if (status == LpStatus::pruned) return;

  int site = -1;
  if (status == LpStatus::optimal) {
    const std::vector<int> sites = rounded(master.shares(), branch);
    board.offer(costs.total(sites), sites);
    if (branch.bound < board.cutoff()) improve_and_offer(costs, sites, branch, board);
    if (branch.bound >= board.cutoff()) return;
    master.fix_sites();
    site = master.choose_site();
    master.drop_slack_cuts();
    master.save_basis();
  }
  if (is_settled(costs, branch, board)) return;
  if (site < 0) site = branch.sites_that_are(State::free).front();
  ++branch.depth;
  branch.states[site] = State::closed;
  context.hand_over(next, branch.bound);
  branch.states[site] = State::open;
  context.short_of_memory() ? context.keep(next, branch.bound) : context.hand_over(next, branch.bound);
}

}  // namespace coppice::location
