#include "jobs/cutstock/dive.hpp"

#include <cmath>

#include "jobs/cutstock/greedy.hpp"

namespace coppice::cutstock {
namespace {

/// Beyond so many, the search goes depth first.
constexpr int most_ranked_detours = 2;
/// The weight of the best prices so far, beside those of the LP.
constexpr double smoothing = 0.8;
/// An LP is solved far enough when it is within this share of the way from its bound to the next whole bar.
constexpr double leeway = 0.3;
constexpr int rounds_between_plans = 8;

using Node = Dive::Node;

/// Takes the doubted lots but the last, which gets a cap. Returns the node for the second branches before it.
std::optional<Node> take_detour(Node& node) {
  Lot last = std::move(node.doubted.back());
  node.doubted.pop_back();
  std::optional<Node> earlier = node.doubted.empty() ? std::nullopt : std::optional(node);
  for (const Lot& lot : std::exchange(node.doubted, {})) node.take(lot);
  --last.bars;
  node.caps.push_back(std::move(last));
  return earlier;
}

Caps caps_within(const Remainder& left, const std::vector<Lot>& lots) {
  Caps caps;
  for (const Lot& lot : lots) {
    Pattern pattern = left.clipped(lot.pattern);
    if (pattern.empty() || left.filled(pattern) != pattern) continue;
    Whole& most = caps.try_emplace(std::move(pattern), lot.bars).first->second;
    most = std::min(most, lot.bars);
  }
  return caps;
}

/// The work at one node.
class Visit {
 public:
  enum class Outcome : std::uint8_t { closed, paused, branched };

  Visit(const Stock& stock, Node& node, TreeContext<Dive>& context, std::vector<double>& table)
      : node_(node),
        context_(context),
        pace_{[&] { return context.stopping(); }, [&](double units) { context.count_work(units); }},
        left_(stock, node.taken),
        caps_(caps_within(left_, node.caps)),
        pricer_(left_, caps_, node.fineness, pace_, table),
        used_(bars_of(node.taken)) {}

  /// After a branch, the node is its first child.
  Outcome run() {
    node_.caps.clear();
    for (const auto& [pattern, most] : caps_) node_.caps.push_back({pattern, most});
    raise_bound(Prices{left_.stock.sizes, left_.stock.capacity}.worth(left_.demands), left_.stock.capacity);
    if (!is_closed()) complete({});
    if (node_.centre.empty() && !is_closed()) begin();
    if (is_closed() || left_.wanted.empty()) return Outcome::closed;

    Master master(left_, caps_, node_.pool, pace_);
    bool is_paused = false;
    while (!is_paused && master.solve() && !is_close_enough(master) && add_patterns(master)) {
      if (++node_.rounds % rounds_between_plans == 0) complete(rounded_down(master.shares()));
      is_paused = context_.must_yield();
    }
    if (is_closed()) return Outcome::closed;
    node_.pool = master.pool();
    Cutting lots = choose_lots(master.shares());
    if (is_paused || context_.stopping()) return Outcome::paused;
    if (lots.empty()) return Outcome::closed;
    branch(std::move(lots));
    return Outcome::branched;
  }

 private:
  [[nodiscard]] bool is_closed() const { return node_.rank() >= context_.cutoff(); }

  [[nodiscard]] bool is_close_enough(const Master& master) const {
    return static_cast<double>(used_) + master.bars() <=
           node_.level + leeway * (static_cast<double>(node_.bound) - node_.level) + 1e-7;
  }

  void raise_bound(Wide worth, Whole limit) {
    node_.bound = std::max(node_.bound, used_ + divide_up(worth, limit));
    node_.level = std::max(node_.level, static_cast<double>(used_) + quotient(worth, limit));
  }

  Cutting complete(Cutting cutting, int tries = 0) {
    cutting.insert(cutting.end(), node_.taken.begin(), node_.taken.end());
    cutting = completed_greedily(left_.stock, std::move(cutting), tries);
    pace_.count_work((200.0 + 40.0 * tries) * count_of(left_.wanted));
    if (static_cast<double>(bars_of(cutting)) < context_.cutoff()) context_.share(Known(cutting));
    return cutting;
  }

