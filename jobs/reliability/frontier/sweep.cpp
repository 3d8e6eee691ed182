#include "jobs/reliability/frontier/sweep.hpp"

#include <algorithm>
#include <bit>
#include <cfenv>
#include <cmath>
#include <cstring>

#include "jobs/reliability/frontier/weights.hpp"

namespace coppice::reliability {
namespace {

/// What a shard's inputs are. On the way back, the values of its successors take the place of its states.
enum Channel : std::uint8_t { incoming, own_states, numbers_given };

/// A shard of this size stays in the second-level cache.
constexpr double bytes_per_shard = 600e3;
/// Every shard sends to every other, so beyond this many their number grows only with the root of the size.
constexpr double most_small_shards = 64;

/// The chances that a state will end up working and failing.
struct Prospect {
  double works = 0;
  double fails = 0;

  void add(const Prospect& other, double chance) {
    works += chance * other.works;
    fails += chance * other.fails;
  }
};

template <class T>
std::span<const T> view_as(ByteView bytes) {
  return {reinterpret_cast<const T*>(bytes.data()), bytes.size() / sizeof(T)};
}

/// The processor follows a long segment by itself, but cannot guess where the next one starts.
void prefetch(ByteView bytes) {
  for (std::size_t at = 0; at < std::min<std::size_t>(bytes.size(), 4096); at += 64)
    __builtin_prefetch(&bytes[at]);
}

}  // namespace

class Sweep::Worker::Impl {
 public:
  explicit Impl(const Sweep& sweep)
      : sweep_(sweep),
        steps_(static_cast<std::uint32_t>(sweep.program.steps.size())),
        states_(States::make(sweep.program.encoding)),
        weights_(Weights::make(sweep)) {}

  void explore(LayerContext<Sweep>& context) {
    context.stage().layer < steps_ ? go_forward(context) : go_back(context);
  }

 private:
  [[nodiscard]] std::uint32_t mirror(std::uint32_t layer) const { return 2 * steps_ - 1 - layer; }

  void go_forward(LayerContext<Sweep>& context) {
    const Stage& stage = context.stage();
    Result& result = context.result();
    merge(context);
    context.count_nodes(states_->size());
    if (sweep_.purpose == Purpose::importance) leave_for_the_way_back(context);
    const std::span<const std::uint32_t> kept =
        sweep_.most_states > 0 ? weights_->thin_out(sweep_.most_states / stage.shards + 1, result)
                               : std::span<const std::uint32_t>();
    states_->expand(sweep_.program.steps[stage.layer], kept, stage.next_shards, routes_);

    // Sorting within the cache and then copying is faster than writing to hundreds of cold segments at once.
    const ByteView keys = states_->sort(routes_);
    const ByteView weights = weights_->sort(routes_, result);
    const std::size_t key_bytes = states_->key_bytes();
    const std::size_t weight_bytes = weights_->bytes(stage.layer + 1);
    for (std::uint32_t shard = 0; shard < stage.next_shards; ++shard) {
      const std::size_t count = routes_.count(shard);
      if (count == 0) continue;
      const auto part = [&](ByteView all, std::size_t each) {
        return all.subspan(routes_.starts[shard] * each, count * each);
      };
      const std::span<std::uint8_t> room =
          context.send(stage.layer + 1, shard, incoming, count * (key_bytes + weight_bytes));
      std::ranges::copy(part(weights, weight_bytes),
                        std::ranges::copy(part(keys, key_bytes), room.begin()).out);
      result.sent += room.size();
    }
  }

  void merge(LayerContext<Sweep>& context) {
    const std::size_t key_bytes = states_->key_bytes();
    const std::size_t entry_bytes = key_bytes + weights_->bytes(context.stage().layer);
    starts_.assign(1, 0);
    for (const Segment& input : context.inputs())
      starts_.push_back(starts_.back() + input.bytes.size() / entry_bytes);
    numbers_.resize(std::max(numbers_.size(), starts_.back()));
    const auto keys_end = [&](std::size_t at) { return (starts_[at + 1] - starts_[at]) * key_bytes; };
    states_->reset(starts_.back());
    for (std::size_t at = 0; at < context.inputs().size(); ++at) {
      if (at + 1 < context.inputs().size()) prefetch(context.inputs()[at + 1].bytes);
      states_->merge(context.inputs()[at].bytes.first(keys_end(at)), &numbers_[starts_[at]]);
    }
    weights_->reset(context.stage(), states_->size());
    for (std::size_t at = 0; at < context.inputs().size(); ++at) {
      weights_->add(context.inputs()[at].bytes.subspan(keys_end(at)), &numbers_[starts_[at]]);
    }
  }

