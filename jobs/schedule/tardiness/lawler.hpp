#pragma once

// The recursion of Decomposition, for its two ways of sharing work. Only decomposition.cpp includes it.

#include <limits>
#include <numeric>

#include "engine/base/vectorise.hpp"
#include "engine/search/memo.hpp"
#include "jobs/schedule/tardiness/machine.hpp"

namespace coppice::schedule::lawler {

// In place of a cost.
inline constexpr std::int64_t taken = -1;  ///< by another lane
inline constexpr std::int64_t paused = -2;

/// A job's rank by length, and in the low half its number. Of equally long jobs, the lighter and then the
/// later counts as longer.
using Code = std::uint32_t;
inline constexpr Code number_bits = 0xffff;

/// In the order of their numbers, with the time when the first starts and the last ends.
struct Part {
  std::span<const Code> jobs;
  std::int64_t start = 0;
  std::int64_t end = 0;
};

FOR_EACH_PROCESSOR static std::size_t place_of_longest(std::span<const Code> jobs) {
  Code longest = 0;
  for (const Code job : jobs) longest = std::max(longest, job);
  std::uint32_t place = 0;
  for (const Code job : jobs) place += (job & number_bits) < (longest & number_bits) ? 1 : 0;
  return place;
}

/// The Host keeps the memo, and says when to pause:
///   Memo::Entry recall(const Memo::Key&, bool may_defer);  // without a worth if it is to be solved now
///   bool should_pause();
///   void note(const Memo::Entry& solved, bool is_remembered);
template <class Host>
class Recursion {
 public:
  Recursion(const Machine& machine, Host& host)
      : machine_(machine), host_(host), all_(machine.size()), levels_(machine.size() + 1) {
    const std::vector<Work>& jobs = machine_.jobs;
    std::vector<Code> by_length(jobs.size());
    std::iota(by_length.begin(), by_length.end(), 0);
    std::ranges::stable_sort(by_length, {},
                             [&](Code job) { return std::pair(jobs[job].time, -jobs[job].weight); });
    for (Code rank = 0; rank < jobs.size(); ++rank) all_[by_length[rank]] = (rank << 16) | by_length[rank];
    has_equal_weights_ =
        std::ranges::all_of(jobs, [&](const Work& job) { return job.weight == jobs.front().weight; });
  }

  /// The best order, unless it was paused. Bit k of `reversals`: at the k-th choice of a descent, the last
  /// place is tried first.
  std::optional<std::vector<int>> run(std::uint64_t reversals) {
    std::vector<int> sequence;
    if (!list_order({all_, 0, machine_.total_time()}, {0, reversals}, sequence)) return {};
    return sequence;
  }

 private:
  /// The longest job may follow the first `place` of the others.
  struct Split {
    std::uint32_t place = 0;
    std::int64_t end = 0;
    std::int64_t before = taken;
    std::int64_t after = taken;
  };
  struct Level {
    Code longest = 0;
    std::vector<Code> others;
    std::vector<Split> splits;
  };
  struct Descent {
    std::size_t depth = 0;
    std::uint64_t reversals = 0;
  };

  [[nodiscard]] const Work& work(Code job) const { return machine_.jobs[job & number_bits]; }
  [[nodiscard]] Part before(const Part& whole, const Level& level, const Split& split) const {
    return {std::span(level.others).first(split.place), whole.start, split.end - work(level.longest).time};
  }
  static Part after(const Part& whole, const Level& level, const Split& split) {
    return {std::span(level.others).subspan(split.place), split.end, whole.end};
  }

  /// Without the jobs that can go last and be on time.
  [[nodiscard]] Part core_of(Part part) const {
    for (; !part.jobs.empty() && work(part.jobs.back()).due >= part.end;
         part.jobs = part.jobs.first(part.jobs.size() - 1))
      part.end -= work(part.jobs.back()).time;
    return part;
  }

