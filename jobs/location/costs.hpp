#pragma once

#include <span>
#include <vector>

#include "engine/search/once.hpp"
#include "jobs/location/instance.hpp"
#include "jobs/optimum/best.hpp"

namespace coppice::location {

/// The costs of service as the methods see them. Each customer's cheapest is 0, and a pair that is not
/// allowed costs more than any solution. Rows are filled up with zeros to whole vectors.
class Costs {
 public:
  static constexpr int lanes = 16;

  explicit Costs(const Instance& instance);

  [[nodiscard]] const Instance& instance() const { return instance_; }
  [[nodiscard]] int sites() const { return instance_.sites; }
  [[nodiscard]] int customers() const { return instance_.customers; }
  [[nodiscard]] int width() const { return width_; }
  [[nodiscard]] double opening(int site) const { return instance_.opening[site]; }
  /// What was taken from each customer's costs, and the sum of that.
  [[nodiscard]] const std::vector<double>& cheapest() const { return cheapest_; }
  [[nodiscard]] double offset() const { return offset_; }

  [[nodiscard]] const double* row(int site) const { return &exact_[static_cast<std::size_t>(site) * width_]; }
  /// In single precision, which is enough to find good prices.
  [[nodiscard]] const float* rough_row(int site) const {
    return &rough_[static_cast<std::size_t>(site) * width_];
  }

  /// A cost of service that is well past what a solution under the cutoff can pay. Dearer ones only add
  /// rounding errors.
  [[nodiscard]] double beyond(double cutoff) const {
    return 1 + 2 * std::max(cutoff - offset_ + subsidies_, 0.0);
  }
  /// Of a solution, with the offset.
  [[nodiscard]] double total(std::span<const int> open) const;
  /// For each customer, the least cost from these sites.
  [[nodiscard]] std::vector<double> nearest(std::span<const int> open) const;
  /// What customers who now pay these prices would save by a site.
  [[nodiscard]] double saving(int site, std::span<const double> prices) const;

 private:
  const Instance& instance_;
  int width_;
  std::vector<double> cheapest_;
  double offset_ = 0;
  double subsidies_ = 0;  ///< the negative opening costs
  std::vector<double> exact_;
  std::vector<float> rough_;
};

/// One worker's lists of each customer's sites, the cheapest first. They are sorted only as far as they are
/// read.
class Ranking {
 public:
  struct Offer {
    double cost = 0;
    int site = 0;
  };

  explicit Ranking(const Costs& costs) : costs_(costs), lists_(costs.customers()) {}

  /// Past the last site, the cost is infinity.
  Offer at(int customer, int rank) {
    while (rank >= count_of(lists_[customer])) extend(customer);
    return lists_[customer][rank];
  }
  /// A list that ends with a cost of at least this.
  const Offer* reaching(int customer, double cost) {
    while (lists_[customer].empty() || lists_[customer].back().cost < cost) extend(customer);
    return lists_[customer].data();
  }

 private:
  void extend(int customer);

  const Costs& costs_;
  std::vector<std::vector<Offer>> lists_;
  std::vector<Offer> column_;
};

/// What all searches for sites have.
struct SiteProblem {
  using Result = Nothing;
  using Shared = Best;
  static constexpr std::uint64_t grain = 1;

  Instance instance;
  Once<Costs> shared_costs{};

  [[nodiscard]] const Costs& costs() const { return shared_costs.get(instance); }
  [[nodiscard]] double cutoff(const Best& best) const { return best.cutoff(instance.resolution); }
  /// A worker sorts its own Ranking.
  [[nodiscard]] double setup_work() const { return 10.0 * instance.sites * instance.customers; }
  static auto fields(auto& self) { return std::tie(self.instance); }
};

}  // namespace coppice::location
