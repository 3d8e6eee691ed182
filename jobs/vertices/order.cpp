#include "jobs/vertices/order.hpp"

#include <unordered_set>

#include "engine/base/random.hpp"

namespace coppice::vertices {
namespace {

using Rows = std::span<Cone::Row>;

/// As points, or as the points of the polar polyhedron.
bool is_before(const Cone::Row& one, const Cone::Row& other) {
  const Integers& a = one.normal;
  const Integers& b = other.normal;
  if (a[0] == b[0]) return a < b;
  if (a[0].sign() != b[0].sign()) return a[0] < b[0];
  for (std::size_t at = 1; at < a.size(); ++at) {
    if (const auto order = a[at] * b[0].abs() <=> b[at] * a[0].abs(); order != 0) return order < 0;
  }
  return false;
}

/// Rows that were measured or drawn have many different numbers, and those of combinatorial origin few.
bool look_generic(Rows rows) {
  constexpr std::size_t many = 40;
  std::unordered_set<double> values;
  for (const Cone::Row& row : rows) {
    for (const Integer& entry : row.normal) values.insert(entry.roughly());
    if (values.size() > many) return true;
  }
  return false;
}

int variables_in(const Cone::Row& row) {
  return static_cast<int>(
      std::count_if(row.normal.begin() + 1, row.normal.end(), std::mem_fn(&Integer::sign)));
}

/// Moves the wanted rows to the front, and returns the others.
Rows after(Rows rows, const auto& is_wanted) { return std::ranges::stable_partition(rows, is_wanted); }

/// A limit prunes only by the rows that are in. So the limited signs come first, and then the rows by their
/// last variable, which closes the variables one by one. The upper bounds of binaries alone would make a
/// whole cube, so a widest row comes before them, as in Rubin's Lemma 6.
void order_for_limits(Rows rows) {
  rows = after(rows, [](const Cone::Row& row) { return row.normal[0] == 0 && variables_in(row) == 1; });
  if (rows.empty()) return;
  std::swap(rows.front(), *std::ranges::max_element(rows, {}, variables_in));
  std::ranges::stable_sort(rows.subspan(1), {}, [](const Cone::Row& row) {
    std::size_t end = row.normal.size();
    while (end > 0 && row.normal[end - 1] == 0) --end;
    return std::pair(end, row.limits.empty());
  });
}

}  // namespace

Polyhedron ordered(Polyhedron polyhedron, RowOrder order, std::uint64_t seed) {
  if (!polyhedron.is_hull) {
    Cone::Row ahead{Integers(polyhedron.dimension)};
    ahead.normal[0] = 1;
    polyhedron.rows.insert(polyhedron.rows.begin(), std::move(ahead));
  }
  const Rows rest =
      after(polyhedron.rows, std::mem_fn(&Cone::Row::is_equation)).subspan(polyhedron.is_hull ? 0 : 1);
  const bool is_automatic = order == RowOrder::automatic;
  if (is_automatic) order = look_generic(rest) ? RowOrder::random : RowOrder::lex;
  if (order == RowOrder::lex) std::ranges::stable_sort(rest, is_before);
  Random random(seed);
  for (int left = count_of(rest); order == RowOrder::random && left > 1; --left)
    std::swap(rest[left - 1], rest[random.below(left)]);
  if (is_automatic && !polyhedron.limits.empty()) order_for_limits(rest);
  return polyhedron;
}

}  // namespace coppice::vertices