  void begin() {
    for (const int tries : {0, 100, 10'000}) {
      if (is_closed() || 1.0 * tries * left_.stock.kinds() > 3e6) break;
      for (Lot& lot : complete({}, tries)) node_.pool.spare.push_back(std::move(lot.pattern));
    }
    for (const Whole size : left_.stock.sizes) node_.centre.push_back(quotient(size, left_.stock.capacity));
  }

  /// The LP's prices swing widely, so patterns are first sought at a point nearer to the best ones so far.
  bool add_patterns(Master& master) {
    for (const double weight : {smoothing, 0.0}) {
      std::vector<double> values = master.prices();
      for (const int kind : left_.wanted) values[kind] += weight * (node_.centre[kind] - values[kind]);
      Pricer::Offer offer = pricer_.price(values);
      learn_from(offer.prices);
      if (is_closed() || is_close_enough(master) || context_.stopping()) return false;
      if (master.add(std::move(offer.patterns))) return true;
    }
    return false;
  }

  void learn_from(const Prices& prices) {
    Wide worth = prices.worth(left_.demands);
    for (const auto& [pattern, most] : caps_)
      worth -= most * std::max<Wide>(prices.worth(pattern) - prices.limit, 0);
    raise_bound(worth, prices.limit);
    double central = 0;
    for (const int kind : left_.wanted)
      central += node_.centre[kind] * static_cast<double>(left_.demands[kind]);
    if (quotient(worth, prices.limit) <= central) return;
    for (const int kind : left_.wanted) node_.centre[kind] = quotient(prices.of_kind[kind], prices.limit);
    if (used_ == 0 && caps_.empty()) context_.share(Known(prices, left_.stock));
  }

  /// The whole bars of the LP's solution.
  [[nodiscard]] Cutting rounded_down(std::vector<Master::Share> shares) const {
    std::ranges::stable_sort(shares, std::greater(), &Master::Share::bars);
    Cutting lots;
    std::vector<Whole> demands = left_.demands;
    for (auto& [pattern, share] : shares) {
      Whole bars = std::min(static_cast<Whole>(share + 1e-6), most_repeats(pattern, demands));
      if (const auto cap = caps_.find(pattern); cap != caps_.end()) bars = std::min(bars, cap->second);
      if (bars > 0) deduct(lots.emplace_back(Lot{std::move(pattern), bars}), demands);
    }
    return lots;
  }

  /// Those, or else one bar for the largest piece, which has the fewest ways to go. None if every pattern is
  /// forbidden.
  Cutting choose_lots(const std::vector<Master::Share>& shares) {
    Cutting lots = rounded_down(shares);
    if (!lots.empty()) return lots;
    const auto urgency = [](const Master::Share& share) {
      return std::pair(-share.pattern.front().kind, share.bars);
    };
    if (!shares.empty()) return {{std::ranges::max(shares, {}, urgency).pattern, 1}};
    for (const auto& [pattern, most] : caps_) {
      if (most > 0) return {{pattern, 1}};
    }
    if (Pattern pattern = pricer_.any_pattern(); !pattern.empty()) lots.push_back({std::move(pattern), 1});
    return lots;
  }

  void branch(Cutting lots) {
    node_.rounds = 0;
    node_.doubted = std::move(lots);
    ++node_.detours;
    context_.hand_over(node_, node_.rank());
    --node_.detours;
    for (const Lot& lot : std::exchange(node_.doubted, {})) node_.take(lot);
  }

  Node& node_;
  TreeContext<Dive>& context_;
  Pace pace_;
  Remainder left_;
  Caps caps_;
  Pricer pricer_;
  Whole used_;
};

}  // namespace

Gain Known::merge(const Known& other) {
  Gain gain = Gain::none;
  if (other.worth > worth) {
    std::tie(prices, worth) = std::tie(other.prices, other.worth);
    gain = Gain::minor;
  }
  if (other.bars < bars) {
    std::tie(cutting, bars) = std::tie(other.cutting, other.bars);
    gain = Gain::major;
  }
  return gain;
}

double Dive::Node::rank() const {
  return static_cast<double>(bound) - 0.25 + std::min(detours, most_ranked_detours) / 64.0;
}

void Dive::Node::take(const Lot& lot) {
  taken.push_back(lot);
  for (Lot& cap : caps) {
    if (cap.pattern == lot.pattern) cap.bars -= lot.bars;
  }
}

void Dive::Worker::explore(Node node, TreeContext<Dive>& context) {
  if (!node.doubted.empty()) {
    if (const std::optional<Node> earlier = take_detour(node)) context.hand_over(*earlier, earlier->rank());
  }
  for (;;) {
    const Visit::Outcome outcome = Visit(stock_, node, context, table_).run();
    if (outcome != Visit::Outcome::paused) context.count_nodes();
    if (outcome == Visit::Outcome::closed) return;
    if (outcome == Visit::Outcome::paused || context.should_yield()) return context.keep(node, node.rank());
  }
}

SearchStart Dive::start(const Stock& stock, const Known& known) {
  Node root;
  root.bound = known.bound(stock);
  root.level = known.worth;
  return start_tree(Dive{stock}, root, root.rank(), known);
}

}  // namespace coppice::cutstock
