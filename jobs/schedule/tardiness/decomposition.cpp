#include "jobs/schedule/tardiness/decomposition.hpp"

#include <array>

#include "jobs/schedule/tardiness/lawler.hpp"

namespace coppice::schedule {
namespace {

using Context = TreeContext<Decomposition>;

constexpr std::size_t most_shared = 50'000;
constexpr std::size_t block_bytes = 1 << 20;
constexpr std::size_t most_blocks = 128;
constexpr std::uint64_t nodes_between_exchanges = 512;
/// Less than a node takes, so that the copies of a long journal at the end of a turn are rare.
constexpr double work_per_node = 50;
/// In place of a memo entry's split.
constexpr std::uint32_t begun = std::numeric_limits<std::uint32_t>::max();

void add_to_journal(std::vector<Bytes>& journal, const Memo::Entry& solved, bool is_short_of_memory) {
  if (journal.empty() || journal.back().size() >= block_bytes) {
    if (journal.size() >= (is_short_of_memory ? 4 : most_blocks))
      journal.erase(journal.begin(), journal.begin() + 2);
    journal.emplace_back();
  }
  Encoder{journal.back()}(solved);
}

void store(Memo& memo, const Memo::Entry& solved, const Context& context) {
  memo.visit(solved.key, !context.short_of_memory(), [&](Memo::Entry& entry) { entry = solved; });
}

void store_journal(Memo& memo, const std::vector<Bytes>& journal, const Context& context) {
  for (const Bytes& block : journal) {
    for (Decoder decoder(block); !decoder.done() && !context.stopping();) {
      Memo::Entry entry;
      decoder(entry);
      store(memo, entry, context);
    }
  }
}

/// Half of a deterministic lane. It has a memo of its own, and works in rounds.
class Strand {
 public:
  Strand(const Machine& machine, const Context& context) : context_(context), recursion_(machine, *this) {}

  void learn(const std::vector<Bytes>& journal) { store_journal(memo_, journal, context_); }
  void learn(const std::vector<Memo::Entry>& entries) {
    for (const Memo::Entry& entry : entries) store(memo_, entry, context_);
  }
  void run_round(std::uint64_t reversals) {
    solved.clear();
    nodes = 0;
    order = recursion_.run(reversals);
  }

  Memo::Entry recall(const Memo::Key& key, bool /*may_defer*/) {
    return memo_.visit(key, true, [](const Memo::Entry& entry) { return entry; });
  }
  [[nodiscard]] bool should_pause() const {
    return solved.size() >= entries_per_round || context_.stopping();
  }
  void note(const Memo::Entry& entry, bool is_remembered) {
    ++nodes;
    if (is_remembered) store(memo_, solved.emplace_back(entry), context_);
  }

  // Of the last round.
  std::vector<Memo::Entry> solved;
  std::uint64_t nodes = 0;
  std::optional<std::vector<int>> order;

 private:
  static constexpr std::size_t entries_per_round = 2000;

  const Context& context_;
  Memo memo_;
  lawler::Recursion<Strand> recursion_;
};

}  // namespace

/// Two strands come from opposite ends, and after each round each learns what the other has solved.
class Decomposition::Worker::Braid {
 public:
  Braid(const Machine& machine, const Node& first, const Context& context)
      : machine_(machine), strands_{{{machine, context}, {machine, context}}} {
    context.read_shared([&](const Shared& shared) {
      news_.least_worth = shared.least_worth;
      last_ = {shared.solved, shared.solved};
    });
    context.parallel_for(2, [&](int side) { strands_[side].learn(first.journal); });
  }

  /// The node is the first, or the one that the last call kept.
  void run(Node node, Context& context) {
    do {
      context.parallel_for(2, [&](int side) {
        strands_[side].learn(last_[1 - side]);
        strands_[side].run_round(side == 0 ? 0 : ~std::uint64_t{0});
      });
      for (const int side : {0, 1}) {
        Strand& strand = strands_[side];
        context.count_nodes(strand.nodes);
        context.count_work(work_per_node * static_cast<double>(strand.nodes));
        if (const auto& best = strand.order)
          return context.share({{machine_.cost_of(*best), *best, infinity}});
        last_[side].swap(strand.solved);
        for (const Memo::Entry& entry : last_[side]) {
          add_to_journal(node.journal, entry, false);
          if (entry.worth >= news_.least_worth) news_.solved.push_back(entry);
        }
      }
    } while (!context.must_yield());
    context.share(news_);
    news_.solved.clear();
    context.keep(node);
  }

 private:
  const Machine& machine_;
  std::array<Strand, 2> strands_;
  std::array<std::vector<Memo::Entry>, 2> last_;
  Shared news_;
};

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
      : machine_(problem.machine), memo_(problem.memo.get()), recursion_(machine_, *this) {}

  void run(Node node, Context& context) {
    context_ = &context;
    has_progressed_ = false;
    journal_ = std::move(node.journal);
    // The block that this lane wrote last shows that the memo has them all.
    if (!journal_.empty() && journal_.back() != last_block_) store_journal(memo_, journal_, context);
    exchange();
    if (const std::optional<std::vector<int>> best = recursion_.run(node.reversals))
      return context.share({{machine_.cost_of(*best), *best, infinity}});
    exchange();
    if (!context.must_yield()) {
      const std::uint64_t others = node.reversals ^ (~std::uint64_t{0} << node.forks);
      node.forks = (node.forks + 1) % 32;
      context.hand_over({others, node.forks});
    }
    if (!journal_.empty()) last_block_ = journal_.back();
    node.journal = std::move(journal_);
    context.keep(node);
  }

  Memo::Entry recall(const Memo::Key& key, bool may_defer) {
    const Memo::Entry known = memo_.visit(key, !context_->short_of_memory(), [](Memo::Entry& entry) {
      return entry.worth > 0 ? entry : std::exchange(entry, {entry.key, lawler::taken, begun, 1});
    });
    return known.detail != begun || may_defer ? known : Memo::Entry{};
  }

  /// A slice that has shared nothing would be lost if the sitting ended.
  [[nodiscard]] bool should_pause() const {
    return context_->stopping() || (has_progressed_ && context_->should_yield());
  }

  void note(const Memo::Entry& solved, bool is_remembered) {
    context_->count_nodes();
    if (is_remembered) {
      store(memo_, solved, *context_);
      add_to_journal(journal_, solved, context_->short_of_memory());
    }
    if (is_remembered && solved.worth >= news_.least_worth) {
      news_.solved.push_back(solved);
      has_progressed_ = true;
    }
    if (++nodes_ % nodes_between_exchanges == 0) exchange();
  }

 private:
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
    for (const Memo::Entry& entry : heard) store(memo_, entry, *context_);
  }

  const Machine& machine_;
  Memo& memo_;
  lawler::Recursion<Lane> recursion_;
  Context* context_ = nullptr;
  std::uint64_t nodes_ = 0;
  bool has_progressed_ = false;
  std::vector<Bytes> journal_;
  Bytes last_block_;
  Shared news_;
  std::size_t heard_ = 0;
};

Decomposition::Worker::Worker(const Decomposition& problem) : problem_(problem) {}

Decomposition::Worker::~Worker() = default;

void Decomposition::Worker::explore(const Node& node, Context& context) {
  if (context.is_deterministic()) {
    if (!braid_) braid_ = std::make_unique<Braid>(problem_.machine, node, context);
    return braid_->run(node, context);
  }
  if (!lane_) lane_ = std::make_unique<Lane>(problem_);
  lane_->run(node, context);
}

}  // namespace coppice::schedule
