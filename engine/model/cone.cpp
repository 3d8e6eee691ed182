#include "engine/model/cone.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>

#include "engine/base/vectorise.hpp"

namespace coppice {
namespace {

/// With fewer sources, sorting the rays costs more than it saves.
constexpr int sources_for_a_tree = 48;
constexpr int rays_in_a_leaf = 16;

int count_bits(const std::uint64_t* words, std::size_t size) {
  int count = 0;
  for (std::size_t at = 0; at < size; ++at) count += std::popcount(words[at]);
  return count;
}

}  // namespace

Cone::Cone(int dimension, std::span<const int> limits) : lines_(dimension, Integers(dimension)) {
  for (int at = 0; at < dimension; ++at) lines_[at][at] = 1;
  for (const int most : limits) limits_.push_back({most});
}

bool Cone::allows(const std::uint64_t* zeros, const std::uint64_t* other) const {
  for (const auto& [most, rows] : limits_) {
    int positive = 0;
    for (std::size_t at = 0; at < rows.size(); ++at)
      positive += std::popcount(rows[at] & ~(zeros[at] & other[at]));
    if (positive > most) return false;
  }
  return true;
}

std::uint64_t Cone::enter(const Row& row) {
  if (rows_ % 64 == 0) {
    for (Ray& ray : rays_) ray.zeros.push_back(0);
    for (Limit& limit : limits_) limit.rows.push_back(0);
  }
  const std::uint64_t bit = std::uint64_t{1} << (rows_++ % 64);
  for (const int limit : row.limits) limits_[limit].rows.back() |= bit;
  return bit;
}

void Cone::add(const Row& row) {
  if (add_if_it_cuts_a_line(row)) return;
  const Crossing crossing(*this, row.normal);
  std::vector<Ray> fresh;
  for (int source = 0; source < crossing.sources(); ++source) crossing.cross(source, fresh);
  add(row, crossing, std::move(fresh));
}

bool Cone::add_if_it_cuts_a_line(const Row& row) {
  const auto cut =
      std::ranges::find_if(lines_, [&](const Integers& line) { return dot(row.normal, line) != 0; });
  if (cut == lines_.end()) return false;
  const Integers pivot = combine(dot(row.normal, *cut).sign(), *cut, 0, *cut);
  lines_.erase(cut);
  const Integer height = dot(row.normal, pivot);
  const auto flatten = [&](Integers& x) {
    if (const Integer value = dot(row.normal, x); value != 0) x = combine(height, x, -value, pivot);
  };
  const std::uint64_t bit = enter(row);
  std::ranges::for_each(lines_, flatten);
  for (Ray& ray : rays_) {
    flatten(ray.x);
    ray.zeros.back() |= bit;
  }
  Ray half{pivot, RowSet((rows_ + 63) / 64, ~std::uint64_t{0})};
  half.zeros.back() = bit - 1;
  if (!row.is_equation && allows(half)) rays_.push_back(std::move(half));
  ++rank_;
  return true;
}

void Cone::add(const Row& row, const Crossing& crossing, std::vector<Ray> fresh) {
  const std::size_t old = rays_.size();
  std::ranges::move(fresh, std::back_inserter(rays_));
  const std::uint64_t bit = enter(row);
  std::size_t kept = 0;
  for (std::size_t at = 0; at < rays_.size(); ++at) {
    const int side = at < old ? crossing.values_[at].sign() : 0;
    if (side == 0) rays_[at].zeros.back() |= bit;
    if (side < 0 || (side > 0 && (row.is_equation || (!row.limits.empty() && !allows(rays_[at]))))) continue;
    if (kept != at) rays_[kept] = std::move(rays_[at]);
    ++kept;
  }
  rays_.resize(kept);
}

struct Cone::Crossing::Query {
  int ray = 0;
  const std::uint64_t* zeros = nullptr;
  std::vector<std::size_t> words{};  ///< those of `zeros` that are not 0
  std::vector<Neighbour> found{};
  double steps = 0;

