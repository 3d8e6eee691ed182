#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "engine/search/layers.hpp"
#include "jobs/reliability/frontier/program.hpp"

namespace coppice::reliability {

/// One pass of the frontier method, on the layers shape. A segment is some keys, followed by their weights.
struct Sweep {
  static constexpr auto kind = "reliability.sweep/1";

  enum class Purpose : std::uint8_t {
    value,       ///< a weight is a probability for each scenario
    polynomial,  ///< a weight counts the sets of links by their size
    importance,  ///< all layers are kept, and a second pass runs back through them
  };

  struct Stage {
    std::uint32_t layer = 0;
    std::uint32_t shards = 1;
    std::uint32_t next_shards = 1;
    /// For each scenario: the weights that come in are to be multiplied by 2^boost, and then count 2^exponent
    /// each.
    std::vector<int> boost;
    std::vector<std::int64_t> exponent;
    std::vector<std::uint32_t> earlier_shards;  ///< of each layer, if there is a pass back

    static auto fields(auto& self) {
      return std::tie(self.layer, self.shards, self.next_shards, self.boost, self.exponent,
                      self.earlier_shards);
    }
  };

  struct Result {
    std::vector<Masses> masses;             ///< by scenario
    std::vector<std::uint64_t> polynomial;  ///< the working sets of the links so far, by size, in limbs()
    std::vector<ExactSum> importance;       ///< by the link's origin
    bool underflow = false;                 ///< in an importance
    std::uint64_t dropped = 0;              ///< states
    // Of the current layer alone.
    std::uint64_t sent = 0;  ///< bytes
    std::vector<double> heaviest;

    void merge(const Result& other);
    static auto fields(auto& self) {
      return std::tie(self.masses, self.polynomial, self.importance, self.underflow, self.dropped, self.sent,
                      self.heaviest);
    }
  };

  class Worker {
   public:
    explicit Worker(const Sweep& sweep);
    ~Worker();
    void explore(LayerContext<Sweep>& context);

   private:
    class Impl;
    std::unique_ptr<Impl> impl_;
  };

  Program program;
  Purpose purpose = Purpose::value;
  std::size_t scenarios = 1;
  /// Beyond this many states in a layer, the lightest are dropped into the bounds. 0 for no limit.
  std::uint64_t most_states = 0;

  /// The random operations of the steps before that one.
  [[nodiscard]] std::size_t links_before(std::size_t step) const;
  /// The 64-bit words of a count.
  [[nodiscard]] std::size_t limbs() const { return links_before(program.steps.size()) / 64 + 1; }

  bool advance(Stage& stage, Result& result) const;
  [[nodiscard]] SearchStart start() const;

  static auto fields(auto& self) {
    return std::tie(self.program, self.purpose, self.scenarios, self.most_states);
  }
};

/// The memory that a sweep needs for each state of its widest layer, with one probability each.
double bytes_per_state(Encoding encoding);

}  // namespace coppice::reliability
