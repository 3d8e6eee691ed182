#pragma once

// The tree shape: branch and bound, backtracking, enumeration. A job describes its problem by one type:
//
//   struct Queens {
//     static constexpr auto kind = "queens/1";
//     static constexpr Order order = Order::depth_first;
//     static constexpr std::uint64_t grain = 1000;  // see Search::grain
//     struct Node;    // a subtree
//     struct Result;  // void merge(const Result&): associative and commutative, applied exactly once
//     struct Shared;  // Gain merge(const Shared&): also idempotent; it spreads while the search runs
//     struct Worker;  // Worker(const Queens&); void explore(const Node&, TreeContext<Queens>&)
//     double cutoff(const Shared&) const;           // optional, see Search::cutoff
//     double setup_work() const;                    // optional, see Search::setup_work
//   };
//
// The problem, Node, Result and Shared are records (codec.hpp). Use Nothing for a part that is not needed.
// A Result that grows, like a list, should have `std::size_t bytes() const`, so that memory limits hold.
// Bounds are costs: a search that maximises negates them.
//
// A deterministic run makes a new Worker for each turn (turns.hpp). It comes out the same if explore() reads
// no clock and no state but its worker's and its context's. A Worker that learns as it goes may have `Bytes
// memory() const`, which a later one finds in TreeContext::memory().

#include <atomic>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <utility>

#include "engine/base/memory_fence.hpp"
#include "engine/search/plan.hpp"
#include "engine/search/search.hpp"

namespace coppice {

/// What a merge of shared knowledge brought. A major gain goes to the other ranks at once.
enum class Gain : std::uint8_t { none, minor, major };

struct Nothing {
  static Gain merge(const Nothing& /*other*/) { return Gain::none; }
  static auto fields(auto& /*self*/) { return std::tie(); }
};

template <class Result>
concept Growing = requires(const Result& result) { result.bytes(); };

template <class Problem>
class TreeSearch;

/// A worker's link to the engine during one call of explore(). When that call returns, every part of the
/// subtree must be accounted for: explored into result(), pruned, handed over or kept.
template <class Problem>
class TreeContext {
 public:
  using Node = Problem::Node;
  using Result = Problem::Result;
  using Shared = Problem::Shared;

  void count_nodes(std::uint64_t nodes = 1) { slice_->count_nodes(nodes); }
  /// For work that the nodes do not show: about how many nanoseconds it takes, reckoned from sizes and
  /// counts. A deterministic run yields by it.
  void count_work(double units) { slice_->count_work(units); }
  /// If so, the worker must not use a cache that other workers write.
  [[nodiscard]] bool is_deterministic() const { return slice_->is_turn(); }
  /// Empty unless the run is deterministic.
  [[nodiscard]] ByteView memory() const { return slice_->memory(); }
  /// The bound that the subtree came with. In a best-first search it was the least on this rank.
  [[nodiscard]] double bound() const { return slice_->bound(); }
  [[nodiscard]] double cutoff() const { return search_.cutoff(); }
  /// It changes with each major gain of the shared knowledge, and is cheap enough to poll per node.
  [[nodiscard]] std::uint64_t revision() const { return search_.revision_.load(std::memory_order_relaxed); }
  /// Empty at the start of each call of explore().
  Result& result() { return result_; }

  /// The poll for the inner loop. When it is true, hand over the open subtrees and return.
  [[nodiscard]] bool should_yield() const { return slice_->should_yield() || is_laden(); }
  /// The same for a worker that has nothing to give away: idle workers do not make it true.
  [[nodiscard]] bool must_yield() const { return slice_->must_yield() || is_laden(); }
  /// The sitting is ending: even a long step should be cut short.
  [[nodiscard]] bool stopping() const { return slice_->stopping(); }
  /// While true, go depth first and hand over only when asked.
  [[nodiscard]] bool short_of_memory() const { return slice_->short_of_memory(); }

  /// Queues a subtree for any worker. Give shallow ones first.
  void hand_over(const Node& node, double bound = -infinity) { slice_->hand_over(encoded(node), bound); }
  /// Like hand_over, but this worker gets the subtree back next, unless the sitting ends.
  void keep(const Node& node, double bound = -infinity) { slice_->keep(encoded(node), bound); }

  /// Publishes knowledge at once. It stays even if this slice is never committed.
  void share(const Shared& knowledge) const { search_.share(knowledge); }
  /// Calls reader(const Shared&) under the search's lock.
  template <class Reader>
  void read_shared(const Reader& reader) const {
    const std::scoped_lock lock(search_.mutex_);
    reader(std::as_const(search_.shared_));
  }

  /// A loop that idle workers of this rank join. Of this context, its body may use only the const members,
  /// and must not read what another index shares.
  void parallel_for(int count, const std::function<void(int)>& body) const {
    slice_->parallel_for(count, body);
  }

 private:
  friend class TreeSearch<Problem>;
  explicit TreeContext(TreeSearch<Problem>& search) : search_(search) {}

  /// The memory guard sees only what has been committed.
  [[nodiscard]] bool is_laden() const {
    if constexpr (Growing<Result>) return result_.bytes() > chunk_bytes / 4;
    return false;
  }

