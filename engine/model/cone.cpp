#include "engine/model/cone.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <functional>
#include <numeric>

#include "engine/base/memory_fence.hpp"
#include "engine/base/vectorise.hpp"

namespace coppice {
namespace {

/// With fewer questions to answer, a tree costs more than it saves.
constexpr int queries_for_a_tree = 32;
constexpr int rays_in_a_leaf = 24;
constexpr std::size_t rays_ahead = 12;  ///< of a scan, for prefetching

FOR_EACH_PROCESSOR int count_bits(const std::uint64_t* words, std::size_t size) {
  int count = 0;
  for (std::size_t at = 0; at < size; ++at) count += std::popcount(words[at]);
  return count;
}

FOR_EACH_PROCESSOR int count_common(const Cone::RowSet& one, const Cone::RowSet& other,
                                    const std::vector<std::size_t>& words) {
  int count = 0;
  for (const std::size_t word : words) count += std::popcount(one[word] & other[word]);
  return count;
}

}  // namespace

Cone::Cone(int dimension, std::span<const int> limits) : lines_(dimension, Integers(dimension)) {
  for (int at = 0; at < dimension; ++at) lines_[at][at] = 1;
  for (const int most : limits) limits_.push_back({most});
}

int Cone::Limit::positives(const std::uint64_t* zeros, const std::uint64_t* other) const {
  int count = 0;
  for (std::size_t at = 0; at < rows.size(); ++at)
    count += std::popcount(rows[at] & ~(zeros[at] & other[at]));
  return count;
}

bool Cone::allows(const std::uint64_t* zeros, const std::uint64_t* other) const {
  return std::ranges::all_of(limits_,
                             [&](const Limit& limit) { return limit.positives(zeros, other) <= limit.most; });
}

bool Cone::keeps_limits_of(const Row& row, const Ray& ray) const {
  return std::ranges::all_of(row.limits, [&](int limit) {
    return limits_[limit].positives(ray.zeros.data(), ray.zeros.data()) <= limits_[limit].most;
  });
}

Cone::Sides Cone::sides_of(const Form& form) const {
  Sides sides(rays_.size());
  for (std::size_t at = 0; at < sides.size(); ++at) {
    if (at + rays_ahead < sides.size()) __builtin_prefetch(rays_[at + rays_ahead].x.data());
    sides[at] = static_cast<std::int8_t>(form.sign_at(rays_[at].x));
  }
  return sides;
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
  if (lines_.empty()) return false;
  const Form form(row.normal);
  const auto cut =
      std::ranges::find_if(lines_, [&](const Integers& line) { return form.sign_at(line) != 0; });
  if (cut == lines_.end()) return false;
  const Integers pivot = combine(form.sign_at(*cut), *cut, 0, *cut);
  lines_.erase(cut);
  const Integer height = form.at(pivot);
  const auto flatten = [&](Integers& x) {
    if (const Integer value = form.at(x); value != 0) x = combine(height, x, -value, pivot);
  };
  const std::uint64_t bit = enter(row);
  std::ranges::for_each(lines_, flatten);
  for (Ray& ray : rays_) {
    flatten(ray.x);
    ray.zeros.back() |= bit;
  }
  Ray half{pivot, RowSet((rows_ + 63) / 64, ~std::uint64_t{0})};
  half.zeros.back() = bit - 1;
  if (!row.is_equation && keeps_limits_of(row, half)) rays_.push_back(std::move(half));
  ++rank_;
  return true;
}

void Cone::add(const Row& row, const Crossing& crossing, std::vector<Ray> fresh) {
  replace_rays(row, crossing.sides_, std::move(fresh));
}

void Cone::add(const Row& row, std::vector<Ray> fresh) {
  replace_rays(row, sides_of(Form(row.normal)), std::move(fresh));
}

void Cone::replace_rays(const Row& row, const Sides& sides, std::vector<Ray> fresh) {
  std::ranges::move(fresh, std::back_inserter(rays_));
  const std::uint64_t bit = enter(row);
  const bool keeps_positives = !row.is_equation && row.limits.empty();
  // From the back, so that what fills a gap has been seen, and the other rays stay where they are.
  for (std::size_t at = rays_.size(); at-- > 0;) {
    const int side = at < sides.size() ? sides[at] : 0;
    if (side > 0 && keeps_positives) continue;
    if (side == 0) {
      rays_[at].zeros.back() |= bit;
    } else if (side < 0 || row.is_equation || !keeps_limits_of(row, rays_[at])) {
      std::swap(rays_[at], rays_.back());
      rays_.pop_back();
    }
  }
}

Cone::Crossing::Crossing(const Cone& cone, const Integers& normal)
    : cone_(cone), form_(normal), sides_(cone.sides_of(form_)) {
  const auto negatives = std::ranges::count(sides_, -1);
  const int side = std::ranges::count(sides_, 1) < negatives ? 1 : -1;
  cuts_ = negatives > 0;
  RowSet wanted((cone.rows_ + 63) / 64);
  for (int ray = 0; ray < count_of(sides_); ++ray) {
    if (sides_[ray] != side) continue;
    sources_.push_back(ray);
    std::ranges::transform(wanted, cone.rays_[ray].zeros, wanted.begin(), std::bit_or());
  }
  if (sources_.empty()) return;
  for (std::size_t word = 0; word < wanted.size(); ++word) {
    if (wanted[word] != 0) words_.push_back(word);
  }
  enlist(wanted, true);
  const int across = count_of(members_);
  const auto is_simple_ray = [&](int ray) { return is_simple(ray); };
  const bool needs_thirds =
      !std::ranges::all_of(sources_, is_simple_ray) && !std::ranges::all_of(members_, is_simple_ray);
  const bool has_tree = std::max(sources(), needs_thirds ? across : 0) >= queries_for_a_tree;
  const int leaf_size = has_tree ? rays_in_a_leaf : count_of(sides_);
  plant(0, across, leaf_size);
  if (!needs_thirds) return;
  enlist(wanted, false);
  plant(across, count_of(members_), leaf_size);
}

/// The zeros of a simple ray are independent, so all but one of them always define an edge.
bool Cone::Crossing::is_simple(int ray) const {
  const RowSet& zeros = cone_.rays_[ray].zeros;
  return count_bits(zeros.data(), zeros.size()) == cone_.rank_ - 1;
}

void Cone::Crossing::enlist(const RowSet& wanted, bool opposite) {
  const int across = -sides_[sources_.front()];
  for (int ray = 0; ray < count_of(sides_); ++ray) {
    const RowSet& zeros = cone_.rays_[ray].zeros;
    if (ray + rays_ahead < sides_.size()) {
      for (const std::size_t word : words_) __builtin_prefetch(&cone_.rays_[ray + rays_ahead].zeros[word]);
    }
    if ((sides_[ray] == across) != opposite || count_common(zeros, wanted, words_) < cone_.rank_ - 2)
      continue;
    members_.push_back(ray);
    for (const std::size_t word : words_) zeros_.push_back(zeros[word] & wanted[word]);
  }
}

/// Parts the members by a row on which about half of a sample lie, and returns where the second part begins.
int Cone::Crossing::split(int from, int to) {
  const std::size_t size = words_.size();
  std::size_t word = 0;
  std::uint64_t bit = 0;
  for (std::size_t at = 0, best = 0; at < size && best < 4; ++at) {
    std::array<std::uint64_t, 4> digits{};  // of 64 counts side by side
    for (int sample = 0; sample < 15; ++sample) {
      std::uint64_t carry = zeros_at(from + (to - from) / 15 * sample)[at];
      for (std::uint64_t& digit : digits) carry &= std::exchange(digit, digit ^ carry);
    }
    const auto [ones, twos, fours] =
        std::array{digits[0] ^ digits[3], digits[1] ^ digits[3], digits[2] ^ digits[3]};
    // The counts from 1 to 14, 4 to 11, 6 to 9, and 7 to 8.
    const std::array grades{ones | twos | fours, fours, fours & twos, fours & twos & ones};
    for (; best < 4 && grades[best] != 0; ++best)
      std::tie(word, bit) = std::pair(at, std::bit_floor(grades[best]));
  }
  if (bit == 0) return std::midpoint(from, to);
  int middle = from;
  for (int place = from; place < to; ++place) {
    if ((zeros_at(place)[word] & bit) == 0) continue;
    std::swap(members_[place], members_[middle]);
    for (std::size_t at = 0; at < size; ++at)
      std::swap(zeros_[place * size + at], zeros_[middle * size + at]);
    ++middle;
  }
  // A very uneven split would make the tree deep.
  return std::min(middle - from, to - middle) < (to - from) / 16 ? std::midpoint(from, to) : middle;
}

void Cone::Crossing::plant(int from, int to, int leaf_size) {
  const std::size_t size = words_.size();
  const int run = count_of(runs_);
  runs_.push_back({from, to});
  masks_.insert(masks_.end(), size, 0);
  masks_.insert(masks_.end(), size, ~std::uint64_t{0});
  int most = 0;
  const auto take = [&](const std::uint64_t* any, const std::uint64_t* all, int spare) {
    std::uint64_t* own = masks_.data() + 2 * size * run;
    for (std::size_t word = 0; word < size; ++word) {
      own[word] |= any[word];
      own[size + word] &= all[word];
    }
    most = std::max(most, spare + count_bits(all, size));
  };
  if (to - from <= leaf_size) {
    for (int place = from; place < to; ++place) take(zeros_at(place), zeros_at(place), 0);
  } else {
    const int middle = split(from, to);
    plant(from, middle, leaf_size);
    plant(middle, to, leaf_size);
    for (const int half : {run + 1, runs_[run + 1].next})
      take(masks_at(half), masks_at(half) + size, runs_[half].spare);
  }
  runs_[run].next = count_of(runs_);
  runs_[run].spare = most - count_bits(masks_at(run) + size, size);
}

/// The search for one source's neighbours, in sets of so many words, or of any number if that is 0.
template <std::size_t Words>
class Cone::Crossing::Query {
 public:
  Query(const Crossing& crossing, int ray) : tree_(crossing), ray_(ray) {
    const RowSet& zeros = crossing.cone_.rays_[ray].zeros;
    zeros_ = shortened(zeros);
    required_ = shortened(RowSet(zeros.size()));
    for (std::size_t word = 0; Words == 0 && word < size(); ++word) {
      if (zeros_[word] != 0) used_.push_back(word);
    }
    for (const Limit& limit : crossing.cone_.limits_) {
      Set rows = shortened(limit.rows);
      each_word([&](std::size_t word) { rows[word] &= zeros_[word]; });
      const int room = limit.most - limit.positives(zeros.data(), zeros.data());
      const int least = common(rows, zeros_.data()) - room;
      if (room == 0) each_word([&](std::size_t word) { required_[word] |= rows[word]; });
      if (room > 0 && least > 0) quotas_.emplace_back(std::move(rows), least);
    }
  }

