#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

namespace coppice::io {

/// Numbers by name. The names must outlive it. A short name is found with one cache miss, and those misses
/// are most of the time that a large model takes to read.
class NameTable {
 public:
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] std::optional<int> find(std::string_view name) const;
  /// Returns the name's number, which is the given one unless it had one already. That must not be negative.
  int add(std::string_view name, int number);

 private:
  struct Slot {
    std::uint64_t head = 0;  ///< the first bytes of the name
    std::string_view name;
    std::uint32_t hash = 0;
    int number = -1;
  };

  static Slot slot_for(std::string_view name, int number);
  /// Where the name is, or would go.
  [[nodiscard]] std::size_t place_of(const Slot& wanted) const;

  std::vector<Slot> slots_ = std::vector<Slot>(16);
  std::size_t size_ = 0;
};

}  // namespace coppice::io
