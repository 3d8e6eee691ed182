#pragma once

// A search as the scheduler sees it: bytes and bounds, with no knowledge of the problem. Jobs do not
// implement these interfaces; tree.hpp and layers.hpp derive them from a job's own types.

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>

#include "engine/base/codec.hpp"
#include "engine/search/slice.hpp"

namespace coppice {

enum class Order : std::uint8_t { depth_first, best_first };

enum class Shape : std::uint8_t { tree, layers, tree_in_turns };

/// All that a rank needs to join a search.
struct SearchSpec {
  std::string kind;  ///< a name in the Catalog; it changes whenever one of the search's encodings does
  Bytes problem;
  Shape shape = Shape::tree;

  static auto fields(auto& self) { return std::tie(self.kind, self.problem, self.shape); }
};

/// What some part of a search has found.
struct Findings {
  Bytes result;  ///< merged exactly once, so it may be a sum
  Bytes shared;  ///< merged any number of times, like an incumbent
  std::uint64_t nodes = 0;

  static auto fields(auto& self) { return std::tie(self.result, self.shared, self.nodes); }
};

/// One worker's private state for one search. One thread uses it at a time.
class Explorer {
 public:
  virtual ~Explorer() = default;
  virtual void explore(ByteView task, Slice& slice) = 0;
  /// Adds the last slice's result to the search's. The scheduler calls it under the lock that also queues
  /// the slice's remaining subtrees, so a snapshot has both or neither.
  virtual void commit(std::uint64_t nodes) = 0;
  /// What the worker of a later turn should know of this one's experience.
  [[nodiscard]] virtual Bytes memory() const { return {}; }
};

class TurnSearch;

struct LayerShape {
  std::uint32_t layer = 0;
  std::uint32_t shards = 1;
};

/// What a search of the layers shape has in addition. Its shared knowledge is the stage of the current layer.
class Layering {
 public:
  virtual ~Layering() = default;
  [[nodiscard]] virtual LayerShape shape() const = 0;
  /// With the findings of all ranks: moves on to the next layer, or returns false after the last.
  virtual bool advance() = 0;
  /// Gives away what was found since the last call, if anything was.
  virtual std::optional<Findings> take_findings() = 0;
};

/// One rank's part of a search. Every member is safe from any thread.
class Search {
 public:
  virtual ~Search() = default;

  [[nodiscard]] virtual Order order() const = 0;
  /// The fewest nodes that a worker explores before it answers an idle one.
  [[nodiscard]] virtual std::uint64_t grain() const = 0;
  virtual std::unique_ptr<Explorer> make_explorer() = 0;
  /// Null for a tree.
  virtual Layering* layering() { return nullptr; }
  /// Null unless the search goes in turns (turns.hpp).
  virtual TurnSearch* in_turns() { return nullptr; }
  /// Of a tree: a search of the same problem that has found nothing yet.
  [[nodiscard]] virtual std::shared_ptr<Search> fork() const { return nullptr; }
  /// What a new worker costs before its first node, in the units of Slice::count_work.
  [[nodiscard]] virtual double setup_work() const { return 0; }
  /// A task whose bound is at least this is of no use. Infinity if the search does not prune.
  [[nodiscard]] virtual double cutoff() const = 0;

  [[nodiscard]] virtual Findings findings() const = 0;
  /// The size of a result that grows as the search goes on. A save needs room for copies of it.
  [[nodiscard]] virtual std::size_t result_bytes() const { return 0; }
  /// Takes over the findings of another rank, or of a checkpoint.
  virtual void absorb(const Findings& findings) = 0;
  /// The merge of two findings. The search itself does not change.
  [[nodiscard]] virtual Findings combine(const Findings& one, const Findings& other) const = 0;

  /// The shared knowledge gained since the last call that returned some. With `urgent_only`, minor gains
  /// wait for a later call.
  virtual std::optional<Bytes> take_news(bool urgent_only) = 0;
  /// Merges shared knowledge from another rank. What was new here becomes news in turn.
  virtual void learn(ByteView news) = 0;
};

/// The kinds of search that a program knows. Every rank has the same.
class Catalog {
 public:
  using Factory = std::function<std::shared_ptr<Search>(ByteView problem)>;

  void add(const std::string& kind, Factory factory) { factories_[kind] = std::move(factory); }
  [[nodiscard]] std::shared_ptr<Search> make(const SearchSpec& spec) const;

 private:
  std::map<std::string, Factory> factories_;
};

}  // namespace coppice
