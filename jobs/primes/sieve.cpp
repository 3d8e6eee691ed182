#include "engine/search/tree.hpp"
#include "jobs/primes/dominance.hpp"
#include "jobs/primes/search.hpp"

namespace coppice::primes {
namespace {

struct Sieve {
  static constexpr auto kind = "primes/sieve/1";
  static constexpr Order order = Order::depth_first;
  static constexpr std::uint64_t grain = 50;
  /// A range of the points.
  struct Node {
    std::size_t begin = 0;
    std::size_t end = 0;

    static auto fields(auto& self) { return std::tie(self.begin, self.end); }
  };
  using Result = Harvest;
  using Shared = Nothing;

  class Worker {
   public:
    explicit Worker(const Sieve& sieve) : sieve_(sieve), keys_(sieve.system), tree_(keys_) {}

    void explore(Node range, TreeContext<Sieve>& context) {
      const PointList& all = sieve_.points;
      // A large prime stride scatters the keys, which keeps the tree shallow.
      for (; added_ < all.size(); ++added_) {
        if (context.stopping()) return context.keep(range);
        all.read(static_cast<std::size_t>(Wide{added_} * stride % all.size()), ones_);
        tree_.add(keys_.of(ones_));
      }
      tree_.take_work();
      PointList& primes = context.result().primes = PointList(sieve_.system.size(), PointList::all);
      while (range.begin < range.end) {
        all.read(range.begin, ones_);
        if (!tree_.has_one_before(keys_.of(ones_))) primes.add(all.cost(range.begin), ones_);
        ++range.begin;
        context.count_nodes();
        context.count_work(6.0 * static_cast<double>(tree_.take_work()));
        if (context.should_yield()) break;
      }
      const std::size_t middle = range.begin + (range.end - range.begin) / 2;
      if (middle < range.end) context.hand_over({middle, range.end});
      if (range.begin < middle) context.keep({range.begin, middle});
    }

   private:
    static constexpr std::uint64_t stride = 11'400'714'819'323'198'549U;

    const Sieve& sieve_;
    Keys keys_;
    DominanceTree tree_;
    std::size_t added_ = 0;
    std::vector<int> ones_;
  };

  System system;
  PointList points;  ///< the candidates, and then the primes that are known

  [[nodiscard]] double setup_work() const {
    return (300 + 10.0 * system.size()) * static_cast<double>(points.size());
  }
  static auto fields(auto& self) { return std::tie(self.system, self.points); }
};

}  // namespace

SearchStart start_sieve(const System& system, const Harvest& harvest) {
  Sieve sieve{system, harvest.candidates};
  sieve.points.merge(harvest.primes);
  return start_tree(sieve, {0, harvest.candidates.size()});
}

void add_sieve(Catalog& catalog) { add_tree<Sieve>(catalog); }

}  // namespace coppice::primes
