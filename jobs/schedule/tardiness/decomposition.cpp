#include "jobs/schedule/tardiness/decomposition.hpp"

#include <limits>
#include <numeric>

namespace coppice::schedule {
namespace {

constexpr std::size_t most_shared = 50'000;
constexpr std::uint64_t nodes_between_exchanges = 512;
/// In place of a memo entry's split.
constexpr std::uint32_t begun = std::numeric_limits<std::uint32_t>::max();
// In place of a cost.
constexpr std::int64_t taken = -1;  ///< by another lane
constexpr std::int64_t paused = -2;

using Jobs = std::span<const std::uint16_t>;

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
        jobs_(problem.machine.jobs),
        memo_(problem.memo.get()),
        ranks_(jobs_.size()),
        all_(jobs_.size()),
        levels_(jobs_.size() + 1) {
    std::iota(all_.begin(), all_.end(), 0);
    std::vector<std::uint16_t> by_length = all_;
    std::ranges::stable_sort(by_length, {},
                             [&](int job) { return std::pair(jobs_[job].time, -jobs_[job].weight); });
    for (const std::uint16_t rank : all_) ranks_[by_length[rank]] = rank;
    has_equal_weights_ =
        std::ranges::all_of(jobs_, [&](const Work& job) { return job.weight == jobs_.front().weight; });
  }

  void run(const Node& node, TreeContext<Decomposition>& context) {
    context_ = &context;
    lane_ = node.lane;
    has_progressed_ = false;
    exchange();
    std::vector<int> sequence;
    if (list_order(all_, 0, 0, sequence))
      return context.share({{machine_.cost_of(sequence), sequence, infinity}});
    exchange();
    if (!context.must_yield()) context.hand_over({scramble(node.lane + nodes_)});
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
    std::vector<std::uint16_t> others;
    std::vector<Split> splits;
  };
  /// A subproblem without the jobs that can go last and be on time.
  struct Core {
    Jobs jobs;
    std::size_t longest = 0;  ///< its place
    bool is_on_time = true;
    Memo::Key key;
  };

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

  void store(const Memo::Entry& solved) {
    memo_.visit(solved.key, !context_->short_of_memory(), [&](Memo::Entry& entry) { entry = solved; });
  }

  /// Its first, last and longest job name the set: it holds all in between that are shorter.
  [[nodiscard]] Core core_of(Jobs jobs, std::int64_t start) const {
    std::int64_t end = start;
    std::size_t count = 0;
    std::uint32_t longest = 0;
    std::uint32_t running = 0;
    for (std::uint32_t at = 0; at < jobs.size(); ++at) {
      end += jobs_[jobs[at]].time;
      running = std::max(running, (std::uint32_t{ranks_[jobs[at]]} << 16) | at);
      const bool is_late = end > jobs_[jobs[at]].due;
      count = is_late ? at + 1 : count;
      longest = is_late ? running : longest;
    }
    if (count == 0) return {};
    const std::uint64_t name =
        (std::uint64_t{jobs[0]} << 32) | (std::uint64_t{jobs[count - 1]} << 16) | (longest >> 16);
    return {jobs.first(count), longest & 0xffff, false, {static_cast<std::uint64_t>(start), name}};
  }

  /// A place is of no use if the longest job would end after the next one's due date, or before the last
  /// one's. With equal weights it must also end after the due date plus the time of each job that it has
  /// passed (Szwarc), and cost less, in the order of due dates, than at every earlier place and no more than
  /// at the next (Chang, Lu, Tang and Yu).
  void list_splits(const Core& core, std::int64_t start, Level& level) const {
    level.others.assign(core.jobs.begin(), core.jobs.end());
    level.others.erase(level.others.begin() + static_cast<std::ptrdiff_t>(core.longest));
    level.splits.clear();
    const Work& longest = jobs_[core.jobs[core.longest]];
    std::int64_t end = start;
    for (const std::uint16_t job : core.jobs.first(core.longest + 1)) end += jobs_[job].time;
    std::int64_t cost = 0;
    std::int64_t least = 1;
    std::int64_t reach = std::numeric_limits<std::int64_t>::min();
    for (auto place = static_cast<std::uint32_t>(core.longest);; ++place) {
      const bool is_possible = end > reach && cost < least;
      if (place == level.others.size()) return is_possible ? level.splits.push_back({place, end}) : void();
      const Work& next = jobs_[level.others[place]];
      const std::int64_t later = end + next.time;
      const std::int64_t rise = longest.cost_at(later) - longest.cost_at(end) +
                                next.cost_at(later - longest.time) - next.cost_at(later);
      if (is_possible && end <= next.due && (rise >= 0 || !has_equal_weights_))
        level.splits.push_back({place, end});
      if (has_equal_weights_) least = std::min(least, std::exchange(cost, cost + rise));
      reach = std::max(reach, next.due + (has_equal_weights_ ? next.time : -1));
      end = later;
    }
  }

