#include "jobs/tsp/assignment.hpp"

#include "engine/base/vectorise.hpp"
#include "jobs/tsp/tour/patching.hpp"

namespace coppice::tsp {
namespace {

/// One step of Dijkstra's method. Heads that are settled have the price minus infinity. Returns the least
/// distance.
FOR_EACH_PROCESSOR double scan(std::span<const double> row, int city, double base, const double* prices,
                               double* distances, std::int64_t* tails) {
  const std::size_t size = row.size();
  const double* const lengths = row.data();
  double least = infinity;
#pragma omp simd reduction(min : least)
  for (std::size_t head = 0; head < size; ++head) {
    const double distance = base + (lengths[head] - prices[head]);
    const double old = distances[head];
    const double kept = distance < old ? distance : old;
    tails[head] = distance < old ? city : tails[head];
    distances[head] = kept;
    least = kept < least ? kept : least;
  }
  return or_infinity(least);
}

}  // namespace

void Assignment::Worker::explore(const Node& node, TreeContext<Assignment>& context) {
  const Board board(context, problem_.instance.resolution);
  descend_in_slice(node, context, board,
                   [&](Node next, std::vector<Node>& stack) { expand(std::move(next), stack, board); });
}

std::span<const double> Assignment::Worker::row(const Node& node, int city) {
  std::span<const double> lengths = problem_.lengths().row(city, buffer_);
  for (const Restriction& restriction : node.restrictions) {
    if (restriction.city != city) continue;
    if (lengths.data() != masked_.data()) masked_.assign(lengths.begin(), lengths.end());
    if (restriction.is_only) buffer_.assign(masked_.size(), infinity);
    for (const int head : restriction.heads)
      restriction.is_only ? buffer_[head] = masked_[head] : masked_[head] = infinity;
    if (restriction.is_only) std::swap(buffer_, masked_);
    lengths = masked_;
  }
  return lengths;
}

/// Gives the city a successor anew. False if that raises the cost by `most_rise` or more.
bool Assignment::Worker::augment(Node& node, int city, double most_rise) {
  const Lengths& lengths = problem_.lengths();
  const int size = lengths.size();
  const int old = std::exchange(node.next[city], -1);
  std::vector<int> previous(size, -1);
  for (int tail = 0; tail < size; ++tail) {
    if (node.next[tail] >= 0) previous[node.next[tail]] = tail;
  }
  std::vector<double> open_prices = node.prices;
  std::vector<double> distances(size, infinity);
  std::vector<std::int64_t> tails(size);
  std::vector<std::pair<int, double>> settled;
  double base = old < 0 ? 0 : node.prices[old] - lengths(city, old);
  for (int tail = city; tail >= 0;) {
    const double least =
        scan(row(node, tail), tail, base, open_prices.data(), distances.data(), tails.data());
    if (least >= most_rise) return false;
    const int head = old >= 0 && distances[old] == least
                         ? old
                         : static_cast<int>(std::ranges::find(distances, least) - distances.begin());
    settled.emplace_back(head, least);
    distances[head] = infinity;
    open_prices[head] = -infinity;
    tail = previous[head];
    if (tail >= 0) base = least + node.prices[head] - lengths(tail, head);
  }
  for (const auto& [head, distance] : settled) node.prices[head] -= settled.back().second - distance;
  for (int head = settled.back().first; head >= 0;) head = std::exchange(node.next[tails[head]], head);
  node.bound = 0;
  for (int tail = 0; tail < size; ++tail)
    node.bound += node.next[tail] < 0 ? -infinity : lengths(tail, node.next[tail]);
  return true;
}

/// False if there is no assignment. It may be interrupted before the end.
bool Assignment::Worker::solve_root(Node& node, const Board& board) {
  const int size = problem_.instance.size;
  if (node.next.empty()) {
    node.next.assign(size, -1);
    node.prices.assign(size, 0);
    for (const auto [from, to] : problem_.instance.fixed) node.restrictions.push_back({from, {to}, true});
  }
  for (int city = 0; city < size && !board.is_stopping(); ++city) {
    if (node.next[city] < 0 && !augment(node, city, infinity)) return false;
  }
  return true;
}

void Assignment::Worker::branch(Node node, const std::vector<int>& subtour, std::vector<Node>& stack,
                                double cutoff) {
  const auto is_forced = [&](int city) {
    return std::ranges::any_of(node.restrictions, [&](const Restriction& known) {
      return known.city == city && known.is_only && known.heads.size() == 1;
    });
  };
  const std::size_t before = stack.size();
  for (const int city : subtour) {
    if (is_forced(city)) continue;
    Restriction restriction{city, problem_.rule == Rule::cities ? subtour : std::vector{node.next[city]},
                            false};
    Node child = node;
    child.restrictions.push_back(restriction);
    if (augment(child, city, cutoff - node.bound)) stack.push_back(std::move(child));
    restriction.is_only = true;
    node.restrictions.push_back(std::move(restriction));
    if (problem_.rule == Rule::binary) {
      stack.insert(stack.begin() + static_cast<std::ptrdiff_t>(before), std::move(node));
      return;
    }
  }
  std::ranges::stable_sort(std::span(stack).subspan(before), std::greater(), &Node::bound);
}

void Assignment::Worker::expand(Node node, std::vector<Node>& stack, const Board& board) {
  const Lengths& lengths = problem_.lengths();
  const bool is_root = node.bound == -infinity;
  if (is_root && !solve_root(node, board)) return;
  if (node.bound == -infinity) return stack.push_back(std::move(node));
  board.count_work(2.0 * lengths.size() * lengths.size());
  const std::vector<std::vector<int>> subtours = cycles_of(node.next);
  const std::vector<int> tour = patched_tour(lengths, subtours);
  if (!tour.empty()) board.offer(lengths.of_tour(tour), tour);
  if (is_root) board.raise_floor(node.bound);
  if (subtours.size() == 1 || node.bound >= board.cutoff()) return;
  branch(std::move(node), *std::ranges::min_element(subtours, {}, &std::vector<int>::size), stack,
         board.cutoff());
}

}  // namespace coppice::tsp
