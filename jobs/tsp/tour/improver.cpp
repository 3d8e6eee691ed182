#include "jobs/tsp/tour/improver.hpp"

#include <array>

namespace coppice::tsp {
namespace {

constexpr std::size_t longest_chain = 25;
/// How many ways are tried at the first links of a chain. Later ones have one.
constexpr std::array breadths{4, 3, 2};

}  // namespace

Improver::Improver(const Lengths& lengths, const Neighbours& neighbours, std::uint64_t seed)
    : lengths_(lengths), neighbours_(neighbours), random_(seed), is_awake_(lengths.size()) {}

void Improver::load(std::span<const int> tour) {
  ring_.assign(tour);
  noise_ = 0;
  for (const int city : tour) noise_ += 1e-13 * std::abs(lengths_.soft(city, ring_.next(city)));
}

void Improver::wake(int city) {
  if (std::exchange(is_awake_[city], 1) == 0) awake_.push_back(city);
}

void Improver::settle(const std::function<bool()>& interrupt) {
  for (const int city : ring_.cities()) wake(city);
  while (!awake_.empty() && !interrupt()) {
    improve_next();
    ring_.commit();
  }
}

double Improver::improve_next() {
  const int city = awake_.front();
  awake_.pop_front();
  is_awake_[city] = 0;
  if (!lengths_.instance().is_symmetric) return swap_paths(city);
  double gain = 0;
  for (int side = 0; side < 2; ++side, ring_.turn()) {
    if (gain == 0) gain = reverse_paths(city);
    if (gain == 0) gain = swap_paths(city);
  }
  return gain;
}

/// a b..c d..e f becomes a d..e b..c f.
double Improver::swap_paths(int first) {
  const int a = first;
  const int b = ring_.next(a);
  if (lengths_.is_fixed(a, b)) return 0;
  const double opened = lengths_.soft(a, b);
  for (const auto [d, to_d] : neighbours_[a]) {
    if (to_d >= opened) break;
    const int c = ring_.previous(d);
    if (lengths_.is_fixed(c, d)) continue;
    const double so_far = opened - to_d + lengths_.soft(c, d);
    for (const auto [f, to_f] : neighbours_[c]) {
      if (to_f >= so_far) break;
      const int e = ring_.previous(f);
      if (ring_.steps(b, f) <= ring_.steps(b, d) || lengths_.is_fixed(e, f)) continue;
      const double gain = so_far - to_f + lengths_.soft(e, f) - lengths_.soft(e, b);
      if (gain <= noise_) continue;
      ring_.reverse(b, c);
      ring_.reverse(d, e);
      ring_.reverse(c, d);
      for (const int city : {a, b, c, d, e, f}) wake(city);
      return gain;
    }
  }
  return 0;
}

double Improver::reverse_paths(int first) {
  const int last = ring_.next(first);
  if (lengths_.is_fixed(first, last)) return 0;
  const std::size_t mark = ring_.mark();
  added_.clear();
  loose_ends_.clear();
  best_gain_ = noise_;
  best_depth_ = 0;
  deepen(first, last, lengths_.soft(first, last));
  if (best_depth_ == 0) return 0;
  ring_.take_back_to(mark + best_depth_);
  wake(first);
  for (std::size_t at = 0; at < best_depth_; ++at) {
    for (const int city : {added_[at].from, added_[at].to, loose_ends_[at]}) wake(city);
  }
  return best_gain_;
}

bool Improver::was_added(int one, int other) const {
  return std::ranges::find(added_, undirected(one, other)) != added_.end();
}

/// The edge from `first` to its successor `last` counts as removed. Without a gain, all is taken back.
void Improver::deepen(int first, int last, double gain) {
  struct Way {
    double gain = -infinity;
    int joined = 0;
    int loose = 0;
  };
  const std::size_t depth = added_.size();
  const int breadth = depth < breadths.size() ? breadths[depth] : 1;
  std::array<Way, breadths[0]> ways;
  for (const auto [joined, length] : neighbours_[last]) {
    if (gain - length <= (best_depth_ > 0 ? best_gain_ : 0)) break;
    const int loose = ring_.previous(joined);
    if (joined == first || loose == last || lengths_.is_fixed(joined, loose)) continue;
    Way way{gain - length + lengths_.soft(loose, joined), joined, loose};
    if (way.gain <= ways[breadth - 1].gain || was_added(joined, loose)) continue;
    for (int at = 0; at < breadth; ++at) {
      if (way.gain > ways[at].gain) std::swap(way, ways[at]);
    }
  }
  for (const Way& way : ways) {
    if (way.gain == -infinity) return;
    const double closed = way.gain - lengths_.soft(way.loose, first);
    const bool goes_on = depth + 1 < longest_chain && !neighbours_[way.loose].empty() &&
                         way.gain - neighbours_[way.loose].front().length > 0;
    if (closed <= best_gain_ && !goes_on) continue;
    ring_.reverse(last, way.loose);
    added_.push_back(undirected(last, way.joined));
    loose_ends_.push_back(way.loose);
    if (closed > best_gain_) std::tie(best_gain_, best_depth_) = std::pair(closed, depth + 1);
    if (goes_on) deepen(first, way.loose, way.gain);
    if (best_depth_ > 0) return;
    ring_.take_back_to(ring_.mark() - 1);
    added_.pop_back();
    loose_ends_.pop_back();
  }
}

/// A B C D becomes A D C B.
bool Improver::kick() {
  std::array<int, 4> ends{random_.below(lengths_.size())};
  const int walk = random_.between(3, 40);
  for (int at = 1; at < 4; ++at) {
    int city = ends[at - 1];
    for (int step = 0; step < walk && !neighbours_[city].empty(); ++step)
      city = random_.chance(0.1) ? ring_.next(city)
                                 : neighbours_[city][random_.below(count_of(neighbours_[city]))].city;
    ends[at] = city;
  }
  for (int& city : ends) {
    for (int step = 0;
         step < 20 && (lengths_.is_fixed(city, ring_.next(city)) || std::ranges::count(ends, city) > 1);
         ++step)
      city = ring_.next(city);
    if (lengths_.is_fixed(city, ring_.next(city)) || std::ranges::count(ends, city) > 1) return false;
  }
  std::ranges::sort(ends, {}, [&](int city) { return ring_.steps(0, city); });
  std::array<int, 4> starts{};
  std::ranges::transform(ends, starts.begin(), [&](int city) { return ring_.next(city); });
  double gain = 0;
  for (int at = 0; at < 4; ++at) {
    gain += lengths_.soft(ends[at], starts[at]) - lengths_.soft(ends[at], starts[(at + 2) % 4]);
    wake(ends[at]);
    wake(starts[at]);
  }
  for (int at = 0; at < 3; ++at) ring_.reverse(starts[at], ends[at + 1]);
  ring_.reverse(ends[1], starts[2]);
  // Rounding errors of very long edges could make the repair go round in circles.
  for (int left = 100 * lengths_.size(); left > 0 && !awake_.empty(); --left) gain += improve_next();
  gain < -noise_ ? ring_.take_back_to(0) : ring_.commit();
  return gain > noise_;
}

}  // namespace coppice::tsp
