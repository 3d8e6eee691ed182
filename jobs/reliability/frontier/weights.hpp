#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "jobs/reliability/frontier/states.hpp"
#include "jobs/reliability/frontier/sweep.hpp"

namespace coppice::reliability {

/// The weights of the states of one shard.
class Weights {
 public:
  static std::unique_ptr<Weights> make(const Sweep& sweep);
  virtual ~Weights() = default;

  /// Of a state that comes into that layer.
  [[nodiscard]] virtual std::size_t bytes(std::size_t layer) const = 0;
  [[nodiscard]] virtual Bytes first_weight() const = 0;

  /// Starts a layer with that many states of no weight.
  virtual void reset(const Sweep::Stage& stage, std::size_t states) = 0;
  virtual void add(ByteView weights, const std::uint32_t* numbers) = 0;
  /// Keeps the `most` heaviest states, and returns their numbers. It may keep all, and then returns none.
  virtual std::span<const std::uint32_t> thin_out(std::size_t /*most*/, Sweep::Result& /*result*/) {
    return {};
  }
  [[nodiscard]] virtual ByteView all() const = 0;
  /// The weights of the outcomes that go to shards, by their positions. The others go into the result.
  virtual ByteView sort(const Routes& routes, Sweep::Result& result) = 0;
};

/// The probability of one outcome of a step, leaving out the random operation `except`.
Scaled outcome_chance(const Step& step, std::uint32_t outcome, std::size_t scenario, int except = -1);

/// Adds counts to as many others.
void add_counts(std::uint64_t* sums, std::span<const std::uint64_t> counts);

}  // namespace coppice::reliability
