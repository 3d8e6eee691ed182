#include "jobs/schedule/tardiness/decomposition.hpp"

#include <limits>
#include <numeric>

#include "engine/base/vectorise.hpp"

namespace coppice::schedule {
namespace {

constexpr std::size_t most_shared = 50'000;
constexpr std::size_t block_bytes = 1 << 20;
constexpr std::size_t most_blocks = 128;
constexpr std::uint64_t nodes_between_exchanges = 512;
/// In place of a memo entry's split.
constexpr std::uint32_t begun = std::numeric_limits<std::uint32_t>::max();
// In place of a cost.
constexpr std::int64_t taken = -1;  ///< by another lane
constexpr std::int64_t paused = -2;

/// A job's rank by length, and in the low half its number. Of equally long jobs, the lighter and then the
/// later counts as longer.
using Code = std::uint32_t;
constexpr Code number_bits = 0xffff;

/// In the order of their numbers, with the time when the first starts and the last ends.
struct Part {
  std::span<const Code> jobs;
  std::int64_t start = 0;
  std::int64_t end = 0;
};

FOR_EACH_PROCESSOR std::size_t place_of_longest(std::span<const Code> jobs) {
  Code longest = 0;
  for (const Code job : jobs) longest = std::max(longest, job);
  std::uint32_t place = 0;
  for (const Code job : jobs) place += (job & number_bits) < (longest & number_bits) ? 1 : 0;
  return place;
}

}  // namespace

Gain Decomposition::Shared::merge(const Shared& other) {
  const Gain gain = Best::merge(other);
  const auto raise_worth_to = [&](std::uint32_t worth) {
    least_worth = worth;
    std::erase_if(solved, [&](const Memo::Entry& entry) { return entry.worth < worth; });
    hashes.clear();
  };
  if (other.least_worth > least_worth) raise_worth_to(other.least_worth);
  while (solved.size() > most_shared && least_worth < begun / 4) raise_worth_to(2 * least_worth);
  for (std::size_t at = hashes.size(); at < solved.size(); ++at) hashes.insert(solved[at].key.hash());
  const std::size_t before = solved.size();
  for (const Memo::Entry& entry : other.solved) {
    if (entry.worth >= least_worth && hashes.insert(entry.key.hash()).second) solved.push_back(entry);
  }
  return std::max(gain, solved.size() > before ? Gain::minor : Gain::none);
}

class Decomposition::Worker::Lane {
 public:
  explicit Lane(const Decomposition& problem)
      : machine_(problem.machine),
        common_memo_(problem.memo),
        all_(machine_.size()),
        levels_(machine_.size() + 1) {
    const std::vector<Work>& jobs = machine_.jobs;
    std::vector<Code> by_length(jobs.size());
    std::iota(by_length.begin(), by_length.end(), 0);
    std::ranges::stable_sort(by_length, {},
                             [&](Code job) { return std::pair(jobs[job].time, -jobs[job].weight); });
    for (Code rank = 0; rank < jobs.size(); ++rank) all_[by_length[rank]] = (rank << 16) | by_length[rank];
    has_equal_weights_ =
        std::ranges::all_of(jobs, [&](const Work& job) { return job.weight == jobs.front().weight; });
  }

  void run(Node node, TreeContext<Decomposition>& context) {
    context_ = &context;
    memo_ = &(context.is_deterministic() ? own_memo_ : common_memo_).get();
    has_progressed_ = false;
    take_journal(std::move(node.journal));
    exchange();
    std::vector<int> sequence;
    if (list_order({all_, 0, machine_.total_time()}, {0, node.turns}, sequence))
      return context.share({{machine_.cost_of(sequence), sequence, infinity}});
    exchange();
    if (!context.must_yield()) {
      const std::uint64_t others = node.turns ^ (~std::uint64_t{0} << node.forks);
      node.forks = (node.forks + 1) % 32;
      context.hand_over({others, node.forks});
    }
    if (!journal_.empty()) last_block_ = journal_.back();
    node.journal = std::move(journal_);
    context.keep(node);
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
    std::uint64_t turns = 0;
  };

