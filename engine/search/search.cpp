#include "engine/search/search.hpp"

#include <stdexcept>

#include "engine/search/turns.hpp"

namespace coppice {

std::shared_ptr<Search> Catalog::make(const SearchSpec& spec) const {
  const auto found = factories_.find(spec.kind);
  if (found == factories_.end()) throw std::runtime_error("this program has no search named " + spec.kind);
  std::shared_ptr<Search> search = found->second(spec.problem);
  return spec.shape == Shape::tree_in_turns ? std::make_shared<TurnSearch>(std::move(search)) : search;
}

}  // namespace coppice