  std::int64_t cost_of(Jobs jobs, std::int64_t start, std::size_t depth, bool may_defer) {
    const Core core = core_of(jobs, start);
    if (core.is_on_time) return 0;
    return core.jobs.size() == 1 ? jobs_[jobs[0]].cost_at(start + jobs_[jobs[0]].time)
                                 : solve(core, start, depth, may_defer).value;
  }

  Memo::Entry solve(const Core& core, std::int64_t start, std::size_t depth, bool may_defer) {
    const Memo::Entry known = memo_.visit(core.key, !context_->short_of_memory(), [](Memo::Entry& entry) {
      return entry.worth > 0 ? entry : std::exchange(entry, {entry.key, taken, begun, 1});
    });
    if (known.worth > 0 && (known.detail != begun || may_defer)) return known;
    // A slice that has shared nothing would be lost if the sitting ended.
    if (context_->stopping() || (has_progressed_ && context_->should_yield())) return {{}, paused};

    Level& level = levels_[depth];
    list_splits(core, start, level);
    if (lane_ != 0 && (scramble(lane_ + depth) & 1) != 0) std::ranges::reverse(level.splits);
    const Work& longest = jobs_[core.jobs[core.longest]];
    const Jobs others = level.others;
    const std::uint64_t nodes_before = nodes_;
    Memo::Entry best{core.key, std::numeric_limits<std::int64_t>::max()};
    for (const bool is_first_pass : {true, false}) {
      for (Split& split : level.splits) {
        const std::int64_t own = longest.cost_at(split.end);
        if (split.after == taken && own + std::max<std::int64_t>(split.before, 0) < best.value)
          split.after = cost_of(others.subspan(split.place), split.end, depth + 1, is_first_pass);
        if (split.after == paused) return {{}, paused};
        if (split.before == taken && own + std::max<std::int64_t>(split.after, 0) < best.value)
          split.before = cost_of(others.first(split.place), start, depth + 1, is_first_pass);
        if (split.before == paused) return {{}, paused};
        if (split.before >= 0 && split.after >= 0 && own + split.before + split.after < best.value)
          std::tie(best.value, best.detail) = std::pair(own + split.before + split.after, split.place);
      }
    }
    best.worth = static_cast<std::uint32_t>(std::min<std::uint64_t>(++nodes_ - nodes_before, begun));
    store(best);
    context_->count_nodes();
    if (best.worth >= news_.least_worth) news_.solved.push_back(best);
    has_progressed_ = has_progressed_ || best.worth >= news_.least_worth;
    if (nodes_ % nodes_between_exchanges == 0) exchange();
    return best;
  }

  /// False if it was paused.
  bool list_order(Jobs jobs, std::int64_t start, std::size_t depth, std::vector<int>& sequence) {
    const Core core = core_of(jobs, start);
    const std::size_t split_up = core.jobs.size() > 1 ? core.jobs.size() : 0;
    if (split_up > 0) {
      const Memo::Entry best = solve(core, start, depth, false);
      if (best.value == paused) return false;
      Level& level = levels_[depth];
      list_splits(core, start, level);
      const Jobs others = level.others;
      if (!list_order(others.first(best.detail), start, depth + 1, sequence)) return false;
      sequence.push_back(core.jobs[core.longest]);
      const std::int64_t end = std::ranges::find(level.splits, best.detail, &Split::place)->end;
      if (!list_order(others.subspan(best.detail), end, depth + 1, sequence)) return false;
    }
    sequence.insert(sequence.end(), jobs.begin() + static_cast<std::ptrdiff_t>(split_up), jobs.end());
    return true;
  }

  const Machine& machine_;
  const std::vector<Work>& jobs_;
  Memo& memo_;
  std::vector<std::uint16_t>
      ranks_;  ///< by length; of equally long jobs, the lighter and then the later counts as longer
  std::vector<std::uint16_t> all_;
  std::vector<Level> levels_;
  bool has_equal_weights_ = false;

  TreeContext<Decomposition>* context_ = nullptr;
  std::uint64_t lane_ = 0;
  std::uint64_t nodes_ = 0;
  bool has_progressed_ = false;
  Shared news_;
  std::size_t heard_ = 0;
};

Decomposition::Worker::Worker(const Decomposition& problem) : lane_(std::make_unique<Lane>(problem)) {}

Decomposition::Worker::~Worker() = default;

void Decomposition::Worker::explore(const Node& node, TreeContext<Decomposition>& context) {
  lane_->run(node, context);
}

}  // namespace coppice::schedule
