#include "jobs/mip/structure/partitioning.hpp"

namespace coppice::mip {

std::optional<Partitioning> Partitioning::of(const Milp& model, int rows) {
  constexpr std::size_t most_bits = 200'000'000;
  Partitioning part;
  part.sets_ = find_choice_sets(model, rows);
  if (part.sets_.size() < 2 || part.sets_.size() * model.cost.size() > most_bits ||
      std::ranges::none_of(part.sets_, &ChoiceSet::is_exact))
    return {};
  part.members_.assign(part.sets_.size(), Bits(model.column_count()));
  part.sets_of_.resize(model.cost.size());
  for (int set = 0; set < count_of(part.sets_); ++set) {
    for (const int column : part.sets_[set].columns) {
      part.members_[set].set(column);
      part.sets_of_[column].push_back(set);
    }
  }
  return part;
}

Bits Partitioning::met_by(int column) const {
  Bits met(count_of(sets_of_));
  for (const int set : sets_of_[column]) met |= members_[set];
  return met;
}

}  // namespace coppice::mip