  /// A place is of no use if the longest job would end after the next one's due date, or before the last
  /// one's. With equal weights it must also end after the due date plus the time of each job that it has
  /// passed (Szwarc), and cost less, in the order of due dates, than at every earlier place and no more than
  /// at the next (Chang, Lu, Tang and Yu).
  void list_splits(const Part& core, std::size_t first, Level& level) const {
    level.longest = core.jobs[first];
    level.others.assign(core.jobs.begin(), core.jobs.end());
    level.others.erase(level.others.begin() + static_cast<std::ptrdiff_t>(first));
    level.splits.clear();
    const Work longest = work(level.longest);
    std::int64_t end = core.start;
    for (const Code job : core.jobs.first(first + 1)) end += work(job).time;
    std::int64_t cost = 0;
    std::int64_t least = 1;
    std::int64_t reach = std::numeric_limits<std::int64_t>::min();
    for (auto place = static_cast<std::uint32_t>(first); reach < core.end; ++place) {
      const bool is_possible = end > reach && cost < least;
      if (place == level.others.size()) return is_possible ? level.splits.push_back({place, end}) : void();
      const Work& next = work(level.others[place]);
      const std::int64_t later = end + next.time;
      const std::int64_t rise = has_equal_weights_ ? std::clamp(later - longest.due, {}, next.time) -
                                                         std::clamp(later - next.due, {}, longest.time)
                                                   : 0;
      if (is_possible && end <= next.due && rise >= 0) level.splits.push_back({place, end});
      if (has_equal_weights_) least = std::min(least, std::exchange(cost, cost + rise));
      reach = std::max(reach, next.due + (has_equal_weights_ ? next.time : -1));
      end = later;
    }
  }

  std::int64_t cost_of(const Part& part, Descent descent, bool may_defer) {
    const Part core = core_of(part);
    if (core.jobs.size() > 1) return solve(core, descent, may_defer).value;
    return core.jobs.empty() ? 0 : work(core.jobs.front()).cost_at(core.end);
  }

  Memo::Entry solve(const Part& core, Descent descent, bool may_defer) {
    // Its first, last and longest job name the set: it holds all in between that are shorter.
    const std::size_t longest = place_of_longest(core.jobs);
    const Memo::Key key{static_cast<std::uint64_t>(core.start), (std::uint64_t{core.jobs.front()} << 32) |
                                                                    (core.jobs.back() << 16) |
                                                                    (core.jobs[longest] & number_bits)};
    // Two ways to one subproblem soon meet at a remembered one, so a third of them is enough.
    const bool is_remembered = (core.jobs[longest] >> 16) % 3 == 0;
    if (is_remembered) {
      if (const Memo::Entry known = host_.recall(key, may_defer); known.worth > 0) return known;
    }
    if (host_.should_pause()) return {{}, paused};

    Level& level = levels_[descent.depth++];
    list_splits(core, longest, level);
    if (level.splits.size() > 1 &&
        (std::exchange(descent.reversals, std::rotr(descent.reversals, 1)) & 1) != 0)
      std::ranges::reverse(level.splits);
    const std::uint64_t nodes_before = nodes_;
    Memo::Entry best{key, std::numeric_limits<std::int64_t>::max()};
    if (!try_splits(core, level, descent, true, best) || !try_splits(core, level, descent, false, best))
      return {{}, paused};
    best.worth = static_cast<std::uint32_t>(std::min<std::uint64_t>(++nodes_ - nodes_before, UINT32_MAX));
    host_.note(best, is_remembered);
    return best;
  }

  /// False if it was paused.
  bool try_splits(const Part& core, Level& level, Descent descent, bool may_defer, Memo::Entry& best) {
    for (Split& split : level.splits) {
      const std::int64_t own = work(level.longest).cost_at(split.end);
      if (split.after == taken && own + std::max<std::int64_t>(split.before, 0) < best.value)
        split.after = cost_of(after(core, level, split), descent, may_defer);
      if (split.after == paused) return false;
      if (split.before == taken && own + std::max<std::int64_t>(split.after, 0) < best.value)
        split.before = cost_of(before(core, level, split), descent, may_defer);
      if (split.before == paused) return false;
      if (split.before >= 0 && split.after >= 0 && own + split.before + split.after < best.value)
        std::tie(best.value, best.detail) = std::pair(own + split.before + split.after, split.place);
    }
    return true;
  }

  /// False if it was paused.
  bool list_order(const Part& part, Descent descent, std::vector<int>& sequence) {
    const Part core = core_of(part);
    const std::size_t split_up = core.jobs.size() > 1 ? core.jobs.size() : 0;
    if (split_up > 0) {
      const Memo::Entry best = solve(core, descent, false);
      if (best.value == paused) return false;
      Level& level = levels_[descent.depth++];
      list_splits(core, place_of_longest(core.jobs), level);
      const Split& split = *std::ranges::find(level.splits, best.detail, &Split::place);
      if (!list_order(before(core, level, split), descent, sequence)) return false;
      sequence.push_back(static_cast<int>(level.longest & number_bits));
      if (!list_order(after(core, level, split), descent, sequence)) return false;
    }
    for (const Code job : part.jobs.subspan(split_up))
      sequence.push_back(static_cast<int>(job & number_bits));
    return true;
  }

  const Machine& machine_;
  Host& host_;
  std::vector<Code> all_;
  std::vector<Level> levels_;
  bool has_equal_weights_ = false;
  std::uint64_t nodes_ = 0;
};

}  // namespace coppice::schedule::lawler
