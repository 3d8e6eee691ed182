#pragma once

// Ball and Van Slyke's backtracking (paper 03). A subtree is an event: some links and nodes work, some fail,
// and the rest are free. It is split on a cut, so that its first leaf is a failure: a "modified cutset".

#include <array>
#include <cstdint>
#include <memory>

#include "engine/search/tree.hpp"
#include "jobs/reliability/piece.hpp"
#include "jobs/reliability/question.hpp"

namespace coppice::reliability {

struct Backtrack {
  static constexpr auto kind = "reliability.backtrack/1";
  static constexpr Order order = Order::depth_first;
  static constexpr std::uint64_t grain = 2000;
  static constexpr int most_elements = 4096;  ///< links, or nodes
  using Shared = Nothing;
  using Result = Masses;

  struct Node {
    Bytes state;  ///< the rule's own; empty at the root
    double mass = 1;
    int failures = 0;

    static auto fields(auto& self) { return std::tie(self.state, self.mass, self.failures); }
  };

  /// One way to choose the cuts. It counts each modified cutset as a node.
  class Rule {
   public:
    virtual ~Rule() = default;
    virtual void explore(const Node& node, TreeContext<Backtrack>& context) = 0;
  };

  struct Worker {
    explicit Worker(const Backtrack& search);
    void explore(const Node& node, TreeContext<Backtrack>& context) const { rule->explore(node, context); }

    std::unique_ptr<Rule> rule;
  };

  Piece piece;
  CutRule cut_rule = CutRule::tree;
  int failure_limit = 0;  ///< events with more failures are skipped

  static auto fields(auto& self) { return std::tie(self.piece, self.cut_rule, self.failure_limit); }
};

/// The least limit that skips no more than the tolerance. It is the paper's LIMIT, for unequal probabilities
/// too.
int failure_limit(const Piece& piece, double tolerance);

/// Algorithm 2: each cut has the fewest free elements.
std::unique_ptr<Backtrack::Rule> minimum_cut_rule(const Backtrack& search);

/// A mass under this is skipped, since its products would lose digits.
inline constexpr double least_mass = 0x1p-1000;

/// A chance as two doubles. One that is too small for that is raised to a mass that will be skipped.
struct PlainChance {
  explicit PlainChance(const Chance& chance) : works(plain(chance.works)), fails(plain(chance.fails)) {}
  static double plain(Scaled value) { return value.is_zero() ? 0 : std::max(value.value(), least_mass / 2); }

  double works;
  double fails;
};

/// Adds up doubles exactly at the cost of one integer addition: it has a counter for each exponent.
class MassCounter {
 public:
  /// The mass must be a normal number, or 0.
  void add(double mass) {
    const auto bits = std::bit_cast<std::uint64_t>(mass);
    counters_[bits >> 52] += (bits & (hidden_bit - 1)) | hidden_bit;
  }
  void move_to(ExactSum& sum);

 private:
  __extension__ using Counter = unsigned __int128;
  static constexpr std::uint64_t hidden_bit = std::uint64_t{1} << 52;
  std::array<Counter, 1025> counters_{};
};

struct MassCounters {
  MassCounter works;
  MassCounter fails;
  MassCounter skipped;

  /// Whether an event is worth exploring. If not, it has been accounted for.
  bool admits(double before, double chance, bool is_within_limit) {
    if (before * chance >= least_mass && is_within_limit) [[likely]] {
      return true;
    }
    if (chance > 0) skipped.add(std::max(before * chance, least_mass));
    return false;
  }
  void move_to(Masses& masses) {
    works.move_to(masses.works);
    fails.move_to(masses.fails);
    skipped.move_to(masses.skipped);
  }
};

}  // namespace coppice::reliability