  [[nodiscard]] const Work& work(Code job) const { return machine_.jobs[job & number_bits]; }
  [[nodiscard]] Part before(const Part& whole, const Level& level, const Split& split) const {
    return {std::span(level.others).first(split.place), whole.start, split.end - work(level.longest).time};
  }
  static Part after(const Part& whole, const Level& level, const Split& split) {
    return {std::span(level.others).subspan(split.place), split.end, whole.end};
  }

  void exchange() {
    if (!news_.solved.empty()) context_->share(news_);
    news_.solved.clear();
    std::vector<Memo::Entry> heard;
    context_->read_shared([&](const Shared& shared) {
      if (std::exchange(news_.least_worth, shared.least_worth) != shared.least_worth) heard_ = 0;
      heard.assign(
          shared.solved.begin() + static_cast<std::ptrdiff_t>(std::exchange(heard_, shared.solved.size())),
          shared.solved.end());
    });
    for (const Memo::Entry& entry : heard) store(entry);
  }

  /// The block that this lane wrote last shows that the memo has them all.
  void take_journal(std::vector<Bytes> journal) {
    journal_ = std::move(journal);
    if (journal_.empty() || journal_.back() == last_block_) return;
    for (const Bytes& block : journal_) {
      for (Decoder decoder(block); !decoder.done() && !context_->stopping();) {
        Memo::Entry entry;
        decoder(entry);
        store(entry);
      }
    }
  }

  void write_to_journal(const Memo::Entry& solved) {
    if (journal_.empty() || journal_.back().size() >= block_bytes) {
      if (journal_.size() >= (context_->short_of_memory() ? 4 : most_blocks))
        journal_.erase(journal_.begin(), journal_.begin() + 2);
      journal_.emplace_back();
    }
    Encoder{journal_.back()}(solved);
  }

  void store(const Memo::Entry& solved) {
    memo_->visit(solved.key, !context_->short_of_memory(), [&](Memo::Entry& entry) { entry = solved; });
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
      const Memo::Entry known = memo_->visit(key, !context_->short_of_memory(), [](Memo::Entry& entry) {
        return entry.worth > 0 ? entry : std::exchange(entry, {entry.key, taken, begun, 1});
      });
      if (known.worth > 0 && (known.detail != begun || may_defer)) return known;
    }
    // A slice that has shared nothing would be lost if the sitting ended.
    if (context_->stopping() || (has_progressed_ && context_->should_yield())) return {{}, paused};

    Level& level = levels_[descent.depth++];
    list_splits(core, longest, level);
    if (level.splits.size() > 1 && (std::exchange(descent.turns, std::rotr(descent.turns, 1)) & 1) != 0)
      std::ranges::reverse(level.splits);
    const std::uint64_t nodes_before = nodes_;
    Memo::Entry best{key, std::numeric_limits<std::int64_t>::max()};
    if (!try_splits(core, level, descent, true, best) || !try_splits(core, level, descent, false, best))
      return {{}, paused};
    best.worth = static_cast<std::uint32_t>(std::min<std::uint64_t>(++nodes_ - nodes_before, begun));
    context_->count_nodes();
    context_->count_work(200);
    if (is_remembered) {
      store(best);
      write_to_journal(best);
    }
    if (is_remembered && best.worth >= news_.least_worth) {
      news_.solved.push_back(best);
      has_progressed_ = true;
    }
    if (nodes_ % nodes_between_exchanges == 0) exchange();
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
  Once<Memo> common_memo_;
  Once<Memo> own_memo_;
  Memo* memo_ = nullptr;
  std::vector<Code> all_;
  std::vector<Level> levels_;
  bool has_equal_weights_ = false;

  TreeContext<Decomposition>* context_ = nullptr;
  std::uint64_t nodes_ = 0;
  bool has_progressed_ = false;
  std::vector<Bytes> journal_;
  Bytes last_block_;
  Shared news_;
  std::size_t heard_ = 0;
};

Decomposition::Worker::Worker(const Decomposition& problem) : lane_(std::make_unique<Lane>(problem)) {}

Decomposition::Worker::~Worker() = default;

void Decomposition::Worker::explore(const Node& node, TreeContext<Decomposition>& context) {
  lane_->run(node, context);
}

}  // namespace coppice::schedule
