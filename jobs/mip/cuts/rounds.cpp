#include "jobs/mip/cuts/rounds.hpp"

#include <algorithm>
#include <cmath>

namespace coppice::mip {
namespace {

constexpr int most_rounds = 120;
constexpr int most_stalled_rounds = 4;
// A round has stalled if it gains less than these shares of the gain so far, or of the gap. In a wide model,
// where a cut has many entries, it must gain more.
constexpr double least_share_of_gain = 0.001;
constexpr double least_share_of_gap = 0.0005;

double width_of(const Subproblem& node) {
  return std::min(1 + node.model().column_count() / (5.0 * (node.model_rows() + 10)), 20.0);
}

}  // namespace

void CutRounds::separate(Subproblem& node, const Loop& loop) {
  const Separation at{node.lp(), node.model_rows(), done, node.survey(), loop};
  rests.resize(separators().size());
  std::vector<int> due;
  for (int source = 0; source < count_of(rests); ++source) {
    if (node.tools().switches[separators()[source].plugin] && rests[source].until <= done)
      due.push_back(source);
  }
  std::vector<std::vector<Cut>> found(due.size());
  std::vector<Toolbox> tools(due.size(), {node.tools().switches});
  loop(count_of(due), [&](int one) {
    const SeparatorPlugin& separator = separators()[due[one]];
    tools[one].run(separator.plugin, [&] {
      found[one] = separator.separate(at);
      return 0;
    });
  });
  for (std::size_t one = 0; one < due.size(); ++one) {
    node.tools().statistics.merge(tools[one].statistics);
    Rest& rest = rests[due[one]];
    rest.failures += found[one].empty() ? 2 : 1;
    rest.until = done + (1 << std::min(rest.failures - 1, 5));
    pool.add(std::move(found[one]), due[one], node.lp().model());
  }
}

/// Returns how many. A cut on one integer becomes a bound.
int CutRounds::add_best(Subproblem& node) {
  Lp& lp = node.lp();
  std::vector<CutPool::Entry> chosen = pool.select(lp.model(), lp.values(), node.model_rows());
  std::vector<Cut> cuts;
  for (auto& [cut, source, age] : chosen) {
    if (source >= 0) {
      rests[source] = {};
      if (node.tools().switches.is_timed) ++node.tools().statistics[separators()[source].plugin].found;
    }
    if (const auto [column, value] = cut.terms.front();
        cut.terms.size() == 1 && node.model().is_integer(column)) {
      const double limit = cut.upper / value;
      node.domain().tighten(
          {column, value > 0, value > 0 ? std::floor(limit + 0.01) : std::ceil(limit - 0.01)});
    } else {
      cuts.push_back(std::move(cut));
    }
  }
  if (!cuts.empty()) lp.add_cuts(cuts);
  return count_of(chosen);
}

void CutRounds::withdraw(Subproblem& node, bool only_slack) {
  const Milp& model = node.lp().model();
  std::vector<int> rows;
  std::vector<Cut> cuts;
  for (int row = node.model_rows(); row < model.row_count(); ++row) {
    if (only_slack && !node.lp().is_slack(row)) continue;
    rows.push_back(row);
    cuts.push_back({{model.rows[row].begin(), model.rows[row].end()}, model.row_upper[row]});
  }
  pool.add(std::move(cuts), -1, model);
  node.lp().remove_rows(rows);
}

LpStatus CutRounds::run(Subproblem& node, const Loop& loop, bool& worthwhile) {
  Lp& lp = node.lp();
  const double before = lp.bound();
  if (first_bound == -infinity) first_bound = before;
  const int cuts_before = lp.model().row_count() - node.model_rows();
  separate(node, loop);
  ++done;
  const int added = add_best(node);
  LpStatus status = node.solve();
  if (status != LpStatus::optimal) return status;
  withdraw(node, true);
  status = node.solve();

  const double gain = lp.bound() - before;
  const double gap = node.cutoff() < infinity ? std::min(node.cutoff() - before, 0.1 * std::abs(before)) : 0;
  const bool moved = gain > least_share_of_gain * (lp.bound() - first_bound) &&
                     gain > least_share_of_gap * width_of(node) * gap &&
                     gain > node.objective().tolerance(before);
  // A degenerate LP must be cut in many places before its bound moves at all.
  const bool is_growing = lp.model().row_count() - node.model_rows() > 3 + cuts_before * 11 / 10;
  stalled =
      moved
          ? 0
          : stalled + (is_growing && lp.bound() - first_bound <= node.objective().tolerance(before) ? 0 : 1);
  worthwhile = added > 0 && stalled < most_stalled_rounds && done < most_rounds && !node.fractional().empty();
  return status;
}

}  // namespace coppice::mip
