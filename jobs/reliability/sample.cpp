#include "jobs/reliability/sample.hpp"

#include <algorithm>
#include <cmath>

namespace coppice::reliability {
namespace {

constexpr int population = 1000;
/// The steps are halved until the pilot keeps this many networks in each.
constexpr int enough_left = 100;
constexpr int most_steps = 2048;
/// With fewer, their variance would be too rough for a confidence interval.
constexpr std::uint64_t least_repetitions = 60;

/// Of 2^63 draws, how many leave the element failed for another step.
std::uint64_t staying_draws(const Chance& chance, int steps) {
  if (chance.fails.is_zero()) return 0;
  const double log_fails = std::log2(chance.fails.mantissa()) + static_cast<double>(chance.fails.exponent());
  return static_cast<std::uint64_t>(std::exp2(63 + std::min(log_fails, 0.0) / steps));
}

}  // namespace

void Sampling::Result::merge(const Result& other) {
  repetitions += other.repetitions;
  sum.merge(other.sum);
  squares.merge(other.squares);
}

std::optional<Estimate> Sampling::Result::estimate() const {
  if (repetitions < 2) return {};
  const auto count = static_cast<double>(repetitions);
  const Scaled mean = sum.total() / Scaled(count);
  return Estimate{mean, (squares.total() / Scaled(count) - mean * mean) / Scaled(count - 1),
                  repetitions * population};
}

Sampling::Worker::Worker(const Sampling& search)
    : search_(search), links_(search.piece.links.size()), exits_(search.piece.nodes.size()) {
  for (int number = 0; number < count_of(search.piece.links); ++number) {
    const Piece::Link& link = search.piece.links[number];
    exits_[link.from].emplace_back(number, link.to);
    if (!link.one_way) exits_[link.to].emplace_back(number, link.from);
  }
}

void Sampling::Worker::explore(Node node, TreeContext<Sampling>& context) {
  if (node.end == 0) {
    node.steps = std::max(node.steps, 1);
    const std::optional<Repetition> pilot = repeat(node.steps, Random(~search_.seed), context);
    if (pilot && (pilot->fewest_left >= enough_left || node.steps == most_steps)) {
      node.end =
          std::max(least_repetitions, search_.samples / population / static_cast<std::uint64_t>(node.steps));
    } else if (pilot) {
      node.steps *= 2;
    }
    return context.keep(node);
  }
  while (node.first < node.end && !context.should_yield()) {
    const std::optional<Repetition> repetition =
        repeat(node.steps, Random(scramble(search_.seed) + node.first), context);
    if (!repetition) break;
    ++node.first;
    ++context.result().repetitions;
    context.result().sum.add(repetition->estimate);
    context.result().squares.add(repetition->estimate * repetition->estimate);
    context.count_nodes(static_cast<std::uint64_t>(node.steps) * population);
  }
  const std::uint64_t middle = node.first + (node.end - node.first + 1) / 2;
  if (middle < node.end) context.hand_over({node.steps, middle, node.end});
  if (node.first < middle) context.keep({node.steps, node.first, middle});
}

/// None if the sitting ends first.
std::optional<Sampling::Worker::Repetition> Sampling::Worker::repeat(int steps, Random random,
                                                                     const TreeContext<Sampling>& context) {
  const Piece& block = search_.piece;
  std::vector<std::uint64_t> staying;
  staying.reserve(links_ + block.nodes.size());
  for (const Piece::Link& link : block.links) staying.push_back(staying_draws(link.odds[0], steps));
  for (const Piece::Node& node : block.nodes) staying.push_back(staying_draws(node.chance, steps));
  const std::size_t size = staying.size();
  const std::size_t drawn = block.has_failing_nodes() ? size : links_;
  networks_.assign(population * size, 0);
  const auto network = [&](int number) { return &networks_[static_cast<std::size_t>(number) * size]; };
  for (int number = 0; number < population; ++number)
    std::fill(network(number) + drawn, network(number) + size, 1);

  Repetition repetition{Scaled(1), population};
  std::vector<int> left;
  std::vector<int> gone;
  for (int step = 1; step <= steps; ++step) {
    left.clear();
    gone.clear();
    for (int number = 0; number < population; ++number) {
      if (context.stopping()) return {};
      std::uint8_t* working = network(number);
      for (std::size_t element = 0; element < drawn; ++element) {
        working[element] |= static_cast<std::uint8_t>(random.bits() >> 1 >= staying[element]);
      }
      (is_sure_to_work(working, step == steps) ? gone : left).push_back(number);
    }
    repetition.estimate = repetition.estimate * Scaled(static_cast<double>(left.size()) / population);
    repetition.fewest_left = std::min(repetition.fewest_left, count_of(left));
    if (left.empty() || step == steps) break;
    // The copies go round the survivors from a random start, so that each can expect the same number.
    int original = random.below(count_of(left));
    for (const int number : gone)
      std::copy_n(network(left[original++ % count_of(left)]), size, network(number));
  }
  return repetition;
}

/// Whatever else comes to work later. Under the operative measure a node that comes later must not be alone.
bool Sampling::Worker::is_sure_to_work(const std::uint8_t* working, bool is_final) {
  const Piece& block = search_.piece;
  const std::uint8_t* node_works = working + links_;
  const bool is_operative = block.goal == Goal::operative;
  const int nodes = count_of(block.nodes);
  const int source = is_operative
                         ? static_cast<int>(std::find(node_works, node_works + nodes, 1) - node_works)
                         : block.source;
  if (source == nodes) return is_final;
  reached_.assign(block.nodes.size(), 0);
  reached_[source] = 1;
  queue_.resize(block.nodes.size() + 1);
  queue_[0] = source;
  for (std::size_t next = 0, end = 1; next < end; ++next) {
    for (const auto& [link, node] : exits_[queue_[next]]) {
      const auto is_new = static_cast<std::uint8_t>(working[link] & ~reached_[node]);
      reached_[node] |= is_new;
      queue_[end] = node;
      end += is_new & node_works[node];
    }
  }
  for (int node = 0; node < nodes; ++node) {
    const bool counts = is_operative ? !is_final || node_works[node] != 0 : block.nodes[node].terminal;
    if (counts && reached_[node] == 0) return false;
  }
  return true;
}

}  // namespace coppice::reliability