  ByteView encoded(const Node& node) {
    buffer_.clear();
    Encoder{buffer_}(node);
    return buffer_;
  }

  TreeSearch<Problem>& search_;
  Slice* slice_ = nullptr;
  Result result_{};
  Bytes buffer_;
};

template <class Problem>
class TreeSearch final : public Search {
 public:
  using Result = Problem::Result;
  using Shared = Problem::Shared;

  explicit TreeSearch(std::shared_ptr<const Problem> problem) : problem_(std::move(problem)) {}

  [[nodiscard]] Order order() const override { return Problem::order; }
  [[nodiscard]] std::uint64_t grain() const override { return Problem::grain; }
  std::unique_ptr<Explorer> make_explorer() override { return std::make_unique<TreeExplorer>(*this); }
  [[nodiscard]] std::shared_ptr<Search> fork() const override {
    return std::make_shared<TreeSearch>(problem_);
  }
  [[nodiscard]] double setup_work() const override {
    if constexpr (requires { problem_->setup_work(); }) {
      return problem_->setup_work();
    } else {
      return 0;
    }
  }
  [[nodiscard]] double cutoff() const override { return cutoff_.load(std::memory_order_relaxed); }

  [[nodiscard]] Findings findings() const override {
    const std::scoped_lock lock(mutex_);
    return {encode(result_), encode(shared_), nodes_};
  }
  [[nodiscard]] std::size_t result_bytes() const override {
    if constexpr (Growing<Result>) {
      const std::scoped_lock lock(mutex_);
      return result_.bytes();
    }
    return 0;
  }
  void absorb(const Findings& findings) override {
    learn(findings.shared);
    add(decode<Result>(findings.result), findings.nodes);
  }
  [[nodiscard]] Findings combine(const Findings& one, const Findings& other) const override {
    return {merged<Result>(one.result, other.result), merged<Shared>(one.shared, other.shared),
            one.nodes + other.nodes};
  }

  std::optional<Bytes> take_news(bool urgent_only) override {
    if (unsent_gain_.load(std::memory_order_relaxed) < (urgent_only ? Gain::major : Gain::minor)) return {};
    const std::scoped_lock lock(mutex_);
    unsent_gain_ = Gain::none;
    return encode(std::exchange(unsent_, {}));
  }
  void learn(ByteView news) override { share(decode<Shared>(news)); }

 private:
  friend class TreeContext<Problem>;

  class TreeExplorer final : public Explorer {
   public:
    explicit TreeExplorer(TreeSearch& search) : context_(search), worker_(*search.problem_) {}

    void explore(ByteView task, Slice& slice) override {
      decode_into(task, node_);
      context_.slice_ = &slice;
      context_.result_ = {};
      worker_.explore(node_, context_);
    }
    void commit(std::uint64_t nodes) override { context_.search_.add(context_.result_, nodes); }
    [[nodiscard]] Bytes memory() const override {
      if constexpr (requires { worker_.memory(); }) {
        return worker_.memory();
      } else {
        return {};
      }
    }

   private:
    TreeContext<Problem> context_;
    Problem::Worker worker_;
    Problem::Node node_{};
  };

  template <class Part>
  static Bytes merged(ByteView one, ByteView other) {
    auto part = decode<Part>(one);
    part.merge(decode<Part>(other));
    return encode(part);
  }

  void add(const Result& result, std::uint64_t nodes) {
    const std::scoped_lock lock(mutex_);
    result_.merge(result);
    nodes_ += nodes;
  }

  void share(const Shared& knowledge) {
    const MemoryFence lowered(false);  // half a merge would stay
    const std::scoped_lock lock(mutex_);
    const Gain gain = shared_.merge(knowledge);
    if (gain == Gain::none) return;
    unsent_.merge(knowledge);
    unsent_gain_ = std::max(unsent_gain_.load(), gain);
    if (gain != Gain::major) return;
    ++revision_;
    if constexpr (requires { problem_->cutoff(shared_); }) cutoff_ = problem_->cutoff(shared_);
  }

  const std::shared_ptr<const Problem> problem_;
  alignas(64) std::atomic<double> cutoff_{infinity};  // polled per node, so away from the lock's cache line
  std::atomic<std::uint64_t> revision_{0};
  alignas(64) mutable std::mutex mutex_;  // guards all below
  Result result_{};
  std::uint64_t nodes_ = 0;
  Shared shared_{};
  Shared unsent_{};
  std::atomic<Gain> unsent_gain_{Gain::none};
};

template <class Problem>
void add_tree(Catalog& catalog) {
  catalog.add(Problem::kind, [](ByteView problem) {
    return std::make_shared<TreeSearch<Problem>>(std::make_shared<const Problem>(decode<Problem>(problem)));
  });
}

template <class Problem>
SearchStart start_tree(const Problem& problem, const typename Problem::Node& root, double bound = -infinity,
                       const typename Problem::Shared& known = {}) {
  return {.tag = 0,
          .spec = {Problem::kind, encode(problem)},
          .findings = {encode(typename Problem::Result{}), encode(known), 0},
          .roots = {Task(encode(root), bound)}};
}

}  // namespace coppice
