#include "jobs/tsp/cuts/relaxation.hpp"

namespace coppice::tsp {

/// By the degree rows, a set's border is twice its size less twice the edges inside.
void Relaxation::add_row(Milp& model, const Support& columns, std::span<const NodeSet> sets, double lower,
                         double upper, int measure) {
  terms_.clear();
  double shift = 0;
  for (const NodeSet& set : sets) {
    int balance = 0;
    columns.for_each_arc(set,
                         [&](const Support::Arc& /*arc*/, bool is_inside) { balance += is_inside ? -1 : 2; });
    const bool by_inside = balance > 0;
    is_inside_.push_back(by_inside);
    shift += by_inside ? 2 * set.size() : 0;
    columns.for_each_arc(set, [&](const Support::Arc& arc, bool is_inside) {
      if (is_inside != by_inside) return;
      if (sums_[arc.edge] == 0) terms_.push_back({arc.edge, 0});
      sums_[arc.edge] += by_inside ? -1 : 1;
    });
  }
  for (Term& term : terms_) term.value = std::exchange(sums_[term.index], 0);
  std::erase_if(terms_, [](const Term& term) { return term.value == 0; });
  if (measure >= 0) terms_.push_back({measure, -2});
  model.add_row(terms_, lower - shift, upper - shift);
}

Relaxation::Relaxation(const Graph& graph, const Subproblem& node, const Interrupt& interrupt,
                       std::span<const NodeSet> measured)
    : sums_(node.columns.size()) {
  Milp model;
  std::vector<Place> places;
  std::vector<WeightedEdge> edges;
  for (const auto& [edge, lower, upper, place] : node.columns) {
    model.add_column(graph.length(edge), lower, upper, true);
    places.push_back(place);
    edges.push_back({edge.from, edge.to, 1});
  }
  const Support columns(graph.size(), std::move(edges));
  for (int at = 0; at < graph.size(); ++at) {
    terms_.clear();
    for (const Support::Arc& arc : columns.arcs(at)) terms_.push_back({arc.edge, 1});
    model.add_row(terms_, 2, 2);
  }
  places.insert(places.end(), measured.size(), Place::basic);
  places.insert(places.end(), node.degree_places.begin(), node.degree_places.end());
  for (const Subproblem::Row& row : node.rows) {
    const bool is_upper = row.role == Subproblem::Role::at_most;
    add_row(model, columns, row.cut.sets, is_upper ? -infinity : row.cut.side,
            is_upper ? row.cut.side : infinity, -1);
    places.push_back(row.place);
  }
  for (const NodeSet& set : measured)
    add_row(model, columns, {&set, 1}, 2, 2, model.add_column(0, 0, graph.size(), true));
  places.insert(places.end(), measured.size(), Place::lower);
  Bytes basis;
  encode_basis(
      model.column_count(), model.row_count(), [&](int variable) { return places[variable]; }, basis);
  lp_ = std::make_unique<Lp>(std::move(model), interrupt);
  lp_->load_basis(basis);
}

void Relaxation::save_basis(Subproblem& node) const {
  std::vector<Place*> places;
  for (Subproblem::Column& column : node.columns) *places.emplace_back(&column.place) = Place::lower;
  for (Place& place : node.degree_places) *places.emplace_back(&place) = Place::basic;
  for (Subproblem::Row& row : node.rows) *places.emplace_back(&row.place) = Place::basic;
  Bytes basis;
  lp_->save_basis(basis);
  decode_basis(lp_->model().column_count(), lp_->model().row_count(), basis,
               [&](int variable, Place place) { *places[variable] = place; });
}

Support Relaxation::solution(const Subproblem& node) const {
  std::vector<WeightedEdge> edges;
  const std::span<const double> values = lp_->values();
  for (std::size_t at = 0; at < node.columns.size(); ++at) {
    if (values[at] > whole)
      edges.push_back({node.columns[at].edge.from, node.columns[at].edge.to, values[at]});
  }
  return {count_of(node.degree_places), std::move(edges)};
}

}  // namespace coppice::tsp