  /// The merged states, and for each source the numbers that its states got here.
  void leave_for_the_way_back(LayerContext<Sweep>& context) {
    const std::uint32_t layer = mirror(context.stage().layer);
    const ByteView keys = states_->keys();
    const auto room = context.send(layer, context.shard(), own_states, keys.size() + weights_->all().size());
    std::ranges::copy(weights_->all(), std::ranges::copy(keys, room.begin()).out);
    std::vector<std::uint32_t> lists;
    for (std::size_t at = 0; at < context.inputs().size(); ++at) {
      lists.insert(lists.end(), {context.inputs()[at].address.source,
                                 static_cast<std::uint32_t>(starts_[at + 1] - starts_[at])});
      lists.insert(lists.end(), numbers_.data() + starts_[at], numbers_.data() + starts_[at + 1]);
    }
    const std::size_t size = lists.size() * sizeof(std::uint32_t);
    std::memcpy(context.send(layer, context.shard(), numbers_given, size).data(), lists.data(), size);
  }

  /// Expands the same states again, which tells in what order the prospects of their successors have come.
  void go_back(LayerContext<Sweep>& context) {
    const Stage& stage = context.stage();
    const std::span<const Segment> inputs = context.inputs();
    const ByteView own = inputs[inputs.size() - 2].bytes;
    const std::size_t count = own.size() / (states_->key_bytes() + sizeof(double));
    numbers_.resize(std::max(numbers_.size(), count));
    states_->reset(count);
    states_->merge(own.first(count * states_->key_bytes()), numbers_.data());
    const Step& step = sweep_.program.steps[mirror(stage.layer)];
    states_->expand(step, {}, stage.next_shards, routes_);
    context.count_nodes(count);

    std::vector<const Prospect*> cursors(stage.next_shards);
    for (const Segment& input : inputs.first(inputs.size() - 2))
      cursors[input.address.source] = view_as<Prospect>(input.bytes).data();
    after_.resize(routes_.codes.size());
    for (std::size_t at = 0; at < after_.size(); ++at) {
      const std::uint32_t place = Routes::place(routes_.codes[at]);
      if (place < routes_.shards) {
        after_[at] = *cursors[place]++;
      } else if (place == routes_.shards + Routes::nowhere) {
        after_[at] =
            after_[static_cast<std::size_t>(std::countr_zero(routes_.codes[at])) * count + at % count];
      } else {
        after_[at] = place == routes_.shards + Routes::works ? Prospect{1, 0} : Prospect{0, 1};
      }
    }
    std::feclearexcept(FE_UNDERFLOW);
    add_importance(step, view_as<double>(own.subspan(count * states_->key_bytes())), context.result());
    if (stage.layer + 1 < 2 * steps_)
      send_prospects(step, view_as<std::uint32_t>(inputs.back().bytes), context);
    context.result().underflow = std::fetestexcept(FE_UNDERFLOW) != 0;
  }

  /// A link's importance is, over the states before it, their weight times the difference that it makes.
  void add_importance(const Step& step, std::span<const double> weights, Result& result) {
    int bit = -1;
    for (const Operation& operation : step.operations) {
      bit += operation.odds.empty() ? 0 : 1;
      if (operation.origin < 0) continue;
      double sum = 0;
      for (std::uint32_t outcome = 0; outcome < routes_.outcomes; ++outcome) {
        if ((outcome >> bit & 1) != 0) continue;
        const double chance = outcome_chance(step, outcome, 0, bit).value();
        const Prospect* without = &after_[outcome * weights.size()];
        const Prospect* with = &after_[(outcome | 1U << bit) * weights.size()];
        for (std::size_t state = 0; state < weights.size(); ++state) {
          // Of the two equal differences, that of the smaller numbers has more digits.
          const double gain = without[state].fails < with[state].works
                                  ? without[state].fails - with[state].fails
                                  : with[state].works - without[state].works;
          sum += weights[state] * chance * std::max(gain, 0.0);
        }
      }
      result.importance.resize(std::max<std::size_t>(result.importance.size(), operation.origin + 1));
      result.importance[operation.origin].add(Scaled(sum));
    }
  }

  void send_prospects(const Step& step, std::span<const std::uint32_t> lists, LayerContext<Sweep>& context) {
    std::vector<Prospect> prospects(routes_.states);
    for (std::uint32_t outcome = 0; outcome < routes_.outcomes; ++outcome) {
      const double chance = outcome_chance(step, outcome, 0).value();
      for (std::size_t state = 0; state < prospects.size(); ++state)
        prospects[state].add(after_[outcome * prospects.size() + state], chance);
    }
    for (; !lists.empty(); lists = lists.subspan(2 + lists[1])) {
      auto* place = reinterpret_cast<Prospect*>(
          context.send(context.stage().layer + 1, lists[0], incoming, lists[1] * sizeof(Prospect)).data());
      for (const std::uint32_t number : lists.subspan(2, lists[1])) *place++ = prospects[number];
    }
  }

