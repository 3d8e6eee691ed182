#include <algorithm>
#include <array>
#include <cmath>

#include "jobs/mip/activity.hpp"
#include "jobs/mip/cuts/separators.hpp"
#include "jobs/mip/domain.hpp"

namespace coppice::mip {
namespace {

constexpr std::size_t most_probes = 200;
constexpr double least_excess = 1e-4;

class Prober {
 public:
  Prober(const Milp& model, std::span<const double> point, int rows)
      : model_(model),
        point_(point),
        rows_(rows),
        domain_(model, rows),
        columns_(model.rows.transposed(model.column_count())),
        visited_(rows + 2 * model.cost.size(), -1) {
    for (int row = 0; row < rows; ++row) activities_.push_back(dot(model.rows[row], point));
  }

  std::vector<Cut> run(std::vector<int> candidates) {
    candidates.resize(std::min(candidates.size(), most_probes));
    const std::size_t budget = 100'000 + 20 * model_.rows.nonzeros();
    for (const int column : candidates) {
      for (const bool up : {true, false}) {
        if (work_ > budget || !domain_.propagate()) return std::move(cuts_);
        if (!domain_.is_fixed(column)) probe(column, up);
      }
    }
    return std::move(cuts_);
  }

 private:
  void probe(int column, bool up) {
    const double below = std::floor(point_[column]);
    const bool has_two_values = domain_.lower(column) == below && domain_.upper(column) == below + 1;
    const Domain::Mark mark = domain_.mark();
    domain_.tighten({column, !up, up ? below + 1 : below});
    const bool survives = domain_.propagate();
    ++probes_;
    work_ += 10 * (domain_.mark() - mark);
    // On this side the term plus the constant is 1, and on the other it is 0.
    side_ = {column, up ? 1.0 : -1.0};
    constant_ = up ? -below : below + 1;
    if (survives && has_two_values) {
      for (const Domain::Step& step : domain_.trail().subspan(mark))
        follow({step.change.column, step.change.is_upper, step.before});
    }
    domain_.undo(mark);
    if (survives) return;
    cuts_.push_back({{side_}, -constant_});
    domain_.tighten({column, up, up ? below : below + 1});
  }

  void follow(const BoundChange& old) {
    const double sign = old.is_upper ? 1 : -1;
    if (old.column != side_.index &&
        std::exchange(visited_[rows_ + 2 * old.column + (old.is_upper ? 1 : 0)], probes_) != probes_) {
      const double now = old.is_upper ? domain_.upper(old.column) : domain_.lower(old.column);
      strengthen(std::array{Term{old.column, 1}}, sign, sign * old.value, sign * (old.value - now),
                 point_[old.column]);
    }
    for (const auto [row, value] : columns_[old.column]) {
      if (row >= rows_ || std::exchange(visited_[row], probes_) == probes_) continue;
      const double way = value * sign > 0 ? 1 : -1;  // the side of the row that this change relieves
      const double limit = way > 0 ? model_.row_upper[row] : -model_.row_lower[row];
      if (limit == infinity) continue;
      work_ += model_.rows[row].size();
      const LeastActivity least(model_.rows[row], -way, domain_.lowers(), domain_.uppers());
      strengthen(model_.rows[row], way, limit, limit + least.value() - least.error(), activities_[row]);
    }
  }

  /// On the probed side, "sign * terms <= limit" holds with this much to spare.
  void strengthen(Terms terms, double sign, double limit, double spare, double activity) {
    const double taken = side_.value * point_[side_.index] + constant_;
    if (!std::isfinite(spare) || spare <= 0 || sign * activity + spare * taken <= limit + least_excess)
      return;
    Cut cut{{{side_.index, spare * side_.value}}, limit - spare * constant_};
    for (const auto [column, value] : terms) {
      column == side_.index ? void(cut.terms.front().value += sign * value)
                            : cut.terms.push_back({column, sign * value});
    }
    cuts_.push_back(std::move(cut));
  }

  const Milp& model_;
  std::span<const double> point_;
  int rows_;
  Domain domain_;
  SparseMatrix columns_;
  std::vector<double> activities_;
  std::vector<int> visited_;  ///< per row and then per bound: the last probe that looked at it
  int probes_ = 0;
  std::size_t work_ = 0;
  Term side_;
  double constant_ = 0;
  std::vector<Cut> cuts_;
};

}  // namespace

std::vector<Cut> separate_by_probing(const Separation& at) {
  return Prober(at.model(), at.point(), at.model_rows).run(at.fractional(1e-4));
}

}  // namespace coppice::mip
