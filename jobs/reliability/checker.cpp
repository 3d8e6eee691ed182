#include "jobs/reliability/checker.hpp"

#include <algorithm>
#include <cmath>

#include "engine/base/random.hpp"
#include "io/text/words.hpp"

namespace coppice::reliability {
namespace {

constexpr std::size_t most_enumerated = 12;

class Trial {
 public:
  explicit Trial(const Question& question) : question_(question), exits_(question.network.nodes.size()) {
    for (const Network::Link& link : question.network.links) {
      exits_[link.from].emplace_back(count_of(chances_), link.to);
      if (link.one_way != true) exits_[link.to].emplace_back(count_of(chances_), link.from);
      chances_.push_back(question.probability(link).works);
    }
    for (const Network::Node& node : question.network.nodes)
      chances_.push_back(node.probability.value_or(Probability{}).works);
    for (const double chance : chances_) {
      if (chance > 0 && chance < 1) uncertain_.push_back(count_of(up_));
      up_.push_back(chance == 1);
    }
  }

  /// The least and the most that the reliability can be, but for a chance of under 1e-12.
  std::pair<double, double> range() {
    double works = 0;
    if (uncertain_.size() <= most_enumerated) {
      for (unsigned state = 0; state < 1U << uncertain_.size(); ++state) {
        double chance = 1;
        for (std::size_t bit = 0; bit < uncertain_.size(); ++bit) {
          up_[uncertain_[bit]] = (state >> bit & 1) != 0;
          chance *= up_[uncertain_[bit]] ? chances_[uncertain_[bit]] : 1 - chances_[uncertain_[bit]];
        }
        works += network_works() ? chance : 0;
      }
      return {works - 1e-12, works + 1e-12};
    }
    const int trials = std::clamp(200'000 / count_of(chances_), 50, 4000);
    Random random(1);
    for (int trial = 0; trial < trials; ++trial) {
      for (const int element : uncertain_) up_[element] = random.chance(chances_[element]);
      works += network_works() ? 1.0 / trials : 0;
    }
    const double error =
        std::sqrt(60 * std::abs(works * (1 - works)) / trials) + 70.0 / trials;  // after Bernstein
    return {works - error, works + error};
  }

 private:
  bool network_works() {
    const std::size_t first_node = question_.network.links.size();
    std::vector<int> needed = question_.terminals;
    for (int node = 0; node < count_of(exits_) && question_.terminals.empty(); ++node) {
      if (up_[first_node + node]) needed.push_back(node);
    }
    if (needed.empty()) return true;
    std::vector<bool> reached(exits_.size());
    for (std::vector<int> stack{needed.front()}; !stack.empty();) {
      const int node = stack.back();
      stack.pop_back();
      if (reached[node] || !up_[first_node + node]) continue;
      reached[node] = true;
      for (const auto& [link, head] : exits_[node]) {
        if (up_[link] && !reached[head]) stack.push_back(head);
      }
    }
    return std::ranges::all_of(needed, [&](int node) { return reached[node]; });
  }

  const Question& question_;
  std::vector<std::vector<std::pair<int, int>>> exits_;
  std::vector<double> chances_;  ///< of the links, and then of the nodes
  std::vector<int> uncertain_;
  std::vector<bool> up_;
};

}  // namespace

std::optional<std::string> find_fault(const Question& question, const io::Result& result) {
  if (!question.has_value) return {};
  const auto* lower = result.find<double>("lower");
  const auto* upper = result.find<double>("upper");
  const auto* works = result.find<double>("reliability");
  const auto* fails = result.find<double>("unreliability");
  if (lower == nullptr || upper == nullptr || *lower < 0 || *lower > *upper || *upper > 1)
    return "the bounds are no probabilities in order";
  if (works == nullptr || fails == nullptr) {
    if (result.status() != "stopped" && result.status() != "within_tolerance")
      return "the result is " + result.status() + ", but has no value";
  } else if (std::abs(*works + *fails - 1) > 1e-9 || *works < *lower - 1e-15 || *works > *upper + 1e-15) {
    return "the reliability, the unreliability and the bounds do not agree";
  }
  // A confidence interval may miss, but not by several times its width.
  const double miss = question.method == Method::sample ? 4 * (*upper - *lower) : 0;
  const auto [least, most] = Trial(question).range();
  if (*lower - miss <= most && *upper + miss >= least) return {};
  return "the reliability is between " + io::format_number(least) + " and " + io::format_number(most) +
         ", not between " + io::format_number(*lower) + " and " + io::format_number(*upper);
}

}  // namespace coppice::reliability
