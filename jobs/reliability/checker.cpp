#include "jobs/reliability/checker.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "engine/base/random.hpp"
#include "io/text/words.hpp"

namespace coppice::reliability {
namespace {

constexpr std::size_t most_enumerated = 12;

/// One bit for each of 64 states of the network, which are looked at together.
using Word = std::uint64_t;
constexpr Word all = ~Word{0};

/// Each bit is a uniform number that is drawn digit by digit, until it is known to be under the chance or
/// not.
Word draw(double chance, Random& random) {
  Word under = 0;
  for (Word tied = all; tied != 0 && chance > 0;) {
    const Word digits = random.bits();
    const bool is_one = (chance *= 2) >= 1;
    chance -= is_one ? 1 : 0;
    under |= is_one ? tied & ~digits : 0;
    tied &= is_one ? digits : ~digits;
  }
  return under;
}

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
      up_.push_back(chance == 1 ? all : 0);
    }
  }

  /// The least and the most that the reliability can be, but for a chance of under 1e-12.
  std::pair<double, double> range() {
    if (uncertain_.size() <= most_enumerated) {
      const double works = enumerate();
      return {works - 1e-12, works + 1e-12};
    }
    const int words = std::clamp(3000 / count_of(chances_), 1, 64);
    const double trials = 64.0 * words;
    Random random(1);
    double works = 0;
    for (int word = 0; word < words; ++word) {
      for (const int element : uncertain_) up_[element] = draw(chances_[element], random);
      works += std::popcount(working_states()) / trials;
    }
    const double error =
        std::sqrt(60 * std::abs(works * (1 - works)) / trials) + 70.0 / trials;  // after Bernstein
    return {works - error, works + error};
  }

 private:
  double enumerate() {
    std::vector<double> weights{1};  // bit k of a state's number says whether the k-th uncertain part works
    for (const int element : uncertain_) {
      const std::size_t half = weights.size();
      weights.resize(2 * half);
      for (std::size_t state = 0; state < half; ++state) {
        weights[half + state] = weights[state] * chances_[element];
        weights[state] *= 1 - chances_[element];
      }
    }
    double works = 0;
    for (std::size_t first = 0; first < weights.size(); first += 64) {
      for (std::size_t part = 0; part < uncertain_.size(); ++part) {
        // Under the sixth, runs of 2^part zeros and ones take turns within a word.
        up_[uncertain_[part]] =
            part < 6 ? ~(all / ((Word{1} << (1U << part)) + 1)) : all * (first >> part & 1);
      }
      const Word working = working_states();
      for (std::size_t state = first; state < std::min(first + 64, weights.size()); ++state)
        works += (working >> (state - first) & 1) != 0 ? weights[state] : 0;
    }
    return works;
  }

  Word working_states() {
    const std::span<const Word> node_is_up = std::span(up_).subspan(question_.network.links.size());
    const std::vector<int>& terminals = question_.terminals;
    reached_.assign(exits_.size(), 0);
    queue_.clear();
    const auto reach = [&](int node, Word states) {
      states &= node_is_up[node] & ~reached_[node];
      if (states == 0) return;
      reached_[node] |= states;
      queue_.push_back(node);
    };
    // Without terminals, each state starts from its first node that works.
    Word unstarted = terminals.empty() ? all : 0;
    for (int node = 0; node < count_of(exits_) && unstarted != 0; unstarted &= ~node_is_up[node++])
      reach(node, unstarted);
    if (!terminals.empty()) reach(terminals.front(), all);
    for (std::size_t next = 0; next < queue_.size();) {
      const int node = queue_[next++];
      for (const auto& [link, head] : exits_[node]) reach(head, reached_[node] & up_[link]);
    }
    Word working = all;
    for (const int node : terminals) working &= reached_[node];
    for (int node = 0; node < count_of(exits_) && terminals.empty(); ++node)
      working &= reached_[node] | ~node_is_up[node];
    return working;
  }

  const Question& question_;
  std::vector<std::vector<std::pair<int, int>>> exits_;
  std::vector<double> chances_;  ///< of the links, and then of the nodes
  std::vector<int> uncertain_;
  std::vector<Word> up_;
  std::vector<Word> reached_;
  std::vector<int> queue_;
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