  /// Gives the places of the neighbours across, and returns the steps that this took.
  double run(std::vector<int>& found) {
    const int needed = tree_.cone_.rank_ - 2;
    const auto may_hold = [&](int run) {
      // A zero that all of them have, and the source has not, is of no use to any.
      return tree_.runs_[run].spare + common(zeros_, tree_.masks_at(run) + size()) >= needed &&
             is_near(tree_.masks_at(run), needed);
    };
    find(tree_.runs_.front().next, may_hold, [&](int place) {
      if (is_near(zeros_at(place), needed)) found.push_back(place);
      return false;
    });
    if (!found.empty() && !tree_.is_simple(ray_))
      std::erase_if(found, [&](int place) { return is_hidden(place); });
    return static_cast<double>(steps_ * std::max<std::size_t>({Words, used_.size(), 1}));
  }

 private:
  using Set = std::conditional_t<Words == 0, RowSet, std::array<std::uint64_t, Words>>;

  [[nodiscard]] std::size_t size() const { return Words > 0 ? Words : tree_.words_.size(); }
  [[nodiscard]] const std::uint64_t* zeros_at(int place) const {
    return tree_.zeros_.data() + place * size();
  }
  [[nodiscard]] Set shortened(const RowSet& rows) const {
    Set set{};
    if constexpr (Words == 0) set.resize(size());
    for (std::size_t word = 0; word < size(); ++word) set[word] = rows[tree_.words_[word]];
    return set;
  }
  void each_word(const auto& body) const {
    for (std::size_t word = 0; word < Words; ++word) body(word);
    if constexpr (Words == 0) std::ranges::for_each(used_, body);
  }
  [[nodiscard]] int common(const Set& one, const std::uint64_t* other) const {
    int count = 0;
    each_word([&](std::size_t word) { count += std::popcount(one[word] & other[word]); });
    return count;
  }
  [[nodiscard]] bool is_within(const Set& one, const std::uint64_t* other) const {
    std::uint64_t outside = 0;
    each_word([&](std::size_t word) { outside |= one[word] & ~other[word]; });
    return outside == 0;
  }
  /// Whether these have enough zeros in common with the source for an edge, and for the limits.
  [[nodiscard]] bool is_near(const std::uint64_t* zeros, int needed) const {
    return common(zeros_, zeros) >= needed && is_within(required_, zeros) &&
           std::ranges::all_of(quotas_,
                               [&](const auto& quota) { return common(quota.first, zeros) >= quota.second; });
  }

