#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "jobs/mip/cuts/rounds.hpp"
#include "jobs/sweep/rhs/station.hpp"

namespace coppice::sweep {

/// The model of the tree.
struct Prepared {
  mip::Strengthened strengthened;
  std::vector<Tally> tallies;  ///< those that presolve left, in its columns

  static auto fields(auto& self) { return std::tie(self.strengthened, self.tallies); }
};

/// The first search of a sweep. It presolves the family, and then visits a few values of theta side by side
/// for first solutions and for cuts. The cuts are made with theta as a variable, so they hold everywhere.
struct SweepRoot {
  static constexpr auto kind = "sweep.root/1";
  static constexpr Order order = Order::depth_first;
  static constexpr std::uint64_t grain = 1;
  using Shared = Knowledge;

  struct Node {
    std::optional<Prepared> prepared;  ///< none before presolve
    double theta = 0;
    Bytes basis{};

    static auto fields(auto& self) { return std::tie(self.prepared, self.theta, self.basis); }
  };

  struct Result {
    std::optional<Prepared> prepared;  ///< with the cuts of all visits; none if presolve found no solution

    void merge(const Result& other);
    static auto fields(auto& self) { return std::tie(self.prepared); }
  };

  struct Worker {
    explicit Worker(const SweepRoot& root) : search(root) {}
    void explore(const Node& node, TreeContext<SweepRoot>& context) const;

    const SweepRoot& search;
  };

  Family family;
  std::uint64_t seed = 0;

  static auto fields(auto& self) { return std::tie(self.family, self.seed); }
};

}  // namespace coppice::sweep
