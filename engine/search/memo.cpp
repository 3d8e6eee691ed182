#include "engine/search/memo.hpp"

#include <algorithm>
#include <functional>

namespace coppice {

void Memo::Shard::make_room(bool may_grow) {
  constexpr std::size_t first_size = 16;
  constexpr std::size_t always_allowed = 64;
  std::vector<Entry> kept = std::move(entries);
  std::size_t size = std::max(kept.size(), first_size);
  std::erase_if(kept, [](const Entry& entry) { return entry.worth == 0; });
  if (2 * kept.size() > size && (may_grow || size < always_allowed)) {
    size *= 2;
  } else if (2 * kept.size() > size) {
    std::ranges::nth_element(kept, kept.begin() + static_cast<std::ptrdiff_t>(size / 2), std::greater(),
                             &Entry::worth);
    kept.resize(size / 2);
  }
  entries = std::vector<Entry>(size);
  for (const Entry& entry : kept) slot_of(entry.key, entry.key.hash()) = entry;
  used = kept.size();
}

}  // namespace coppice