  /// The first wanted member in the runs up to `end`, or -1.
  int find(int end, const auto& may_hold, const auto& is_wanted) {
    for (int run = 0; run < end;) {
      const auto [from, to, next, spare] = tree_.runs_[run];
      steps_ += 6;
      if (!may_hold(run)) {
        run = next;
      } else if (++run == next) {
        steps_ += to - from;
        for (int place = from; place < to; ++place) {
          if (is_wanted(place)) return place;
        }
      }
    }
    return -1;
  }

  /// Two rays are adjacent unless a third has all their common zeros. One that hid an earlier ray often will.
  bool is_hidden(int place) {
    constexpr std::size_t most_hiders = 64;
    shared_ = zeros_;
    each_word([&](std::size_t word) { shared_[word] &= zeros_at(place)[word]; });
    const auto hides = [&](int third) {
      return is_within(shared_, zeros_at(third)) && third != place && tree_.members_[third] != ray_;
    };
    auto known = std::ranges::find_if(hiders_, hides);
    steps_ += 8 + (known - hiders_.begin());
    if (known == hiders_.end()) {
      if (tree_.is_simple(tree_.members_[place])) return false;
      const int third = find(
          count_of(tree_.runs_), [&](int run) { return is_within(shared_, tree_.masks_at(run)); }, hides);
      if (third < 0) return false;
      if (hiders_.size() == most_hiders) hiders_.pop_back();
      known = hiders_.insert(hiders_.end(), third);
    }
    std::rotate(hiders_.begin(), known, known + 1);
    return true;
  }

