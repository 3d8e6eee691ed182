#pragma once

// The double description method, with Rubin's limits on supports (paper 29).

#include <cstdint>
#include <span>
#include <vector>

#include "engine/base/numbers.hpp"
#include "engine/model/integer.hpp"

namespace coppice {

/// The lines and the extreme rays of {x : row x >= 0 for each row so far}, exactly.
///
/// A limit says that at most so many of its rows are positive. A ray that breaks one is dropped for good: all
/// its combinations would break it too, and it cannot hide the adjacency of two rays whose sum keeps it.
class Cone {
 public:
  /// One bit for each row, in the order in which they came.
  using RowSet = std::vector<std::uint64_t>;

  struct Row {
    Integers normal;
    bool is_equation = false;
    std::vector<int> limits{};  ///< in which it counts

    static auto fields(auto& self) { return std::tie(self.normal, self.is_equation, self.limits); }
  };
  struct Ray {
    Integers x;
    RowSet zeros;

    [[nodiscard]] bool lies_on(int row) const { return (zeros[row / 64] >> (row % 64) & 1) != 0; }
    static auto fields(auto& self) { return std::tie(self.x, self.zeros); }
  };
  class Crossing;

  Cone() = default;
  /// The whole space. `limits` has the most positive rows of each.
  explicit Cone(int dimension, std::span<const int> limits = {});

  [[nodiscard]] const std::vector<Ray>& rays() const { return rays_; }
  [[nodiscard]] const std::vector<Integers>& lines() const { return lines_; }
  [[nodiscard]] int rows() const { return rows_; }
  /// Whether a point that is zero on just the rows of both sets keeps the limits.
  [[nodiscard]] bool allows(const std::uint64_t* zeros, const std::uint64_t* other) const;

  void add(const Row& row);
  /// Adds the row if it cuts a line, which takes no pairs of rays.
  bool add_if_it_cuts_a_line(const Row& row);
  /// Adds any other row. `fresh` is what its crossing found.
  void add(const Row& row, const Crossing& crossing, std::vector<Ray> fresh);
  /// The same where the crossing is gone.
  void add(const Row& row, std::vector<Ray> fresh);

  static auto fields(auto& self) {
    return std::tie(self.rays_, self.lines_, self.limits_, self.rows_, self.rank_);
  }

 private:
  using Sides = std::vector<std::int8_t>;  ///< the sign of a row at each ray

  struct Limit {
    int most = 0;
    RowSet rows{};

    [[nodiscard]] int positives(const std::uint64_t* zeros, const std::uint64_t* other) const;
    static auto fields(auto& self) { return std::tie(self.most, self.rows); }
  };

  /// Returns the row's bit, in the last word of all sets.
  std::uint64_t enter(const Row& row);
  [[nodiscard]] bool keeps_limits_of(const Row& row, const Ray& ray) const;
  [[nodiscard]] Sides sides_of(const Form& form) const;
  void replace_rays(const Row& row, const Sides& sides, std::vector<Ray> fresh);

  std::vector<Ray> rays_;
  std::vector<Integers> lines_;
  std::vector<Limit> limits_;
  int rows_ = 0;
  int rank_ = 0;
};

/// Where a new row crosses the edges of a cone, which must outlive this. Each ray of the side with fewer is a
/// source, and the sources can be taken in any order, by any number of threads.
class Cone::Crossing {
 public:
  Crossing(const Cone& cone, const Integers& normal);

  [[nodiscard]] int sources() const { return count_of(sources_); }
  /// Whether the row is negative at any ray.
  [[nodiscard]] bool cuts() const { return cuts_; }
  /// Appends the new rays on the edges of one source. Returns about the nanoseconds that this took.
  double cross(int source, std::vector<Ray>& fresh) const;

 private:
  friend class Cone;

  /// A node of a tree over the members, which splits them by their zeros. Its subtree follows it.
  struct Run {
    int from = 0;
    int to = 0;
    int next = 0;   ///< the first run after its subtree
    int spare = 0;  ///< the most zeros that one member has beside those that all have
  };
  template <std::size_t Words>
  class Query;

  [[nodiscard]] const std::uint64_t* zeros_at(int place) const {
    return zeros_.data() + place * words_.size();
  }
  /// The union of a run's zeros, and then their intersection.
  [[nodiscard]] const std::uint64_t* masks_at(int run) const {
    return masks_.data() + 2 * words_.size() * run;
  }
  [[nodiscard]] bool is_simple(int ray) const;
  void enlist(const RowSet& wanted, bool opposite);
  [[nodiscard]] int split(int from, int to);
  void plant(int from, int to, int leaf_size);
  double find_neighbours(int ray, std::vector<int>& found) const;

  const Cone& cone_;
  Form form_;
  Sides sides_;
  bool cuts_ = false;
  std::vector<int> sources_;
  std::vector<std::size_t> words_;    ///< those in which a source has zeros; the sets below have no others
  std::vector<int> members_;          ///< the rays that matter, those across from the sources first
  std::vector<std::uint64_t> zeros_;  ///< of each member, among the sources' zeros
  std::vector<Run> runs_;             ///< a tree for the members across, and one for the others
  std::vector<std::uint64_t> masks_;
};

}  // namespace coppice
