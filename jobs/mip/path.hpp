#pragma once

// The branchings that lead to a node, packed. One on a binary takes two bytes in a model of up to 2,700
// columns.

#include <cmath>
#include <cstdint>
#include <map>
#include <vector>

#include "engine/base/codec.hpp"
#include "jobs/mip/domain.hpp"

namespace coppice::mip {

/// How the new bound is stored.
enum class BoundForm : std::uint8_t { as_for_a_binary, whole, real };

inline void append_to_path(Bytes& path, const BoundChange& change) {
  const bool is_binary = change.value == (change.is_upper ? 0 : 1);
  const bool is_whole = std::abs(change.value) < 1e15 && change.value == std::floor(change.value);
  const BoundForm form =
      is_binary ? BoundForm::as_for_a_binary : (is_whole ? BoundForm::whole : BoundForm::real);
  Encoder encoder(path);
  encoder(6 * static_cast<std::uint64_t>(change.column) + 2 * static_cast<std::uint64_t>(form) +
          (change.is_upper ? 1 : 0));
  if (form == BoundForm::whole) encoder(static_cast<std::int64_t>(change.value));
  if (form == BoundForm::real) encoder(change.value);
}

inline BoundChange read_from_path(Decoder& path) {
  std::uint64_t code = 0;
  path(code);
  BoundChange change{static_cast<int>(code / 6), code % 2 == 1, code % 2 == 1 ? 0.0 : 1.0};
  if (const auto form = static_cast<BoundForm>(code % 6 / 2); form == BoundForm::whole) {
    std::int64_t value = 0;
    path(value);
    change.value = static_cast<double>(value);
  } else if (form == BoundForm::real) {
    path(change.value);
  }
  return change;
}

/// Keeps only the last change of each bound, in the same order. Wide integers can be split without end.
inline void compact_path(Bytes& path) {
  std::vector<BoundChange> changes;
  std::map<std::pair<int, bool>, std::size_t> last;
  for (Decoder decoder(path); !decoder.done();) {
    const BoundChange& change = changes.emplace_back(read_from_path(decoder));
    last[{change.column, change.is_upper}] = changes.size() - 1;
  }
  path.clear();
  for (std::size_t at = 0; at < changes.size(); ++at) {
    if (last[{changes[at].column, changes[at].is_upper}] == at) append_to_path(path, changes[at]);
  }
}

}  // namespace coppice::mip
