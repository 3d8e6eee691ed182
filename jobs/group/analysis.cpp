#include "jobs/group/analysis.hpp"

#include <algorithm>
#include <map>

#include "engine/base/disjoint_sets.hpp"
#include "engine/relax/lp.hpp"
#include "io/text/words.hpp"
#include "jobs/group/counting.hpp"

namespace coppice::group {
namespace {

using Phase = Analysis::State::Phase;

/// Whatever the solver's verdict, its last basis is a good start.
void follow_lp(const LinearModel& model, Analysis::State& state, const Pace& pace) {
  Lp lp(state.tableau.relaxation(model), pace.is_stopping);
  const LpStatus status = lp.solve();
  spend(pace, static_cast<double>(lp.work()) * iteration_cost(model));
  if (model.rows.nonzeros() > 0) {
    for (int variable = 0; variable < count_of(state.is_wanted); ++variable) {
      const int row = variable - model.column_count();
      state.is_wanted[variable] = (row < 0 ? lp.is_basic(variable) : lp.is_slack(row)) ? 1 : 0;
    }
  }
  if (status != LpStatus::optimal) return;
  state.values.assign(lp.values().begin(), lp.values().end());
  for (int row = 0; row < model.row_count(); ++row) state.values.push_back(dot(model.rows[row], lp.values()));
}

void guess(const Analysis& analysis, Analysis::State& state, const Pace& pace) {
  const ExactTableau& tableau = state.tableau = ExactTableau(analysis.model);
  const int variables = tableau.columns() + tableau.rows();
  for (int variable = 0; variable < variables; ++variable) {
    const auto& [lower, upper] = tableau.range(variable);
    if (lower && upper && *lower > *upper) state.structure.obstacle = "bounds";
  }
  if (!state.structure.obstacle.empty()) return;
  state.is_wanted.assign(variables, 0);
  if (analysis.request.basis) {
    for (const int variable : *analysis.request.basis) state.is_wanted[variable] = 1;
  } else {
    follow_lp(analysis.model, state, pace);
  }
  for (const bool is_free : {false, true}) {
    for (int variable = variables - 1; variable >= 0; --variable) {
      if (tableau.range(variable).is_free() == is_free && (is_free || state.is_wanted[variable] != 0))
        state.waiting.push_back(variable);
    }
  }
  state.phase = Phase::enter;
}

void enter(const Analysis& analysis, Analysis::State& state) {
  if (state.waiting.empty()) {
    for (const int variable : state.tableau.nonbasic()) {
      if (!state.values.empty()) state.tableau.rest_near(variable, state.values[variable]);
    }
    state.phase = Phase::settle;
    return;
  }
  const int variable = state.waiting.back();
  state.waiting.pop_back();
  if (!state.tableau.bring_in(variable, state.is_wanted) && analysis.request.basis &&
      !state.tableau.range(variable).is_free()) {
    state.structure.warnings.push_back(io::quote(name_of(analysis.model, variable)) +
                                       " depends on the rest of the basis, so it stays nonbasic");
  }
}

std::vector<Rational> ray_of(const ExactTableau& tableau) {
  const int slot = tableau.culprit();
  std::vector<Rational> ray(tableau.columns() + tableau.rows());
  ray[tableau.nonbasic()[slot]] = tableau.gain(slot);
  for (int row = 0; row < tableau.rows(); ++row)
    ray[tableau.basic()[row]] = (tableau.gain(slot) * tableau.rate(row, slot)).over(tableau.denominator(row));
  ray.resize(tableau.columns());
  return ray;
}

void settle(const Analysis& analysis, Analysis::State& state) {
  using enum ExactTableau::Verdict;
  ExactTableau& tableau = state.tableau;
  Structure& structure = state.structure;
  if (tableau.evict_fixed()) return;
  const ExactTableau::Verdict verdict = analysis.request.basis ? tableau.accept() : tableau.improve();
  if (verdict == infeasible) {
    structure.obstacle = "relaxation";
    tableau.add_weights(tableau.culprit(), 1, structure.weights);
  } else if (verdict == unbounded) {
    structure.ray = ray_of(tableau);
  } else if (verdict == misguided) {
    structure.warnings.push_back("this basis gives no bound, because " +
                                 io::quote(name_of(analysis.model, tableau.nonbasic()[tableau.culprit()])) +
                                 " improves its corner without end; leave out --basis for the optimal one");
  }
  if (verdict == bounded) state.phase = Phase::study;
  if (verdict != unbounded && verdict != misguided) return;
  structure.has_costs = false;
  tableau.forget_costs();
}

/// The components of the basis, as far as the group sees them: fractional basics belong together if a tight
/// row or a free column moves both by a fraction.
std::vector<std::vector<int>> components(const ExactTableau& tableau, const std::vector<int>& places) {
  DisjointSets sets(tableau.rows());
  for (int slot = 0; slot < tableau.columns(); ++slot) {
    const int variable = tableau.nonbasic()[slot];
    if (variable < tableau.columns() && !tableau.range(variable).is_free()) continue;
    for (int first = -1; const int place : places) {
      if (tableau.rate(place, slot) % tableau.denominator(place) == 0) continue;
      if (first < 0) first = place;
      sets.join(first, place);
    }
  }
  std::map<int, std::vector<int>> by_root;
  for (const int place : places) by_root[sets.find(place)].push_back(place);
  std::vector<std::vector<int>> all;
  all.reserve(by_root.size());
  for (auto& [root, members] : by_root) all.push_back(std::move(members));
  return all;
}

/// G(B), which the tight rows generate, equations included.
void describe_basis(const ExactTableau& tableau, const Corner& corner, Congruences system,
                    Structure& structure, const Pace& pace) {
  const std::vector<int> places = corner.fractional();
  for (int slot = 0; slot < tableau.columns(); ++slot) {
    const int variable = tableau.nonbasic()[slot];
    if (variable < tableau.columns() || !tableau.range(variable).is_fixed()) continue;
    Integers& vector = system.vectors.emplace_back();
    for (const int place : places) vector.push_back(tableau.rate(place, slot));
  }
  structure.basis_factors = corner.subgroup(system, pace).factors();
  const Primes primes(structure.basis_factors);
  structure.groups = primes.groups();
  structure.groups_of_rows = primes.groups_of_rows(tableau.rows());
}

Structure study(const Analysis& analysis, const ExactTableau& tableau, Structure structure,
                const Pace& pace) {
  const Request& request = analysis.request;
  Corner& corner = structure.corner.emplace(analysis.model, tableau);
  const std::vector<int> places = corner.fractional();
  const Congruences system = corner.congruences(places);
  describe_basis(tableau, corner, system, structure, pace);
  const Subgroup minimal = corner.subgroup(system, pace);
  structure.factors = minimal.factors();
  if (!minimal.contains(system.target)) {
    structure.obstacle = "lattice";
    const std::vector<Rational> weights = minimal.separate(system.target);
    for (std::size_t at = 0; at < places.size(); ++at)
      tableau.add_weights(places[at], weights[at], structure.weights);
    return structure;
  }
  tableau.add_weights(tableau.rows(), Integer(1).over(tableau.denominator(tableau.rows())),
                      structure.weights);
  const Congruences whole = in_subgroup(system, minimal, pace);
  structure.images = whole.vectors;
  structure.target = whole.target;
  if (request.wants_lattice) {  // in which free steps count like the others
    const Congruences plain = in_subgroup(system, Subgroup(system.moduli, system.vectors, {}, pace), pace);
    structure.lattice = solution_lattice(plain.moduli, plain.vectors, plain.target, pace);
  }
  if (request.is_subadditive) {
    corner.split_free_steps();
    structure.images.resize(corner.steps.size(), Integers(whole.moduli.size()));
    return structure;
  }
  std::vector<Congruences> parts;
  if (const auto all = components(tableau, places);
      all.size() > 1 && request.decomposition != Decomposition::none) {
    for (const std::vector<int>& component : all) {
      const Congruences own = corner.congruences(component);
      if (const Subgroup part = corner.subgroup(own, pace); part.order() > 1)
        parts.push_back(in_subgroup(own, part, pace));
    }
  }
  structure.layout = lay_out(corner, whole, parts, request.decomposition, request.most_order, pace);
  return structure;
}

}  // namespace

bool Analysis::step(State& state, const Pace& pace) const try {
  pace.count_work(20.0 * model.column_count() * model.row_count());
  switch (state.phase) {
    case Phase::guess: guess(*this, state, pace); break;
    case Phase::enter: enter(*this, state); break;
    case Phase::settle: settle(*this, state); break;
    case Phase::study: state.structure = study(*this, state.tableau, state.structure, pace); break;
  }
  if (state.structure.obstacle.empty() && !state.structure.corner) return false;
  state.tableau = {};
  return true;
} catch (const Interruption&) {
  return false;
}

const std::string& name_of(const LinearModel& model, int variable) {
  const int row = variable - model.column_count();
  return row < 0 ? model.column_names[variable] : model.row_names[row];
}

}  // namespace coppice::group
