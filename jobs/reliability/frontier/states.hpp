#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "engine/base/codec.hpp"
#include "jobs/reliability/frontier/program.hpp"

namespace coppice::reliability {

/// Where each outcome of each state goes: to a shard, or to one of the places after the shards. Outcomes of
/// one state that are equal go together, as the first of them.
struct Routes {
  enum Place : std::uint8_t { fails, works, unknown, nowhere, extra_places };

  std::size_t states = 0;
  std::uint32_t outcomes = 0;
  std::uint32_t shards = 0;
  /// At outcome * states + state: the place times 16, plus a bit for each outcome that it stands for.
  std::vector<std::uint32_t> codes;
  std::vector<std::uint32_t> positions;  ///< of each outcome, when they are sorted by place
  std::vector<std::uint32_t> starts;     ///< of each place in that order, and the end

  [[nodiscard]] std::size_t count(std::size_t place) const { return starts[place + 1] - starts[place]; }

  static std::uint32_t place(std::uint32_t code) { return code >> 4; }
  static std::uint32_t members(std::uint32_t code) { return code & 15; }
};

/// The states of one shard, without their weights. It hides the encoding from the rest of the sweep.
class States {
 public:
  static std::unique_ptr<States> make(Encoding encoding);
  virtual ~States() = default;

  [[nodiscard]] virtual std::size_t key_bytes() const = 0;
  /// The state before the first step.
  [[nodiscard]] virtual Bytes first_key() const = 0;

  virtual void reset(std::size_t most) = 0;
  /// Writes the number of each key.
  virtual void merge(ByteView keys, std::uint32_t* numbers) = 0;
  [[nodiscard]] virtual std::size_t size() = 0;
  [[nodiscard]] virtual ByteView keys() = 0;

  /// Of the states with these numbers, or of all if there are none.
  virtual void expand(const Step& step, std::span<const std::uint32_t> chosen, std::uint32_t shards,
                      Routes& routes) = 0;
  /// The keys of the outcomes, by their positions.
  virtual ByteView sort(const Routes& routes) = 0;
};

}  // namespace coppice::reliability
