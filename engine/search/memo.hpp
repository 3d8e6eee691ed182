#pragma once

#include <array>
#include <cstdint>
#include <mutex>
#include <tuple>
#include <vector>

#include "engine/base/random.hpp"

namespace coppice {

/// What the workers of a rank remember of subproblems. It is a cache: it is in no snapshot, and when it may
/// not grow it forgets the entries of least worth. Every member is safe from any thread.
class Memo {
 public:
  struct Key {
    std::uint64_t low = 0;  ///< keys that agree in this lie close together
    std::uint64_t high = 0;

    bool operator==(const Key&) const = default;
    [[nodiscard]] std::uint64_t hash() const { return scramble(scramble(low) + high); }
    static auto fields(auto& self) { return std::tie(self.low, self.high); }
  };

  struct Entry {
    Key key;
    std::int64_t value = 0;
    std::uint32_t detail = 0;
    std::uint32_t worth = 0;  ///< 0 in an entry that is new

    static auto fields(auto& self) { return std::tie(self.key, self.value, self.detail, self.worth); }
  };

  /// Calls visitor(Entry&) under a lock, and returns what it does. A new entry stays if it is given a worth.
  template <class Visitor>
  auto visit(const Key& key, bool may_grow, const Visitor& visitor) {
    const std::uint64_t hash = key.hash();
    Shard& shard = shards_[scramble(key.low) % shards_.size()];
    const std::scoped_lock lock(shard.mutex);
    if (4 * shard.used >= 3 * shard.entries.size()) shard.make_room(may_grow);
    Entry& entry = shard.slot_of(key, hash);
    if (entry.worth == 0) {
      entry = {key};
      ++shard.used;
    }
    return visitor(entry);
  }

 private:
  struct alignas(64) Shard {
    Entry& slot_of(const Key& key, std::uint64_t hash) {
      const std::size_t mask = entries.size() - 1;
      std::size_t at = hash & mask;
      while (entries[at].worth != 0 && entries[at].key != key) at = (at + 1) & mask;
      return entries[at];
    }
    void make_room(bool may_grow);

    std::mutex mutex;
    std::size_t used = 0;  ///< no fewer than have a worth
    std::vector<Entry> entries;
  };

  std::array<Shard, 2048> shards_;
};

}  // namespace coppice
