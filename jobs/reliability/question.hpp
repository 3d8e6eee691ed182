#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "engine/model/network.hpp"
#include "jobs/job.hpp"

namespace coppice::reliability {

enum class Method : std::uint8_t { automatic, backtrack, frontier, sample };
enum class CutRule : std::uint8_t { tree, minimum };

/// The input and the options, checked and with all defaults filled in.
struct Question {
  /// Throws io::InputError.
  explicit Question(const JobRequest& request);

  Network network;             ///< every link says whether it is one-way, and every node has a probability
  std::vector<int> terminals;  ///< distinct, the source first; none if the measure is operative
  bool directed = false;
  /// For the links without a probability of their own. It is missing only if just a curve or the polynomial
  /// is asked for.
  std::optional<Probability> p;
  bool has_value = true;  ///< every link has a probability
  std::vector<double> curve;
  bool polynomial = false;
  bool importance = false;

  Method method = Method::automatic;
  CutRule cut_rule = CutRule::tree;
  bool reduce = true;
  double tolerance = 0;
  std::uint64_t samples = 0;
  std::uint64_t seed = 0;

  [[nodiscard]] Probability probability(const Network::Link& link) const {
    return link.probability.value_or(p.value_or(Probability{0.5, 0.5}));
  }
};

std::vector<OptionSpec> reliability_options();
void check_options(const Options& options);

}  // namespace coppice::reliability
