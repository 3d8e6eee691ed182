#include <algorithm>
#include <cmath>

#include "jobs/mip/presolve/draft.hpp"
#include "jobs/mip/structure/conflict_graph.hpp"
#include "jobs/mip/structure/partitioning.hpp"

namespace coppice::mip {
namespace {

/// The literals of a row that says no more than that at most one of them holds.
std::vector<int> clique_of(const Milp& model, int row) {
  if (model.row_lower[row] > -infinity && model.row_upper[row] < infinity) return {};
  const double sign = model.row_upper[row] < infinity ? 1 : -1;
  const double unit = std::abs(model.rows[row].front().value);
  double side = sign > 0 ? model.row_upper[row] : -model.row_lower[row];
  std::vector<int> literals;
  for (const auto [column, value] : model.rows[row]) {
    if (std::abs(value) != unit || !is_binary(model, column)) return {};
    literals.push_back(literal_of(column, sign * value > 0));
    side += sign * value < 0 ? unit : 0;
  }
  return side == unit && literals.size() > 1 ? literals : std::vector<int>();
}

class CliqueMerger {
 public:
  explicit CliqueMerger(Draft& draft) : draft_(draft), rows_of_(2 * draft.model().cost.size()) {
    for (int row = 0; row < draft.model().row_count(); ++row) {
      for (const int literal : cliques_.emplace_back(clique_of(draft.model(), row)))
        rows_of_[literal].push_back(row);
      if (!cliques_.back().empty()) rows_.push_back(row);
    }
    hits_.resize(cliques_.size());
  }

  void run() {
    if (rows_.size() < 2) return;
    Milp& model = draft_.model();
    const ConflictGraph graph(model, model.row_count());
    ConflictGraph::Extender extender(graph);
    const auto most_work = static_cast<std::int64_t>(300'000 + 10 * model.rows.nonzeros());
    std::ranges::stable_sort(rows_, std::greater(), [&](int row) { return cliques_[row].size(); });
    for (const int row : rows_) {
      std::vector<int> clique = cliques_[row];
      if (clique.empty() || extender.work() + work_ > most_work) continue;
      extender.extend(clique, [&](int literal) { return -count_of(rows_of_[literal]); });
      const std::vector<int> within = rows_within(clique);
      std::size_t entries = 0;
      for (const int other : within) entries += cliques_[other].size();
      if (within.size() < 2 || entries < clique.size()) continue;
      for (const int other : within) {
        draft_.drop(other);
        cliques_[other].clear();
      }
      const Cut merged = cut_on_clique(clique);
      model.add_row(merged.terms, -infinity, merged.upper);
    }
  }

 private:
  std::vector<int> rows_within(const std::vector<int>& clique) {
    std::vector<int> rows;
    for (const int literal : clique) {
      work_ += count_of(rows_of_[literal]);
      for (const int row : rows_of_[literal]) {
        if (++hits_[row] == count_of(cliques_[row])) rows.push_back(row);
      }
    }
    for (const int literal : clique) {
      for (const int row : rows_of_[literal]) hits_[row] = 0;
    }
    return rows;
  }

  Draft& draft_;
  std::vector<std::vector<int>> cliques_;  ///< per row; empty if it is none, or has gone
  std::vector<int> rows_;
  std::vector<std::vector<int>> rows_of_;  ///< per literal
  std::vector<int> hits_;
  std::int64_t work_ = 0;
};

}  // namespace

void follow_partitions(Draft& draft) {
  const std::optional<Partitioning> part = Partitioning::of(draft.model(), draft.model().row_count());
  if (!part) return;
  auto work_left = static_cast<std::int64_t>(2'000'000 + 20 * draft.model().rows.nonzeros());
  for (int set = 0; set < count_of(part->sets()) && work_left > 0; ++set) {
    const std::vector<int>& columns = part->sets()[set].columns;
    if (!part->sets()[set].is_exact) continue;
    // Columns outside the set that meet all of its members. A large stride soon finds members that differ.
    Bits blockers = part->met_by(columns.front());
    blockers -= part->members(set);
    const std::size_t stride = columns.size() % 7919 == 0 ? 1 : 7919;
    for (std::size_t step = 1; step < columns.size() && !blockers.empty(); ++step) {
      const int column = columns[step * stride % columns.size()];
      if (draft.model().upper[column] == 0) continue;
      blockers &= part->met_by(column);
      work_left -= blockers.words() * (2 + count_of(part->sets_of(column))) / 2;
      if (work_left < 0) return;
    }
    blockers.for_each([&](int column) { draft.narrow(column, 0, 0); });
  }
}

void merge_cliques(Draft& draft) { CliqueMerger(draft).run(); }

}  // namespace coppice::mip
