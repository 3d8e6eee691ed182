#include "jobs/tsp/cuts/comb_builder.hpp"

#include <cmath>
#include <utility>

namespace coppice::tsp {
namespace {

constexpr std::uint8_t untouched = 0;
constexpr std::uint8_t movable = 1;
constexpr std::uint8_t locked = 2;

constexpr std::size_t patience = 6;
/// A tooth helps if its border is under this.
constexpr double even_border = 3;

}  // namespace

CombBuilder::CombBuilder(const Support& graph)
    : graph_(graph),
      in_handle_(graph.size()),
      tooth_of_(graph.size(), no_tooth),
      pulls_(graph.size()),
      states_(graph.size()) {}

/// One pass in the manner of Fiduccia and Mattheyses: the node whose move in or out is best for the border
/// moves, once, until `patience` moves have not lowered it. Then the best set is restored. Returns its
/// border.
template <class IsMember, class MayMove, class Move>
double CombBuilder::improve(std::vector<int>& members, const IsMember& is_member, const MayMove& may_move,
                            const Move& move) {
  const auto touch = [&](int node) {
    if (states_[node] != untouched) return;
    states_[node] = movable;
    touched_.push_back(node);
  };
  const auto spread = [&](int node, double sign) {
    for (const Support::Arc& arc : graph_.arcs(node)) {
      pulls_[arc.to] += sign * arc.weight;
      touch(arc.to);
    }
  };
  for (const int node : members) touch(node);
  for (const int node : members) spread(node, 1);
  double border = 0;
  for (const int node : members) border += 2 - pulls_[node];

  double least = border;
  std::size_t kept = 0;
  moved_.clear();
  while (moved_.size() < kept + patience && least > 2 + whole) {
    int chosen = -1;
    double rise = 2 - whole;
    for (const int node : touched_) {
      const double change = is_member(node) ? 2 * pulls_[node] - 2 : 2 - 2 * pulls_[node];
      if (change < rise && states_[node] == movable && may_move(node))
        std::tie(rise, chosen) = std::pair(change, node);
    }
    if (chosen < 0) break;
    states_[chosen] = locked;
    spread(chosen, is_member(chosen) ? -1 : 1);
    move(chosen);
    moved_.push_back(chosen);
    border += rise;
    if (border < least - 1e-6) std::tie(least, kept) = std::pair(border, moved_.size());
  }
  for (; moved_.size() > kept; moved_.pop_back()) move(moved_.back());

  members.clear();
  for (const int node : touched_) {
    if (is_member(node)) members.push_back(node);
    pulls_[node] = 0;
    states_[node] = untouched;
  }
  touched_.clear();
  return least;
}

void CombBuilder::improve_handle() {
  handle_border_ = improve(
      handle_, [&](int node) { return in_handle_[node] != 0; },
      [&](int node) {
        if (tooth_of_[node] == no_tooth) return true;
        const Tooth& tooth = teeth_[tooth_of_[node]];
        return (in_handle_[node] != 0 ? tooth.inside : count_of(tooth.nodes) - tooth.inside) > 1;
      },
      [&](int node) {
        in_handle_[node] ^= 1;
        if (tooth_of_[node] != no_tooth) teeth_[tooth_of_[node]].inside += in_handle_[node] != 0 ? 1 : -1;
      });
}

void CombBuilder::improve_tooth(int number) {
  Tooth& tooth = teeth_[number];
  int outside = count_of(tooth.nodes) - tooth.inside;
  tooth.border = improve(
      tooth.nodes, [&](int node) { return tooth_of_[node] == number; },
      [&](int node) {
        return tooth_of_[node] == number ? (in_handle_[node] != 0 ? tooth.inside : outside) > 1
                                         : tooth_of_[node] == no_tooth;
      },
      [&](int node) {
        const bool leaves = tooth_of_[node] == number;
        tooth_of_[node] = leaves ? no_tooth : number;
        (in_handle_[node] != 0 ? tooth.inside : outside) += leaves ? -1 : 1;
      });
}

void CombBuilder::adopt(const std::vector<int>& nodes) {
  Tooth tooth;
  for (const int node : nodes) {
    if (tooth_of_[node] != no_tooth) continue;
    tooth.nodes.push_back(node);
    tooth.inside += in_handle_[node];
  }
  if (tooth.inside == 0 || tooth.inside == count_of(tooth.nodes)) return;
  for (const int node : tooth.nodes) tooth_of_[node] = count_of(teeth_);
  teeth_.push_back(std::move(tooth));
}

/// New teeth start from the edges that leave the handle, the heaviest first.
void CombBuilder::grow_teeth() {
  std::vector<WeightedEdge> leaving;
  for (const int node : handle_) {
    for (const Support::Arc& arc : graph_.arcs(node)) {
      if (in_handle_[arc.to] == 0 && arc.weight > 0.15) leaving.push_back({node, arc.to, arc.weight});
    }
  }
  std::ranges::sort(leaving, std::greater(), &WeightedEdge::weight);
  int improved = 0;
  for (const auto [from, to, weight] : leaving) {
    for (; weight < 0.7 && improved < count_of(teeth_); ++improved) improve_tooth(improved);
    if (tooth_of_[from] == no_tooth && tooth_of_[to] == no_tooth) adopt({from, to});
  }
  for (; improved < count_of(teeth_); ++improved) improve_tooth(improved);
}

/// Keeps the teeth that help, and one more or less to make their number odd.
void CombBuilder::drop_teeth() {
  std::ranges::stable_sort(teeth_, {}, &Tooth::border);
  auto count = static_cast<std::size_t>(
      std::ranges::count_if(teeth_, [](const Tooth& tooth) { return tooth.border < even_border; }));
  if (count % 2 == 0 && count > 0) {
    const bool takes_more = count < teeth_.size() &&
                            (count == 2 || teeth_[count].border + teeth_[count - 1].border < 2 * even_border);
    count = takes_more ? count + 1 : count - 1;
  }
  for (std::size_t number = 0; number < teeth_.size(); ++number) {
    for (const int node : teeth_[number].nodes)
      tooth_of_[node] = number < count ? static_cast<int>(number) : no_tooth;
  }
  teeth_.resize(count);
}

double CombBuilder::violation() const {
  double rest = 1 - handle_border_;
  for (const Tooth& tooth : teeth_) rest += even_border - tooth.border;
  return teeth_.size() >= 3 ? rest : -infinity;
}

std::optional<Comb> CombBuilder::build(const Comb& seed) {
  handle_ = seed.handle;
  for (const int node : handle_) in_handle_[node] = 1;
  for (const std::vector<int>& nodes : seed.teeth) adopt(nodes);
  double reached = -infinity;
  for (int round = 0; round < 3; ++round) {
    grow_teeth();
    drop_teeth();
    if (teeth_.size() < 3) break;
    improve_handle();
    if (std::exchange(reached, violation()) > violation() - 1e-6 || reached < -0.6) break;
  }
  std::optional<Comb> comb;
  if (violation() >= least_violation) comb = {handle_, {}};
  for (const int node : handle_) in_handle_[node] = 0;
  for (Tooth& tooth : teeth_) {
    for (const int node : tooth.nodes) tooth_of_[node] = no_tooth;
    if (comb) comb->teeth.push_back(std::move(tooth.nodes));
  }
  teeth_.clear();
  return comb;
}

}  // namespace coppice::tsp
