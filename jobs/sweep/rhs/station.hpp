#pragma once

#include <optional>
#include <unordered_set>

#include "engine/search/tree.hpp"
#include "jobs/mip/knowledge.hpp"
#include "jobs/mip/subproblem.hpp"
#include "jobs/sweep/rhs/targets.hpp"

namespace coppice::sweep {

/// What the workers of a sweep share.
struct Knowledge {
  Envelope envelope;
  std::vector<mip::Pseudocost> pseudocosts;

  Gain merge(const Knowledge& other) {
    const Gain gain = merge_pseudocosts(pseudocosts, other.pseudocosts);
    return envelope.merge(other.envelope) ? Gain::major : gain;
  }
  static auto fields(auto& self) { return std::tie(self.envelope, self.pseudocosts); }
};

/// A subproblem of a sweep. Its LP stands at one theta at a time, where the envelope is its incumbent. So the
/// heuristics and the branching of a solve work on it as they are.
class Station final : public mip::Subproblem {
 public:
  /// Publishes new segments, and calls learn().
  using Publish = std::function<void(Envelope)>;

  /// The family and the model must outlive it.
  Station(const Family& family, const mip::Strengthened& strengthened, Interrupt interrupt, Publish publish,
          std::uint64_t seed);

  /// Theta's, in model().
  [[nodiscard]] int parameter() const { return parameter_; }
  [[nodiscard]] double theta() const { return theta_; }
  [[nodiscard]] std::span<const Target> targets() const { return targets_.all(); }

  void move_to(double theta);
  /// Frees theta in the LP and forgets the incumbent, so that all that is deduced holds for the whole family.
  void roam();
  /// The envelope must be at least as good as the last.
  void learn(const Envelope& envelope);

  /// Runs heuristics with theta fixed in the domain too, and then undoes what followed from that.
  template <class Heuristics>
  void while_fixed(const Heuristics& heuristics) {
    const mip::Domain::Mark mark = domain().mark();
    domain().fix(parameter_, theta_);
    heuristics();
    domain().undo(mark);
  }

  /// The point's discrete choices go into the envelope for every theta.
  std::optional<double> offer(std::span<const double> point) override;
  /// The same for a node that leaves no discrete choice. Returns whether it holds nothing more.
  bool settle(std::span<const double> point);

 private:
  bool publish_all_of(std::vector<double> whole);
  [[nodiscard]] std::uint64_t hash_of_choices(std::span<const double> whole) const;

  const Family& family_;
  Publish publish_;
  std::optional<Lattice> lattice_;
  Targets targets_;
  int parameter_;
  double theta_ = 0;
  bool is_roaming_ = true;
  std::unordered_set<std::uint64_t> traced_;
};

}  // namespace coppice::sweep
