#include "jobs/primes/search.hpp"

#include <unordered_set>

#include "engine/base/random.hpp"
#include "engine/search/tree.hpp"
#include "jobs/primes/cover_trail.hpp"
#include "jobs/primes/dominance.hpp"
#include "jobs/primes/outlook.hpp"
#include "jobs/primes/subset_search.hpp"

namespace coppice::primes {
namespace {

/// The keys of solutions, with which other workers prune. It only grows, so each reads on from where it was.
/// To leave one out costs time and no prime.
struct Witnesses {
  static constexpr std::size_t most_words = std::size_t{1} << 20;

  std::size_t width = 1;
  Words keys{};
  std::unordered_set<Word> hashes{};  ///< of those that came by a merge

  Gain merge(const Witnesses& other) {
    const std::size_t before = keys.size();
    for (std::size_t at = 0; at < other.keys.size() && keys.size() < most_words; at += other.width) {
      const Key key = Key(other.keys).subspan(at, other.width);
      Word hash = 0;
      for (const Word word : key) hash = scramble(hash + word + 1);
      if (hashes.insert(hash).second) keys.insert(keys.end(), key.begin(), key.end());
      width = other.width;
    }
    return keys.size() > before ? Gain::minor : Gain::none;
  }
  static auto fields(auto& self) { return std::tie(self.width, self.keys); }
};

struct Choice {
  int column = 0;
  bool value = false;
  bool has_sibling = false;  ///< the value 1 is still to be tried

  static auto fields(auto& self) { return std::tie(self.column, self.value, self.has_sibling); }
};

using NarrowTrail = Trail<std::int64_t>;

template <class AnyTrail>
struct Enumeration {
  static constexpr bool is_of_covers = std::is_same_v<AnyTrail, CoverTrail>;
  static constexpr auto kind =
      is_of_covers ? "primes/covers/1"
                   : (std::is_same_v<AnyTrail, NarrowTrail> ? "primes/search/1" : "primes/wide-search/1");
  static constexpr Order order = Order::depth_first;
  static constexpr std::uint64_t grain = 200;
  /// The subtree at the end of the path, and the siblings along it.
  struct Node {
    std::vector<Choice> path;

    static auto fields(auto& self) { return std::tie(self.path); }
  };
  using Result = Harvest;
  using Shared = Witnesses;
  class Worker;

  System system;
  std::size_t most = PointList::all;

  [[nodiscard]] double setup_work() const {
    double work = 100.0 * system.size();
    for (const Inequality& row : system.rows) work += 200 + 40 * static_cast<double>(row.entries.size());
    return work;
  }
  static auto fields(auto& self) { return std::tie(self.system, self.most); }
};

/// Tries 0 before 1, so that under P1 and P2 a solution is met before those that it dominates.
template <class AnyTrail>
class Enumeration<AnyTrail>::Worker {
 public:
  using Context = TreeContext<Enumeration>;

  explicit Worker(const Enumeration& problem)
      : problem_(problem),
        system_(problem.system),
        trail_(system_),
        keys_(system_),
        known_(keys_),
        news_{keys_.width()} {
    for (const Integer& cost : system_.costs) costs_.push_back(widened(cost));
    if (system_.is_convex) return;
    system_.ordering == Ordering::inclusion ? void(subsets_.emplace(system_))
                                            : void(outlook_.emplace(system_));
  }

  void explore(const Node& node, Context& context) {
    const PointList none(system_.size(), system_.is_convex ? problem_.most : PointList::all);
    context.result() = {none, none};
    bool is_alive = go_back_to(node);
    while (is_alive && path_.size() < node.path.size()) {
      if (context.stopping()) return context.keep(node);
      is_alive = descend(node.path[path_.size()]);
    }
    for (std::uint64_t nodes = 0;; ++nodes) {
      if (nodes % nodes_between_news == 0) exchange_news(context);
      const bool branches = is_alive && visit(context.result());
      context.count_nodes();
      context.count_work(take_work());
      const std::optional<Choice> next =
          branches ? Choice{trail_.branching_column(), false, true} : backtrack();
      if (!next) break;
      if (context.should_yield()) {
        path_.push_back(*next);
        put_down(context);
        break;
      }
      is_alive = descend(*next);
    }
    share_news(context);
  }

 private:
  static constexpr std::uint64_t nodes_between_news = 1024;
  static constexpr int most_handed_over = 4;

  /// Keeps the start of the last path if the node shares it, as one that was put down does.
  bool go_back_to(const Node& node) {
    std::size_t shared = 0;
    for (; shared + 1 < std::min(depths_.size(), node.path.size()); ++shared) {
      const Choice& choice = node.path[shared];
      if (choice.column != path_[shared].column || choice.value != path_[shared].value) break;
      path_[shared] = choice;
    }
    if (shared > 0) trail_.undo(depths_[shared]);
    path_.resize(shared);
    depths_.resize(shared);
    return shared > 0 || trail_.reset();
  }

