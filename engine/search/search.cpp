#include "engine/search/search.hpp"

#include <stdexcept>

namespace coppice {

std::shared_ptr<Search> Catalog::make(const SearchSpec& spec) const {
  const auto found = factories_.find(spec.kind);
  if (found == factories_.end()) throw std::runtime_error("this program has no search named " + spec.kind);
  return found->second(spec.problem);
}

}  // namespace coppice
