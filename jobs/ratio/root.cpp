#include "jobs/ratio/root.hpp"

#include <algorithm>
#include <cmath>

#include "jobs/ratio/corner.hpp"
#include "jobs/ratio/relaxation.hpp"

namespace coppice::ratio {
namespace {

/// Further rounds cost more in exact arithmetic than they save in the tree.
constexpr int cut_rounds = 1;
constexpr int most_sources = 6;
/// Exact numbers grow with the basis, and a round must stay brief.
constexpr int most_tight_rows = 64;
constexpr std::size_t most_tight_nonzeros = 20'000;

bool has_crossed_limits(const Milp& model) {
  const auto is_ordered = [](double low, double high) {
    return low <= high && low < infinity && high > -infinity;
  };
  return !std::ranges::equal(model.lower, model.upper, is_ordered) ||
         !std::ranges::equal(model.row_lower, model.row_upper, is_ordered);
}

/// If all of these have a least value, so has every cost that the tree uses, and its integers have a range.
/// The first is the negated bottom.
std::vector<mip::Expression> directions_of(const Milp& model, const Quotient& quotient) {
  std::vector<mip::Expression> directions{quotient.mirrored().bottom, quotient.top, {}};
  for (int column = 0; column < model.column_count(); ++column) {
    const bool falls = std::isinf(model.lower[column]);
    const bool rises = std::isinf(model.upper[column]);
    if (!model.is_integer(column)) continue;
    if (falls && rises) {
      for (const double sign : {1, -1}) directions.push_back({{}, {{column, sign}}, 0});
    } else if (falls || rises) {
      directions[2].terms.push_back({column, falls ? 1.0 : -1.0});
    }
  }
  return directions;
}

/// The distance by which the cut passes the point.
double depth_of(const Cut& cut, std::span<const double> point) {
  double square = 0;
  for (const Term& term : cut.terms) square += term.value * term.value;
  return (dot(cut.terms, point) - cut.upper) / std::sqrt(square);
}

/// The integer columns that are farthest from a whole value.
std::vector<int> sources_in(const Lp& lp) {
  const auto distance = [&](int column) { return std::abs(std::remainder(lp.values()[column], 1)); };
  std::vector<int> columns;
  for (int column = 0; column < lp.model().column_count(); ++column) {
    if (lp.model().is_integer(column) && distance(column) > 0.01) columns.push_back(column);
  }
  std::ranges::stable_sort(columns, std::greater(), distance);
  columns.resize(std::min(count_of(columns), most_sources));
  return columns;
}

/// For each source, the deepest of the three cuts.
std::vector<Cut> find_cuts(const Lp& lp, const mip::Expression& bottom, const Rational& most,
                           const Pace& pace) {
  int rows = 0;
  std::size_t nonzeros = 0;
  for (int row = 0; row < lp.model().row_count(); ++row) {
    if (lp.is_slack(row)) continue;
    ++rows;
    nonzeros += lp.model().rows[row].size();
  }
  const std::vector<int> sources = sources_in(lp);
  if (sources.empty() || rows > most_tight_rows || nonzeros + lp.values().size() > most_tight_nonzeros)
    return {};
  std::vector<Corner::Face> faces = Corner::faces_of(lp);
  if (faces.empty()) return {};
  const Corner corner(std::move(faces), bottom);
  std::vector<Cut> cuts;
  for (const int column : sources) {
    if (pace.is_stopping()) break;
    pace.count_work(5000 * static_cast<double>(nonzeros + lp.values().size()));
    std::optional<Cut> deepest;
    double depth = 1e-4;
    for (const auto& exact :
         {corner.cut_a(column), corner.cut_b(column, most), corner.mixed_cut(column, most)}) {
      std::optional<Cut> cut = exact ? exact->rounded(lp.model()) : std::nullopt;
      if (!cut || depth_of(*cut, lp.values()) <= depth) continue;
      depth = depth_of(*cut, lp.values());
      deepest = std::move(cut);
    }
    if (deepest) cuts.push_back(std::move(*deepest));
  }
  return cuts;
}

/// One step of a root. Each stage's function returns the status of its LP.
class RootStep {
 public:
  RootStep(const Quotient& quotient, Root::State& state, const Pace& pace)
      : quotient_(quotient),
        state_(state),
        pace_(pace),
        relaxation_(state.model, quotient, pace.is_stopping) {}

