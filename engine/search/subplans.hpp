#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "engine/search/plan.hpp"

namespace coppice {

/// The parts of a plan that are under way side by side. Each is a record (codec.hpp) with one open search at
/// a time:
///
///   std::optional<SearchStart> hear(const SearchState& finished);  // its next search, unless it has ended
///
/// This class gives out the searches' tags.
template <class Part>
class Subplans {
 public:
  /// Enough parts that no worker waits for the plan, and few enough to hold all their problems in memory.
  [[nodiscard]] bool has_room(int workers) const { return count_of(parts_) < 2 * workers + 1; }

  /// Returns the part's first search, ready to be started.
  SearchStart add(Part part, SearchStart first) {
    first.tag = next_tag_++;
    parts_.push_back({first.tag, std::move(part)});
    return first;
  }

  /// Appends the next search of the part that was waiting, or else removes that part and returns it.
  std::optional<Part> hear(const SearchState& finished, std::vector<SearchStart>& starts) {
    const auto entry = std::ranges::lower_bound(parts_, finished.tag, {}, &Entry::tag);
    if (std::optional<SearchStart> next = entry->part.hear(finished)) {
      next->tag = finished.tag;
      starts.push_back(std::move(*next));
      return {};
    }
    std::optional<Part> ended = std::move(entry->part);
    parts_.erase(entry);
    return ended;
  }

  /// Calls visit(part, search) for each of the open searches.
  template <class Visit>
  void for_each(std::span<const SearchState> open, const Visit& visit) const {
    for (const SearchState& search : open)
      visit(std::ranges::lower_bound(parts_, search.tag, {}, &Entry::tag)->part, search);
  }

  static auto fields(auto& self) { return std::tie(self.parts_, self.next_tag_); }

 private:
  struct Entry {
    std::uint64_t tag = 0;
    Part part;

    static auto fields(auto& self) { return std::tie(self.tag, self.part); }
  };

  std::vector<Entry> parts_;
  std::uint64_t next_tag_ = 0;
};

}  // namespace coppice