  [[nodiscard]] int common(const std::uint64_t* other) const {
    int count = 0;
    for (const std::size_t word : words) count += std::popcount(zeros[word] & other[word]);
    return count;
  }
};

Cone::Crossing::Crossing(const Cone& cone, const Integers& normal)
    : cone_(cone), words_((cone.rows_ + 63) / 64) {
  std::array<std::vector<int>, 2> sides;
  values_.reserve(cone.rays_.size());
  for (const Ray& ray : cone.rays_) {
    const int side = values_.emplace_back(dot(normal, ray.x)).sign();
    if (side != 0) sides[side > 0 ? 1 : 0].push_back(count_of(values_) - 1);
  }
  sources_ = std::move(sides[sides[1].size() < sides[0].size() ? 1 : 0]);
  if (sources_.empty()) return;

  const bool has_tree = sources() >= sources_for_a_tree;
  std::vector<std::pair<std::uint64_t, int>> keys;
  keys.reserve(cone.rays_.size());
  for (const Ray& ray : cone.rays_) keys.emplace_back(ray.zeros.front(), count_of(keys));
  if (has_tree) {
    std::ranges::sort(keys, [&](const auto& one, const auto& other) {
      return one.first != other.first ? one.first < other.first
                                      : cone.rays_[one.second].zeros < cone.rays_[other.second].zeros;
    });
  }
  zeros_.reserve(keys.size() * words_);
  for (const auto& [key, ray] : keys) {
    order_.push_back(ray);
    zeros_.insert(zeros_.end(), cone.rays_[ray].zeros.begin(), cone.rays_[ray].zeros.end());
  }
  leaf_size_ = has_tree ? rays_in_a_leaf : count_of(order_);
  if (!has_tree) return;
  runs_.resize(2 * std::bit_ceil(order_.size() / rays_in_a_leaf + 1));
  masks_.resize(2 * words_ * runs_.size());
  summarise(1, 0, count_of(order_));
}

void Cone::Crossing::summarise(std::size_t run, int from, int to) {
  std::uint64_t* any = &masks_[2 * words_ * run];
  std::uint64_t* all = any + words_;
  std::fill_n(all, words_, ~std::uint64_t{0});
  const auto take = [&](const std::uint64_t* their_any, const std::uint64_t* their_all, int most) {
    for (std::size_t word = 0; word < words_; ++word) {
      any[word] |= their_any[word];
      all[word] &= their_all[word];
    }
    runs_[run].most = std::max(runs_[run].most, most);
  };
  if (to - from <= leaf_size_) {
    for (int place = from; place < to; ++place)
      take(zeros_at(place), zeros_at(place), count_bits(zeros_at(place), words_));
  } else {
    summarise(2 * run, from, std::midpoint(from, to));
    summarise(2 * run + 1, std::midpoint(from, to), to);
    for (const std::size_t half : {2 * run, 2 * run + 1})
      take(&masks_[2 * words_ * half], &masks_[2 * words_ * half + words_], runs_[half].most);
  }
  runs_[run].shared = count_bits(all, words_);
}

/// Finds the rays that have enough zeros in common with the source to span an edge with it.
FOR_EACH_PROCESSOR void Cone::Crossing::collect(Query& query) const {
  struct Part {
    std::size_t run;
    int from;
    int to;
  };
  const int needed = cone_.rank_ - 2;
  const bool has_limits = !cone_.limits_.empty();
  std::array<Part, 64> stack;  // NOLINT(cppcoreguidelines-pro-type-member-init)
  stack[0] = {1, 0, count_of(order_)};
  for (int open = 1; open > 0;) {
    const auto [run, from, to] = stack[--open];
    query.steps += 2;
    if (!runs_.empty()) {
      const std::uint64_t* any = &masks_[2 * words_ * run];
      // A zero that all of them have, and the source has not, is of no use to any.
      if (query.common(any) < needed ||
          runs_[run].most - runs_[run].shared + query.common(any + words_) < needed ||
          (has_limits && !cone_.allows(query.zeros, any)))
        continue;
    }
    if (to - from > leaf_size_) {
      stack[open++] = {2 * run + 1, std::midpoint(from, to), to};
      stack[open++] = {2 * run, from, std::midpoint(from, to)};
      continue;
    }
    query.steps += to - from;
    for (int place = from; place < to; ++place) {
      const int common = query.common(zeros_at(place));
      if (common >= needed && order_[place] != query.ray &&
          (!has_limits || cone_.allows(query.zeros, zeros_at(place))))
        query.found.push_back({place, common});
    }
  }
}

/// Two rays are adjacent unless a third has all their common zeros. It would then have been found too.
void Cone::Crossing::keep_adjacent(Query& query) const {
  std::ranges::sort(query.found, [](Neighbour one, Neighbour other) {
    return std::pair(-one.common, one.place) < std::pair(-other.common, other.place);
  });
  std::vector<Neighbour> maximal;
  std::vector<std::uint8_t> is_repeated;
  for (const Neighbour& next : query.found) {
    const std::uint64_t* zeros = zeros_at(next.place);
    const auto cover = std::ranges::find_if(maximal, [&](const Neighbour& earlier) {
      const std::uint64_t* theirs = zeros_at(earlier.place);
      return std::ranges::all_of(query.words, [&](std::size_t word) {
        return (query.zeros[word] & zeros[word] & ~theirs[word]) == 0;
      });
    });
    query.steps += static_cast<double>(cover - maximal.begin());
    if (cover == maximal.end()) {
      maximal.push_back(next);
      is_repeated.push_back(0);
    } else if (cover->common == next.common) {
      is_repeated[cover - maximal.begin()] = 1;
    }
  }
  query.found.clear();
  for (std::size_t at = 0; at < maximal.size(); ++at) {
    if (is_repeated[at] == 0) query.found.push_back(maximal[at]);
  }
}

double Cone::Crossing::cross(int source, std::vector<Ray>& fresh) const {
  const Ray& one = cone_.rays_[sources_[source]];
  const Integer& value = values_[sources_[source]];
  Query query{sources_[source], one.zeros.data()};
  for (std::size_t word = 0; word < words_; ++word) {
    if (one.zeros[word] != 0) query.words.push_back(word);
  }
  collect(query);
  // The zeros of a simple ray are independent, so all but one of them define an edge.
  if (query.common(query.zeros) > cone_.rank_ - 1) keep_adjacent(query);
  for (const Neighbour& neighbour : query.found) {
    const int ray = order_[neighbour.place];
    if (values_[ray].sign() != -value.sign()) continue;
    Ray& made = fresh.emplace_back(
        Ray{combine(values_[ray].abs(), one.x, value.abs(), cone_.rays_[ray].x), one.zeros});
    for (std::size_t word = 0; word < words_; ++word) made.zeros[word] &= zeros_at(neighbour.place)[word];
    query.steps += 20.0 * count_of(one.x);
  }
  return 2 * query.steps;
}

}  // namespace coppice
