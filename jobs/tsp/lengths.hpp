#pragma once

#include <span>
#include <vector>

#include "engine/search/once.hpp"
#include "jobs/optimum/best.hpp"
#include "jobs/tsp/instance.hpp"

namespace coppice::tsp {

/// An instance's lengths, made fast: from a matrix where there is room for one or where they are dear.
class Lengths {
 public:
  explicit Lengths(const Instance& instance);

  [[nodiscard]] const Instance& instance() const { return instance_; }
  [[nodiscard]] int size() const { return instance_.size; }

  /// Of two different cities.
  double operator()(int from, int to) const {
    if (matrix_ != nullptr) return matrix_[static_cast<std::size_t>(from) * instance_.size + to];
    if (instance_.metric != Metric::euclidean) return instance_.length(from, to);
    const double exact = std::sqrt(squared_distance(instance_.points[from], instance_.points[to]));
    return static_cast<double>(
        static_cast<std::int64_t>(exact + 0.5));  // NOLINT(bugprone-incorrect-roundings)
  }
  /// For heuristics: a missing edge is longer than any tour.
  [[nodiscard]] double soft(int from, int to) const { return std::min((*this)(from, to), missing_); }
  /// A length that is well past any of a tour under the cutoff.
  [[nodiscard]] double beyond(double cutoff) const { return 1 + 2 * std::max(cutoff - size() * least_, 0.0); }
  /// From a city to all. It may use the buffer.
  std::span<const double> row(int from, std::vector<double>& buffer) const;
  [[nodiscard]] double of_tour(std::span<const int> tour) const;

  /// In an asymmetric instance the order matters.
  [[nodiscard]] bool is_fixed(int from, int to) const {
    return !fixed_.empty() && (fixed_[from].from == to || fixed_[from].to == to);
  }

 private:
  const Instance& instance_;
  std::vector<double> cache_;
  const double* matrix_ = nullptr;
  std::vector<double> x_;
  std::vector<double> y_;
  std::vector<double> z_;
  std::vector<Edge> fixed_;  ///< for each city, up to two others
  double least_ = 0;         ///< at most 0
  double missing_ = 0;
};

/// What all searches for a tour have.
struct TourProblem {
  using Result = Nothing;
  using Shared = Best;
  static constexpr std::uint64_t grain = 1;

  Instance instance;
  std::uint64_t seed = 0;
  Once<Lengths> shared_lengths{};

  [[nodiscard]] const Lengths& lengths() const { return shared_lengths.get(instance); }
  [[nodiscard]] double cutoff(const Best& best) const { return best.cutoff(instance.resolution); }
  static auto fields(auto& self) { return std::tie(self.instance, self.seed); }
};

}  // namespace coppice::tsp
