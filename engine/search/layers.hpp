#pragma once

// The layers shape: dynamic programs that go level by level and merge equal states. The states of a layer are
// hashed into shards. A worker gets all that was sent to one shard, merges it, and sends the successors on.
// Ranks own shards, so a layer may be larger than one machine's memory. A job describes its problem by one
// type:
//
//   struct Paths {
//     static constexpr auto kind = "paths/1";
//     struct Stage;   // how to run one layer; it has the members of LayerShape
//     struct Result;  // void merge(const Result&): associative and commutative, applied exactly once
//     struct Worker;  // Worker(const Paths&); void explore(LayerContext<Paths>&)
//     bool advance(Stage&, Result&) const;
//   };
//
// advance() runs on one rank when a layer is done, with the result of all ranks so far. It sets up the stage
// of a later layer and may change the result, or else it returns false. Nothing that a worker sees depends on
// the number of workers, so even floating-point sums within a shard come out the same.

#include <algorithm>
#include <memory>
#include <mutex>
#include <span>
#include <utility>

#include "engine/search/plan.hpp"
#include "engine/search/search.hpp"
#include "engine/search/segment.hpp"

namespace coppice {

template <class Problem>
class LayerSearch;

/// A worker's link to the engine while it explores one shard. That cannot be cut short, so shards must be
/// small.
template <class Problem>
class LayerContext {
 public:
  [[nodiscard]] const Problem::Stage& stage() const { return stage_; }
  [[nodiscard]] std::uint32_t shard() const { return shard_; }
  /// By channel, and then by source.
  [[nodiscard]] std::span<const Segment> inputs() const { return inputs_; }
  /// Empty at the start of each shard.
  Problem::Result& result() { return result_; }
  void count_nodes(std::uint64_t nodes) { slice_->count_nodes(nodes); }

  /// Room for the one segment that this shard may send to that channel of a shard of a later layer. It is
  /// aligned to 8 bytes, and must be filled before explore() returns.
  std::span<std::uint8_t> send(std::uint32_t layer, std::uint32_t shard, std::uint32_t channel,
                               std::size_t bytes) {
    std::span<std::uint8_t> room;
    slice_->handed_over().push_back(make_segment({layer, shard, channel, shard_}, bytes, room));
    return room;
  }

 private:
  friend class LayerSearch<Problem>;

  Problem::Stage stage_{};
  std::uint32_t shard_ = 0;
  std::vector<Segment> inputs_;
  Problem::Result result_{};
  Slice* slice_ = nullptr;
};

template <class Problem>
class LayerSearch final : public Search, public Layering {
 public:
  using Stage = Problem::Stage;
  using Result = Problem::Result;

  explicit LayerSearch(Problem problem) : problem_(std::move(problem)) {}

  [[nodiscard]] Order order() const override { return Order::depth_first; }
  [[nodiscard]] std::uint64_t grain() const override { return 1; }
  [[nodiscard]] double cutoff() const override { return infinity; }
  std::unique_ptr<Explorer> make_explorer() override { return std::make_unique<ShardExplorer>(*this); }
  Layering* layering() override { return this; }

  [[nodiscard]] Findings findings() const override {
    const std::scoped_lock lock(mutex_);
    return {encode(result_), encode(stage_), nodes_};
  }
  void absorb(const Findings& findings) override {
    learn(findings.shared);
    add(decode<Result>(findings.result), findings.nodes);
  }
  [[nodiscard]] Findings combine(const Findings& one, const Findings& other) const override {
    auto result = decode<Result>(one.result);
    result.merge(decode<Result>(other.result));
    const bool other_is_later = decode<Stage>(other.shared).layer > decode<Stage>(one.shared).layer;
    return {encode(result), other_is_later ? other.shared : one.shared, one.nodes + other.nodes};
  }
  std::optional<Bytes> take_news(bool /*urgent_only*/) override { return {}; }
  void learn(ByteView news) override {
    auto stage = decode<Stage>(news);
    const std::scoped_lock lock(mutex_);
    if (stage.layer >= stage_.layer) stage_ = std::move(stage);
  }

  [[nodiscard]] LayerShape shape() const override {
    const std::scoped_lock lock(mutex_);
    return {stage_.layer, stage_.shards};
  }
  bool advance() override {
    const std::scoped_lock lock(mutex_);
    Stage next = stage_;  // the last stage stays, so a snapshot from after the end resumes to the same end
    if (!problem_.advance(next, result_)) return false;
    stage_ = std::move(next);
    return true;
  }
  std::optional<Findings> take_findings() override {
    const std::scoped_lock lock(mutex_);
    if (!std::exchange(has_findings_, false)) return {};
    return Findings{encode(std::exchange(result_, {})), encode(stage_), std::exchange(nodes_, 0)};
  }

 private:
  class ShardExplorer final : public Explorer {
   public:
    explicit ShardExplorer(LayerSearch& search) : search_(search), worker_(search.problem_) {}

    void explore(ByteView ticket, Slice& slice) override {
      {
        const std::scoped_lock lock(search_.mutex_);
        context_.stage_ = search_.stage_;
      }
      context_.shard_ = read_segment(ticket).address.shard;
      context_.inputs_.clear();
      for (const Task& input : slice.inputs()) context_.inputs_.push_back(read_segment(input.bytes()));
      std::ranges::sort(context_.inputs_, {}, [](const Segment& input) {
        return std::pair(input.address.channel, input.address.source);
      });
      context_.result_ = {};
      context_.slice_ = &slice;
      worker_.explore(context_);
    }
    void commit(std::uint64_t nodes) override { search_.add(context_.result_, nodes); }

   private:
    LayerSearch& search_;
    LayerContext<Problem> context_;
    Problem::Worker worker_;
  };

  void add(const Result& result, std::uint64_t nodes) {
    const std::scoped_lock lock(mutex_);
    result_.merge(result);
    nodes_ += nodes;
    has_findings_ = true;
  }

  const Problem problem_;
  mutable std::mutex mutex_;  // guards all below
  Stage stage_{};
  Result result_{};
  std::uint64_t nodes_ = 0;
  bool has_findings_ = false;
};

template <class Problem>
void add_layers(Catalog& catalog) {
  catalog.add(Problem::kind, [](ByteView problem) {
    return std::make_shared<LayerSearch<Problem>>(decode<Problem>(problem));
  });
}

/// `seed` is the one input of shard 0 of the first layer.
template <class Problem>
SearchStart start_layers(const Problem& problem, const typename Problem::Stage& first, ByteView seed) {
  std::span<std::uint8_t> room;
  Task segment = make_segment({first.layer, 0, 0, 0}, seed.size(), room);
  std::ranges::copy(seed, room.begin());
  return {.tag = 0,
          .spec = {Problem::kind, encode(problem), Shape::layers},
          .findings = {encode(typename Problem::Result{}), encode(first), 0},
          .roots = {std::move(segment)}};
}

}  // namespace coppice
