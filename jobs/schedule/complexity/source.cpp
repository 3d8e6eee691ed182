#include "jobs/schedule/complexity/source.hpp"

#include <algorithm>

#include "engine/base/numbers.hpp"
#include "engine/base/shuffle.hpp"

namespace coppice::schedule {
namespace {

Source random_subset(bool is_partition, int size, int largest, bool is_yes, Random& random) {
  Source source{std::vector<std::int64_t>(size), 0, {}, shuffled(size, random), size / 2};
  std::int64_t rest = 0;
  for (int at = 0; at < size; ++at) {
    const std::int64_t number = is_yes ? random.between(1, largest) : 2 * random.between(1, largest / 2);
    (at < source.chosen ? source.target : rest) += source.numbers[source.witness[at]] = number;
  }
  // Random items of the lighter side grow until the sides are even.
  for (const int step = is_yes ? 1 : 2; is_partition && source.target != rest;) {
    const bool is_chosen = source.target < rest;
    std::int64_t& number =
        source.numbers[source.witness[is_chosen ? random.below(source.chosen)
                                                : random.between(source.chosen, size - 1)]];
    const std::int64_t more =
        std::min<std::int64_t>(std::abs(source.target - rest), step * random.between(1, 1 + largest / 8));
    number += more;
    (is_chosen ? source.target : rest) += more;
  }
  if (!is_yes && is_partition) source.numbers[0] += 2;
  if (!is_yes) ++source.target;
  return source;
}

/// Each number is more than a quarter of the target and less than half, so that only three can reach it.
Source random_triples(int size, int largest, bool is_yes, Random& random) {
  const int unit = is_yes ? 1 : 4;
  const int target = std::max(2 * largest / unit, 24);
  const int least = target / 4 + (is_yes ? 1 : 2);
  const int most = (target - 1) / 2 - (is_yes ? 0 : 1);
  Source source{
      std::vector<std::int64_t>(3 * size), std::int64_t{target} * unit, {}, shuffled(3 * size, random)};
  for (int triple = 0; triple < size; ++triple) {
    const int first = random.between(least, std::min(most, target - 2 * least));
    const int second =
        random.between(std::max(least, target - first - most), std::min(most, target - first - least));
    int at = 3 * triple;
    for (const int number : {first, second, target - first - second})
      source.numbers[source.witness[at++]] = std::int64_t{number} * unit;
  }
  for (int at = 0; !is_yes && at < 5; ++at) source.numbers[at] += at < 4 ? 1 : -4;
  return source;
}

Source random_graph(int size, bool is_yes, Random& random) {
  Source source{{}, 0, std::vector(size, std::vector<bool>(size)), shuffled(size, random)};
  if (!is_yes) source.sides.resize(size);
  for (int at = 0; !is_yes && at < size / 2 - 1; ++at) source.sides[source.witness[at]] = true;
  for (int from = 0; from < size; ++from) {
    for (int to = 0; to < size; ++to)
      source.arcs[from][to] = is_yes ? from != to && random.chance(1.5 / size)
                                     : source.sides[from] != source.sides[to] && random.chance(5.0 / size);
  }
  for (int at = 1; is_yes && at < size; ++at) source.arcs[source.witness[at - 1]][source.witness[at]] = true;
  return source;
}

}  // namespace

Source random_source(SourceKind kind, int size, int largest, bool is_yes, Random& random) {
  Source source = kind == SourceKind::path ? random_graph(size, is_yes, random)
                  : kind == SourceKind::triples
                      ? random_triples(size, largest, is_yes, random)
                      : random_subset(kind == SourceKind::partition, size, largest, is_yes, random);
  if (!is_yes) source.witness.clear();
  return source;
}

}  // namespace coppice::schedule
