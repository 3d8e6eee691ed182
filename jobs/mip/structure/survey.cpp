#include "jobs/mip/structure/survey.hpp"

#include <array>
#include <cmath>

#include "jobs/mip/domain.hpp"
#include "jobs/mip/structure/choice_sets.hpp"

namespace coppice::mip {
namespace {

void read_variable_bounds(const Milp& model, int rows, std::vector<VariableBound>& bounds) {
  for (int row = 0; row < rows; ++row) {
    if (!is_variable_bound(model, row)) continue;
    Term real = model.rows[row][0];
    Term whole = model.rows[row][1];
    if (model.is_integer(real.index)) std::swap(real, whole);
    for (const bool from_upper : {false, true}) {
      const double side = (from_upper ? model.row_upper : model.row_lower)[row];
      if (std::isinf(side)) continue;
      bounds.push_back({real.index, from_upper == (real.value > 0), side / real.value, whole.index,
                        -whole.value / real.value});
    }
  }
}

/// Notes what followed from a literal. What its own rows imply for binaries is in the graph already.
void note_implications(const Milp& model, const Domain& domain, Domain::Mark mark, int literal,
                       Survey& survey, std::vector<int>& known_by) {
  const int probed = literal / 2;
  for (const int number : survey.graph.cliques_of(literal)) {
    for (const int other : survey.graph.clique(number)) known_by[other] = literal;
  }
  int edges_left = 50;
  for (Domain::Mark at = mark + 1; at < domain.mark(); ++at) {
    const auto [column, is_upper, value] = domain.trail()[at].change;
    if (is_binary(model, column)) {
      const int excluded = literal_of(column, is_upper);
      if (known_by[excluded] != literal && --edges_left >= 0)
        survey.graph.add_clique(std::array{literal, excluded});
    } else if (!model.is_integer(column) &&
               value == (is_upper ? domain.upper(column) : domain.lower(column))) {
      const double otherwise = (is_upper ? model.upper : model.lower)[column];
      if (std::abs(otherwise) > 1e8) continue;
      const auto [at_zero, at_one] =
          literal % 2 == 1 ? std::pair(otherwise, value) : std::pair(value, otherwise);
      survey.variable_bounds.push_back({column, is_upper, at_zero, probed, at_one - at_zero});
    }
  }
}

}  // namespace

Survey::Survey(const Milp& model, int rows) : graph(model, rows) {
  read_variable_bounds(model, rows, variable_bounds);
  Domain domain(model, rows);
  if (!domain.propagate()) return;
  const Domain::Mark mark = domain.mark();
  const std::int64_t budget = 300'000 + 5 * static_cast<std::int64_t>(model.rows.nonzeros());
  std::vector<int> known_by(2 * model.cost.size(), -1);
  for (int literal = 0; literal < count_of(known_by) && domain.work() < budget; ++literal) {
    if (!is_binary(model, literal / 2) || domain.is_fixed(literal / 2)) continue;
    domain.fix(literal / 2, literal % 2);
    if (domain.propagate() && domain.mark() > mark + 1)
      note_implications(model, domain, mark, literal, *this, known_by);
    domain.undo(mark);
  }
}

}  // namespace coppice::mip