  const Sweep& sweep_;
  std::uint32_t steps_;
  std::unique_ptr<States> states_;
  std::unique_ptr<Weights> weights_;
  Routes routes_;
  std::vector<std::size_t> starts_;  ///< of each input among all entries
  std::vector<std::uint32_t> numbers_;
  std::vector<Prospect> after_;
};

Sweep::Worker::Worker(const Sweep& sweep) : impl_(std::make_unique<Impl>(sweep)) {}

Sweep::Worker::~Worker() = default;

void Sweep::Worker::explore(LayerContext<Sweep>& context) { impl_->explore(context); }

void Sweep::Result::merge(const Result& other) {
  const auto merge_each = [](auto& mine, const auto& theirs, const auto& merge_one) {
    mine.resize(std::max(mine.size(), theirs.size()));
    for (std::size_t at = 0; at < theirs.size(); ++at) merge_one(mine[at], theirs[at]);
  };
  const auto by_merge = [](auto& mine, const auto& theirs) { mine.merge(theirs); };
  merge_each(masses, other.masses, by_merge);
  merge_each(importance, other.importance, by_merge);
  merge_each(heaviest, other.heaviest, [](double& mine, double theirs) { mine = std::max(mine, theirs); });
  polynomial.resize(std::max(polynomial.size(), other.polynomial.size()));
  add_counts(polynomial.data(), other.polynomial);
  underflow |= other.underflow;
  dropped += other.dropped;
  sent += other.sent;
}

std::size_t Sweep::links_before(std::size_t step) const {
  std::size_t links = 0;
  for (const Step& earlier : std::span(program.steps).first(step))
    links += static_cast<std::size_t>(earlier.random_operations());
  return links;
}

bool Sweep::advance(Stage& stage, Result& result) const {
  const std::size_t steps = program.steps.size();
  const bool goes_back = purpose == Purpose::importance;
  if (goes_back && stage.layer < steps) stage.earlier_shards.push_back(stage.shards);
  if (++stage.layer >= steps) {
    if (!goes_back || stage.layer == 2 * steps) return false;
    stage.next_shards = stage.layer == steps ? stage.next_shards : stage.shards;
    stage.shards = stage.earlier_shards[2 * steps - 1 - stage.layer];
    return true;
  }
  // The size of the layer after this one is not known yet, so its shards go by this one's.
  const double shards = static_cast<double>(std::exchange(result.sent, 0)) / bytes_per_shard;
  stage.shards = stage.next_shards;
  const double wanted = std::max(1.0, std::min(shards, std::max(most_small_shards, std::sqrt(16 * shards))));
  // Rounded to a power of two, or to a multiple of 16, so that the usual numbers of workers get equal shares.
  stage.next_shards = wanted < 16 ? std::bit_ceil(static_cast<std::uint32_t>(wanted))
                                  : 16 * static_cast<std::uint32_t>(std::ceil(wanted / 16));

  for (std::size_t k = 0; k < result.heaviest.size() && !goes_back; ++k) {
    const double heaviest = std::exchange(result.heaviest[k], 0);
    stage.boost[k] = heaviest > 0 && heaviest < 0x1p-100 ? std::min(-std::ilogb(heaviest), 1000) : 0;
    stage.exponent[k] -= stage.boost[k];
  }
  // A set that already works does so with or without each further link: its count is multiplied by 1 + x.
  for (int link = 0; link < program.steps[stage.layer].random_operations() && purpose == Purpose::polynomial;
       ++link) {
    const std::vector<std::uint64_t> without = result.polynomial;
    result.polynomial.resize(without.size() + limbs());
    add_counts(result.polynomial.data() + limbs(), without);
  }
  return true;
}

SearchStart Sweep::start() const {
  Bytes seed = States::make(program.encoding)->first_key();
  const Bytes weight = Weights::make(*this)->first_weight();
  seed.insert(seed.end(), weight.begin(), weight.end());
  return start_layers(*this, {0, 1, 1, std::vector<int>(scenarios), std::vector<std::int64_t>(scenarios), {}},
                      seed);
}

// A state sends on up to four entries, and one layer is freed while the next is built.
double bytes_per_state(Encoding encoding) {
  return 5.0 * static_cast<double>(States::make(encoding)->key_bytes() + sizeof(double));
}

}  // namespace coppice::reliability
