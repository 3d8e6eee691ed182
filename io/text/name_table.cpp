#include "io/text/name_table.hpp"

#include <functional>
#include <utility>

namespace coppice::io {

NameTable::Slot NameTable::slot_for(std::string_view name, int number) {
  Slot slot{0, name, static_cast<std::uint32_t>(std::hash<std::string_view>()(name)), number};
  name.copy(reinterpret_cast<char*>(&slot.head), sizeof slot.head);
  return slot;
}

std::size_t NameTable::place_of(const Slot& wanted) const {
  const std::size_t mask = slots_.size() - 1;
  for (std::size_t place = wanted.hash & mask;; place = (place + 1) & mask) {
    const Slot& slot = slots_[place];
    if (slot.number < 0) return place;
    if (slot.hash == wanted.hash && slot.head == wanted.head && slot.name.size() == wanted.name.size() &&
        (slot.name.size() <= sizeof slot.head || slot.name == wanted.name)) {
      return place;
    }
  }
}

std::optional<int> NameTable::find(std::string_view name) const {
  const int number = slots_[place_of(slot_for(name, 0))].number;
  return number < 0 ? std::nullopt : std::optional(number);
}

int NameTable::add(std::string_view name, int number) {
  const Slot added = slot_for(name, number);
  Slot& slot = slots_[place_of(added)];
  if (slot.number >= 0) return slot.number;
  slot = added;
  if (4 * ++size_ > 3 * slots_.size()) {
    for (const Slot& old : std::exchange(slots_, std::vector<Slot>(2 * slots_.size()))) {
      if (old.number >= 0) slots_[place_of(old)] = old;
    }
  }
  return number;
}

}  // namespace coppice::io