  bool descend(Choice choice) {
    path_.push_back(choice);
    depths_.push_back(trail_.depth());
    return trail_.choose(choice.column, choice.value);
  }

  std::optional<Choice> backtrack() {
    while (!path_.empty() && !path_.back().has_sibling) path_.pop_back();
    depths_.resize(path_.size());
    if (path_.empty()) return {};
    const int column = path_.back().column;
    path_.pop_back();
    trail_.undo(depths_.back());
    depths_.pop_back();
    return Choice{column, true, false};
  }

  /// Whether a known solution comes before all that the node holds.
  bool is_dominated() {
    const bool looks_ahead = outlook_ && !trail_.is_solution();
    const Key key = keys_.of(trail_.ones(), looks_ahead ? outlook_->more(trail_) : std::span<const int>());
    if (std::ranges::equal(key, cleared_)) return false;
    if (known_.has_one_before(key)) return true;
    cleared_.assign(key.begin(), key.end());
    return false;
  }

  /// True if the node must be split.
  bool visit(Harvest& found) {
    if constexpr (!is_of_covers) {
      if (!system_.is_convex && is_dominated()) return false;
      if (trail_.is_solution()) {
        if (!trail_.has_solution_just_before()) judge(found);
        return false;
      }
    } else if (trail_.is_solution()) {
      add_to(found.primes);
      return false;
    }
    return true;
  }

  void judge(Harvest& found) {
    if (system_.is_convex) return add_to(found.primes);
    const auto first = subsets_ ? subsets_->first_within(trail_) : std::nullopt;
    // Most primes of P1 dominate no other leaf, so one becomes a witness only when it has.
    if (first && first->size() == trail_.ones().size()) return add_to(found.primes);
    if (!first) add_to(found.candidates);
    const Key key = keys_.of(first.value_or(trail_.ones()));
    known_.add(key);
    news_.keys.insert(news_.keys.end(), key.begin(), key.end());
  }

  void add_to(PointList& list) const {
    Wide cost = 0;
    for (const int column : trail_.ones()) cost += costs_[column];
    list.add(cost, trail_.ones());
  }

  double take_work() {
    std::uint64_t steps = trail_.take_work() + 2 * known_.take_work();
    if (outlook_) steps += outlook_->take_work();
    if (subsets_) steps += subsets_->take_work();
    return 3 * static_cast<double>(steps);
  }

  void put_down(Context& context) {
    Node sibling;
    int left = most_handed_over;
    for (Choice& choice : path_) {
      sibling.path.push_back({choice.column, true, false});
      if (std::exchange(choice.has_sibling, false)) {
        context.hand_over(sibling);
        if (--left == 0) break;
      }
      sibling.path.back() = choice;
    }
    context.keep({path_});
  }

  void share_news(const Context& context) {
    if (news_.keys.empty()) return;
    context.share(news_);
    news_.keys.clear();
  }

  void exchange_news(const Context& context) {
    if (system_.is_convex) return;
    const std::size_t width = keys_.width();
    share_news(context);
    Words heard;
    context.read_shared([&](const Witnesses& shared) {
      heard.assign(shared.keys.begin() + static_cast<std::ptrdiff_t>(read_), shared.keys.end());
    });
    for (std::size_t at = 0; at < heard.size() && !context.stopping(); at += width, read_ += width)
      known_.add(Key(heard).subspan(at, width));
    known_.take_work();  // a turn's length allows for what it is told
  }

  const Enumeration& problem_;
  const System& system_;
  std::vector<Wide> costs_;
  AnyTrail trail_;
  std::optional<Outlook> outlook_;
  std::optional<SubsetSearch<AnyTrail>> subsets_;
  Keys keys_;
  DominanceTree known_;
  Words cleared_;  ///< the last key that none was before; a child often has the same
  Witnesses news_;
  std::size_t read_ = 0;  ///< words of the shared witnesses
  std::vector<Choice> path_;
  std::vector<int> depths_;  ///< of the trail before each choice
};

}  // namespace

SearchStart start_search(const System& system, std::size_t most) {
  if (CoverTrail::suits(system)) return start_tree(Enumeration<CoverTrail>{system, most}, {});
  if (system.is_wide) return start_tree(Enumeration<Trail<Wide>>{system, most}, {});
  return start_tree(Enumeration<NarrowTrail>{system, most}, {});
}

void add_search(Catalog& catalog) {
  add_tree<Enumeration<CoverTrail>>(catalog);
  add_tree<Enumeration<NarrowTrail>>(catalog);
  add_tree<Enumeration<Trail<Wide>>>(catalog);
}

}  // namespace coppice::primes
