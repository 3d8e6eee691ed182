// If column k is chosen and misses an exact set, one of that set's columns which can go with k is chosen too:
// x_k <= the sum of those. That is the elementary cut. Two columns cannot go together if they meet, or if
// some exact set has no column left beside them, which makes them neighbours in the strong intersection
// graph. Columns that are pairwise neighbours share one composite cut, with the union of their partners.

#include <algorithm>

#include "jobs/mip/cuts/separators.hpp"
#include "jobs/mip/structure/partitioning.hpp"

namespace coppice::mip {
namespace {

constexpr std::size_t most_candidates = 400;
/// Strong edges are sought in so many sets for each column: those that it leaves the fewest partners in.
constexpr std::size_t scarce_sets = 6;
constexpr std::size_t most_cuts = 200;
constexpr double least_violation = 0.02;

class PartitionCuts {
 public:
  PartitionCuts(const Separation& at, const Partitioning& part) : part_(part), point_(at.point()) {
    for (const int column : at.fractional(1e-4)) {
      if (part.sets_of(column).empty() || support_.size() == most_candidates) continue;
      support_.push_back(column);
      excluded_.push_back(part.met_by(column));
    }
    for (int one = 0; one < count_of(support_); ++one) add_strong_edges(one);
  }

  std::vector<Cut> separate() {
    std::vector<Cut> cuts;
    for (int set = 0; set < count_of(part_.sets()) && cuts.size() < most_cuts; ++set) {
      if (!part_.sets()[set].is_exact) continue;
      if (const std::vector<int> chosen = choose_for(set); !chosen.empty())
        cuts.push_back(cut_of(set, chosen));
    }
    return cuts;
  }

 private:
  /// Proposition 3.1. Each edge that is found helps to find the next.
  void add_strong_edges(int one) {
    std::vector<std::vector<int>> partners;
    for (int set = 0; set < count_of(part_.sets()); ++set) {
      if (!part_.sets()[set].is_exact || part_.members(set)[support_[one]]) continue;
      Bits open = part_.members(set);
      open -= excluded_[one];
      open.for_each([&list = partners.emplace_back()](int column) { list.push_back(column); });
    }
    const auto scarce = std::min(scarce_sets, partners.size());
    std::ranges::partial_sort(partners, partners.begin() + static_cast<std::ptrdiff_t>(scarce), {},
                              &std::vector<int>::size);
    partners.resize(scarce);
    for (int other = 0; other < count_of(support_); ++other) {
      const auto is_gone = [&](int column) { return column != support_[other] && excluded_[other][column]; };
      const auto is_emptied = [&](const std::vector<int>& list) {
        return std::ranges::all_of(list, is_gone);
      };
      if (excluded_[one][support_[other]] || std::ranges::none_of(partners, is_emptied)) continue;
      excluded_[one].set(support_[other]);
      excluded_[other].set(support_[one]);
    }
  }

  /// The left side of the most violated composite that a greedy choice finds, or nothing.
  [[nodiscard]] std::vector<int> choose_for(int set) const {
    std::vector<int> unused;  // the set's columns that have a value, and are no partner yet
    std::ranges::copy_if(part_.sets()[set].columns, std::back_inserter(unused),
                         [&](int column) { return point_[column] > 0; });
    std::vector<int> chosen;
    double violation = 0;
    for (;;) {
      int best = -1;
      double best_gain = chosen.empty() ? -0.2 : 1e-6;
      for (int one = 0; one < count_of(support_); ++one) {
        const auto is_neighbour = [&](int other) { return other != one && excluded_[other][support_[one]]; };
        if (part_.members(set)[support_[one]] || !std::ranges::all_of(chosen, is_neighbour)) continue;
        double gain = point_[support_[one]];
        for (const int column : unused) gain -= excluded_[one][column] ? 0 : point_[column];
        if (gain > best_gain) std::tie(best, best_gain) = std::pair(one, gain);
      }
      if (best < 0) return violation > least_violation ? chosen : std::vector<int>();
      chosen.push_back(best);
      violation += best_gain;
      std::erase_if(unused, [&](int column) { return !excluded_[best][column]; });
    }
  }

  /// With the set's equation taken off, it is a packing row.
  [[nodiscard]] Cut cut_of(int set, const std::vector<int>& chosen) const {
    Cut cut{{}, 1};
    Bits others = part_.members(set);
    for (const int one : chosen) {
      cut.terms.push_back({support_[one], 1});
      others &= excluded_[one];
    }
    others.for_each([&](int column) { cut.terms.push_back({column, 1}); });
    return cut;
  }

  const Partitioning& part_;
  std::span<const double> point_;
  std::vector<int> support_;
  std::vector<Bits> excluded_;  ///< per column of the support: itself, and those that cannot go with it
};

}  // namespace

std::vector<Cut> separate_partition_cuts(const Separation& at) {
  const std::optional<Partitioning> part = Partitioning::of(at.model(), at.model_rows);
  return part ? PartitionCuts(at, *part).separate() : std::vector<Cut>();
}

}  // namespace coppice::mip
