#include "jobs/reliability/frontier/states.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

#include "engine/base/vectorise.hpp"
#include "jobs/reliability/frontier/encodings.hpp"

namespace coppice::reliability {
namespace {

using Word = std::uint64_t;

/// States are expanded this many at a time, so that all operations find them in the fastest cache.
constexpr std::size_t batch = 512;

/// `keys` and `codes` have one row of `stride` entries for each outcome.
template <std::size_t Words, std::uint32_t Outcomes>
void route(const Word* keys, std::size_t stride, std::size_t count, std::uint32_t shards,
           std::uint32_t* codes) {
#pragma omp simd
  for (std::size_t state = 0; state < count; ++state) {
#pragma GCC unroll 4
    for (std::uint32_t outcome = 0; outcome < Outcomes; ++outcome) {
      const Word* key = keys + (outcome * stride + state) * Words;
      Word members = 0;
#pragma GCC unroll 4
      for (std::uint32_t other = 0; other < Outcomes; ++other) {
        Word difference = 0;
        for (std::size_t at = 0; at < Words; ++at)
          difference |= key[at] ^ keys[(other * stride + state) * Words + at];
        members |= static_cast<Word>(difference == 0) << other;
      }
      Word place = hash_into<Words>(key, 2, shards);
      place = is_decided(key[0]) ? shards + key[0] / 2 : place;
      place = (members & ((1U << outcome) - 1)) != 0 ? shards + Routes::nowhere : place;
      codes[outcome * stride + state] = static_cast<std::uint32_t>(place << 4 | members);
    }
  }
}

template <std::size_t Words>
void route_outcomes(const Word* keys, std::size_t count, std::uint32_t* codes, const Routes& routes) {
  static_assert(fate_fails / 2 == Routes::fails && fate_works / 2 == Routes::works &&
                fate_unknown / 2 == Routes::unknown);
  if (routes.outcomes == 4) return route<Words, 4>(keys, routes.states, count, routes.shards, codes);
  if (routes.outcomes == 2) return route<Words, 2>(keys, routes.states, count, routes.shards, codes);
  route<Words, 1>(keys, routes.states, count, routes.shards, codes);
}

FOR_EACH_PROCESSOR void route_short(std::size_t words, const Word* keys, std::size_t count,
                                    std::uint32_t* codes, const Routes& routes) {
  words == 1 ? route_outcomes<1>(keys, count, codes, routes) : route_outcomes<2>(keys, count, codes, routes);
}

/// A stable counting sort.
void find_positions(Routes& routes) {
  routes.starts.assign(routes.shards + Routes::extra_places + 1, 0);
  routes.positions.resize(routes.codes.size());
  std::uint32_t* const starts = routes.starts.data();
  std::uint32_t* position = routes.positions.data();
  for (const std::uint32_t code : routes.codes) *position++ = starts[Routes::place(code) + 1]++;
  std::partial_sum(routes.starts.begin(), routes.starts.end(), routes.starts.begin());
  position = routes.positions.data();
  for (const std::uint32_t code : routes.codes) *position++ += starts[Routes::place(code)];
}

template <class Shape>
class PackedStates final : public States {
 public:
  using Key = Shape::Key;

  [[nodiscard]] std::size_t key_bytes() const override { return sizeof(Key); }
  [[nodiscard]] Bytes first_key() const override {
    const auto bytes = std::bit_cast<std::array<std::uint8_t, sizeof(Key)>>(Shape::empty());
    return {bytes.begin(), bytes.end()};
  }

  void reset(std::size_t most) override { table_.reset(most); }
  void merge(ByteView keys, std::uint32_t* numbers) override {
    table_.merge({reinterpret_cast<const Key*>(keys.data()), keys.size() / sizeof(Key)}, numbers);
  }
  [[nodiscard]] std::size_t size() override { return table_.keys().size(); }
  [[nodiscard]] ByteView keys() override {
    return {reinterpret_cast<const std::uint8_t*>(table_.keys().data()), table_.keys().size_bytes()};
  }

  void expand(const Step& step, std::span<const std::uint32_t> chosen, std::uint32_t shards,
              Routes& routes) override {
    std::span<Key> states = table_.keys();
    for (std::size_t at = 0; at < chosen.size(); ++at) states[at] = states[chosen[at]];
    if (!chosen.empty()) states = states.first(chosen.size());
    routes.states = states.size();
    routes.outcomes = 1U << step.random_operations();
    routes.shards = shards;
    routes.codes.resize(states.size() * routes.outcomes);
    if (outcomes_.size() < routes.codes.size()) outcomes_.resize(routes.codes.size());
    for (std::size_t first = 0; first < states.size(); first += batch) {
      const std::size_t count = std::min(batch, states.size() - first);
      const auto row = [&](std::size_t outcome) {
        return std::span(outcomes_).subspan(outcome * states.size() + first, count);
      };
      std::ranges::copy(states.subspan(first, count), row(0).begin());
      std::size_t rows = 1;
      for (const Operation& operation : step.operations) {
        const bool is_random = !operation.odds.empty();
        for (std::size_t outcome = 0; outcome < rows; ++outcome) {
          if (is_random) {
            std::ranges::copy(row(outcome), row(rows + outcome).begin());
            Shape::apply(operation, true, row(rows + outcome));
          }
          Shape::apply(operation, !is_random, row(outcome));
        }
        rows *= is_random ? 2 : 1;
      }
      if constexpr (Shape::words <= 2) {
        route_short(Shape::words, outcomes_[first].data(), count, &routes.codes[first], routes);
      } else {
        route_outcomes<Shape::words>(outcomes_[first].data(), count, &routes.codes[first], routes);
      }
    }
    find_positions(routes);
  }

  ByteView sort(const Routes& routes) override {
    if (sorted_.size() < routes.codes.size()) sorted_.resize(routes.codes.size());
    Key* const sorted = sorted_.data();
    const Key* outcome = outcomes_.data();
    for (const std::uint32_t position : routes.positions) sorted[position] = *outcome++;
    return {reinterpret_cast<const std::uint8_t*>(sorted), routes.codes.size() * sizeof(Key)};
  }

 private:
  StateTable<Shape::words> table_;
  std::vector<Key> outcomes_;
  std::vector<Key> sorted_;
};

}  // namespace

std::unique_ptr<States> States::make(Encoding encoding) {
  switch (encoding) {
    case Encoding::plain16: return std::make_unique<PackedStates<Plain16>>();
    case Encoding::marked12: return std::make_unique<PackedStates<Marked12>>();
    case Encoding::marked20: return std::make_unique<PackedStates<Marked20>>();
    case Encoding::marked30: return std::make_unique<PackedStates<Marked30>>();
    case Encoding::marked64: return std::make_unique<PackedStates<Marked64>>();
    case Encoding::directed14: return std::make_unique<PackedStates<Reachability>>();
    case Encoding::none: break;
  }
  throw std::logic_error("a frontier that is too wide has no states");
}

}  // namespace coppice::reliability