  const Crossing& tree_;
  int ray_;
  Set zeros_{};
  Set required_{};  ///< zeros that must stay, since the source has used up their limit
  Set shared_{};
  std::vector<std::size_t> used_;            ///< the words of zeros_ that are not 0
  std::vector<std::pair<Set, int>> quotas_;  ///< zeros of which so many must stay
  std::vector<int> hiders_;                  ///< the last to hide a ray first
  std::size_t steps_ = 0;
};

FOR_EACH_PROCESSOR double Cone::Crossing::find_neighbours(int ray, std::vector<int>& found) const {
  const MemoryFence lowered(false);  // GCC 12 lets no exception out of such a function
  if (words_.size() == 1) return Query<1>(*this, ray).run(found);
  return words_.size() == 2 ? Query<2>(*this, ray).run(found) : Query<0>(*this, ray).run(found);
}

double Cone::Crossing::cross(int source, std::vector<Ray>& fresh) const {
  std::vector<int> found;
  const double work = 100 + find_neighbours(sources_[source], found);
  if (found.empty()) return work;
  const Ray& one = cone_.rays_[sources_[source]];
  const Integer value = form_.at(one.x).abs();
  for (const int place : found) {
    const Ray& other = cone_.rays_[members_[place]];
    Ray made{combine(form_.at(other.x).abs(), one.x, value, other.x), one.zeros};
    std::ranges::transform(made.zeros, other.zeros, made.zeros.begin(), std::bit_and());
    fresh.push_back(std::move(made));
  }
  const auto limbs = static_cast<double>(mpz_size(Integer::View(value).get()));
  return work + (value.is_small() ? 20 : 100 * limbs) * count_of(one.x) * count_of(found);
}

}  // namespace coppice