  /// True if no later stage is of use.
  bool run() {
    using enum Root::Stage;
    Lp& lp = relaxation_.lp();
    if (!state_.basis.empty()) lp.load_basis(state_.basis);
    LpStatus status{};
    switch (state_.stage) {
      case sign: status = find_sign(); break;
      case ratio: status = find_ratio(); break;
      case extent: status = find_extent(); break;
      case cuts: status = cut(); break;
    }
    lp.save_basis(state_.basis);
    pace_.count_work(static_cast<double>(lp.work()) * iteration_cost(state_.model));
    if (status == LpStatus::unfinished) return false;
    state_.is_empty = status == LpStatus::pruned;
    return status != LpStatus::optimal || state_.least <= 0;
  }

 private:
  void end_stage() {
    state_.stage = static_cast<Root::Stage>(static_cast<int>(state_.stage) + 1);
    state_.round = 0;
  }

  LpStatus find_sign() {
    const LpStatus status = relaxation_.minimise(quotient_.bottom);
    if (status != LpStatus::optimal) return status;
    const double noise = 1e-9 * size_at(quotient_.bottom, relaxation_.lp().values()) +
                         1e-12 * static_cast<double>(quotient_.bottom_unit());
    state_.least = std::max(state_.least, relaxation_.bound() - noise);
    end_stage();
    return status;
  }

  LpStatus find_ratio() {
    const Relaxation::Optimum optimum = relaxation_.solve(0, state_.least);
    state_.bound = std::max(state_.bound, optimum.bound);
    if (optimum.status != LpStatus::optimal) return optimum.status;
    state_.value = optimum.value;
    end_stage();
    return optimum.status;
  }

  LpStatus find_extent() {
    const std::vector<mip::Expression> directions = directions_of(state_.model, quotient_);
    const LpStatus status = relaxation_.minimise(directions[state_.round]);
    if (status != LpStatus::optimal) return status;
    if (state_.round == 0)
      state_.most = 1e-9 * size_at(quotient_.bottom, relaxation_.lp().values()) - relaxation_.bound();
    state_.is_bounded = ++state_.round == count_of(directions);
    if (state_.is_bounded) end_stage();
    return status;
  }

  LpStatus cut() {
    Lp& lp = relaxation_.lp();
    const Relaxation::Optimum optimum = relaxation_.solve(state_.value.value_or(0), state_.least);
    state_.bound = std::max(state_.bound, optimum.bound);
    if (optimum.status != LpStatus::optimal) return optimum.status;
    std::vector<Cut> cuts;
    if (state_.round < cut_rounds) cuts = find_cuts(lp, quotient_.bottom, Rational(state_.most), pace_);
    if (pace_.is_stopping()) return LpStatus::unfinished;
    std::vector<int> idle;
    for (int row = lp.model().row_count() - state_.cuts; row < lp.model().row_count(); ++row) {
      if (lp.is_slack(row)) idle.push_back(row);
    }
    lp.remove_rows(idle);
    lp.add_cuts(cuts);
    state_.cuts += count_of(cuts) - count_of(idle);
    state_.model = lp.model();
    cuts.empty() ? end_stage() : void(++state_.round);
    return optimum.status;
  }

  const Quotient& quotient_;
  Root::State& state_;
  const Pace& pace_;
  Relaxation relaxation_;
};

}  // namespace

bool Root::step(State& state, const Pace& pace) const {
  state.is_empty = has_crossed_limits(state.model);
  return state.is_empty || RootStep(quotient, state, pace).run() || state.stage > last;
}

}  // namespace coppice::ratio
