#pragma once

#include <optional>
#include <span>
#include <vector>

#include "engine/model/rational.hpp"
#include "jobs/mip/solver.hpp"

namespace coppice::mip {

/// A solve for a plan that asks many: it minimises exact costs, and follows an unbounded answer up with a
/// ray.
class Query {
 public:
  enum class Status : std::uint8_t { open, optimal, infeasible, unbounded };

  struct Answer {
    Status status = Status::open;  ///< also for one that ended without a proof
    std::vector<double> point;     ///< the best one, if there is any
    std::vector<double> ray;       ///< of an unbounded model: it leads on from the point
    double bound = -infinity;
  };

  /// The model's own objective is ignored. It starts from the best of the `known` points that fits the model.
  SearchStart begin(LinearModel model, std::span<const Rational> costs,
                    std::span<const std::vector<double>> known, std::uint64_t seed,
                    const Switches& switches = {});
  std::optional<SearchStart> hear(const SearchState& finished);
  /// `open` is this query's search, or null once it has ended.
  [[nodiscard]] Answer answer(const SearchState* open = nullptr) const;

  static auto fields(auto& self) { return std::tie(self.scale_, self.solver_, self.ray_solver_); }

 private:
  double scale_ = 1;
  Solver solver_;
  std::optional<Solver> ray_solver_;
};

/// For queries of which most are expected to be easy.
Switches with_short_tree();

/// The ray's steps as simple fractions, which those of an LP's vertex are.
std::vector<Rational> exact_ray(std::span<const double> ray);

}  // namespace coppice::mip
