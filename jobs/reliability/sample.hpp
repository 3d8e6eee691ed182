#pragma once

// Monte Carlo by splitting on the creation process (Murray, Cancela and Rubino). Each element comes to work
// at a random time, which is before time 1 with its probability. A thousand networks grow side by side in
// equal steps of time; after each step those that already work are replaced by copies of the others. The
// product of the shares that were left is an unbiased estimate of the unreliability, however small that is.
// Where failures are common there is one step, and this is plain sampling.

#include <cstdint>
#include <vector>

#include "engine/base/random.hpp"
#include "engine/search/tree.hpp"
#include "jobs/reliability/piece.hpp"

namespace coppice::reliability {

struct Estimate {
  Scaled unreliability;
  Scaled variance;  ///< of that estimate
  std::uint64_t networks = 0;

  static auto fields(auto& self) { return std::tie(self.unreliability, self.variance, self.networks); }
};

struct Sampling {
  static constexpr auto kind = "reliability.sample/1";
  static constexpr Order order = Order::depth_first;
  static constexpr std::uint64_t grain = 1;
  using Shared = Nothing;

  /// Independent repetitions, each seeded by its number.
  struct Node {
    int steps = 0;  ///< 0 at the root, whose pilot runs choose it
    std::uint64_t first = 0;
    std::uint64_t end = 0;

    static auto fields(auto& self) { return std::tie(self.steps, self.first, self.end); }
  };

  struct Result {
    std::uint64_t repetitions = 0;
    ExactSum sum;
    ExactSum squares;

    void merge(const Result& other);
    /// It needs two repetitions.
    [[nodiscard]] std::optional<Estimate> estimate() const;
    static auto fields(auto& self) { return std::tie(self.repetitions, self.sum, self.squares); }
  };

  class Worker {
   public:
    explicit Worker(const Sampling& search);
    void explore(Node node, TreeContext<Sampling>& context);

   private:
    struct Repetition {
      Scaled estimate;
      int fewest_left = 0;  ///< after any step
    };
    std::optional<Repetition> repeat(int steps, Random random, const TreeContext<Sampling>& context);
    bool is_sure_to_work(const std::uint8_t* working, bool is_final);

    const Sampling& search_;
    std::size_t links_;
    std::vector<std::vector<std::pair<int, int>>> exits_;  ///< each node's links out, with their other ends
    std::vector<std::uint8_t> networks_;  ///< for each, whether each link and node works by now
    std::vector<std::uint8_t> reached_;
    std::vector<int> queue_;
  };

  Piece piece;
  std::uint64_t samples = 0;
  std::uint64_t seed = 0;

  static auto fields(auto& self) { return std::tie(self.piece, self.samples, self.seed); }
};

}  // namespace coppice::reliability
