#include "jobs/ratio/corner.hpp"

#include <algorithm>
#include <cmath>

#include "engine/model/decimals.hpp"
#include "engine/model/lattice.hpp"

namespace coppice::ratio {
namespace {

Rational fraction_of(const Rational& number) { return number - number.floor(); }

/// By how much a face's terms fall with each unit of its slack.
Rational pace_of(const Corner::Face& face) {
  const Rational size = face.step == 0 ? 1 : face.step;
  return face.is_upper ? size : -size;
}

}  // namespace

std::optional<Cut> ExactCut::rounded(const Milp& model) const {
  constexpr int largest_whole = 720'720;  // a multiple of 1 to 16, so simple cuts lose nothing
  Rational largest;
  for (const Rational& factor : factors) largest = std::max(largest, factor.abs());
  if (largest == 0) return {};
  const Rational scale = -largest_whole / largest;
  Rational upper = least * scale;
  Cut cut;
  for (int column = 0; column < model.column_count(); ++column) {
    if (factors[column] == 0) continue;
    const Rational exact = factors[column] * scale;
    const bool has_lower = model.lower[column] > -infinity;
    const Rational whole = has_lower ? exact.floor() : exact.ceil();
    const double limit = whole == exact ? 0 : (has_lower ? model.lower : model.upper)[column];
    if (std::isinf(limit)) return {};
    if (limit != 0) upper += (whole - exact) * Rational::decimal(limit);
    if (whole != 0) cut.terms.push_back({column, static_cast<double>(whole)});
  }
  cut.upper = static_cast<double>(decimal_measure(model, cut.terms) != 0 ? upper.floor() : upper.ceil());
  return std::abs(cut.upper) < 1e15 ? std::optional(std::move(cut)) : std::nullopt;
}

std::vector<Corner::Face> Corner::faces_of(const Lp& lp) {
  const Milp& model = lp.model();
  std::vector<Face> faces;
  const auto add = [&](Terms terms, double lower, double upper, int column) {
    const double value = dot(terms, lp.values());
    const bool is_upper = upper - value < value - lower;
    const double limit = is_upper ? upper : lower;
    if (std::isinf(limit)) return;
    Rational step = decimal_measure(model, terms);
    if (step != 0) step = common_measure(step, Rational::decimal(limit));
    faces.push_back({{terms.begin(), terms.end()}, limit, is_upper, lower == upper, std::move(step), column});
  };
  for (int column = 0; column < model.column_count(); ++column) {
    const Term own{column, 1};
    if (!lp.is_basic(column)) add({&own, 1}, model.lower[column], model.upper[column], column);
  }
  for (int row = 0; row < model.row_count(); ++row) {
    if (!lp.is_slack(row)) add(model.rows[row], model.row_lower[row], model.row_upper[row], -1);
  }
  if (faces.size() != model.cost.size()) faces.clear();
  return faces;
}

Corner::Corner(std::vector<Face> faces, mip::Expression bottom)
    : faces_(std::move(faces)), bottom_(std::move(bottom)), places_(faces_.size()) {
  for (int face = 0; face < count_of(faces_); ++face)
    faces_[face].column < 0 ? tight_.push_back(face) : void(places_[faces_[face].column] = -1);
  for (int basic = 0; int& place : places_) place = place < 0 ? -1 : basic++;
  const int size = count_of(tight_);
  WholeMatrix beside_identity;
  for (int row = 0; row < size; ++row) {
    std::vector<Rational> entries(2 * tight_.size());
    for (const auto [column, value] : faces_[tight_[row]].terms) {
      if (places_[column] >= 0) entries[places_[column]] = Rational::decimal(value);
    }
    entries[size + row] = 1;
    beside_identity.push_back(primitive(entries));
  }
  if (size == 0) return;
  const Echelon echelon(beside_identity);
  if (echelon.pivots.back() >= size) return;
  for (const Integers& whole : echelon.rows) {
    std::vector<Rational>& row = inverse_.emplace_back();
    for (int at = 0; at < size; ++at) row.push_back(whole[size + at].over(echelon.denominator));
  }
  bottom_row_ = row_of(bottom_);
}

Corner::Row Corner::row_of(const mip::Expression& expression) const {
  // The expression is a weighted sum of the faces' terms: first the rows, and then the columns for the rest.
  Row row{Rational::decimal(expression.constant), std::vector<Rational>(faces_.size())};
  std::vector<Rational> rest(faces_.size());
  expression.add_to(rest, 1);
  for (const auto [column, value] : expression.terms) {
    for (int at = 0; at < count_of(tight_) && places_[column] >= 0; ++at)
      row.entries[tight_[at]] += rest[column] * inverse_[places_[column]][at];
  }
  for (const int face : tight_) mip::Expression{{}, faces_[face].terms, 0}.add_to(rest, -row.entries[face]);
  for (int at = 0; at < count_of(faces_); ++at) {
    const Face& face = faces_[at];
    const Rational weight = face.column < 0 ? row.entries[at] : rest[face.column];
    if (face.limit != 0) row.value += weight * Rational::decimal(face.limit);
    row.entries[at] = face.is_fixed ? 0 : weight * pace_of(face);
  }
  return row;
}

std::optional<Corner::Row> Corner::source(int column) const {
  if (inverse_.empty() || places_[column] < 0) return {};
  Row row = row_of({{}, {{column, 1}}, 0});
  row.value = fraction_of(row.value);
  return row.value == 0 ? std::nullopt : std::optional(std::move(row));
}

std::optional<Corner::Row> Corner::transformed(int column, const Rational& most) const {
  std::optional<Row> row = source(column);
  if (!row || row->value * most >= bottom_row_.value) return {};
  row->value = row->value / bottom_row_.value;
  for (int at = 0; at < count_of(faces_); ++at) row->entries[at] += -row->value * bottom_row_.entries[at];
  return row;
}

bool Corner::reduce(Row& row) const {
  for (int at = 0; at < count_of(faces_); ++at) {
    if (faces_[at].step == 0 && row.entries[at] != 0) return false;
    row.entries[at] = fraction_of(row.entries[at]);
  }
  return true;
}

ExactCut Corner::in_columns(const Row& cut, const mip::Expression& times) const {
  ExactCut result{std::vector<Rational>(faces_.size()), cut.value * Rational::decimal(times.constant)};
  times.add_to(result.factors, -cut.value);
  for (int at = 0; at < count_of(faces_); ++at) {
    if (cut.entries[at] == 0) continue;
    const Face& face = faces_[at];
    const Rational weight = -cut.entries[at] / pace_of(face);
    for (const auto [column, value] : face.terms) result.factors[column] += weight * Rational::decimal(value);
    if (face.limit != 0) result.least += weight * Rational::decimal(face.limit);
  }
  return result;
}

std::optional<ExactCut> Corner::cut_a(int column) const {
  std::optional<Row> row = source(column);
  if (!row || !reduce(*row)) return {};
  return in_columns(*row, {{}, {}, 1});
}

std::optional<ExactCut> Corner::cut_b(int column, const Rational& most) const {
  std::optional<Row> row = transformed(column, most);
  if (!row || !reduce(*row)) return {};
  return in_columns(*row, bottom_);
}

std::optional<ExactCut> Corner::mixed_cut(int column, const Rational& most) const {
  std::optional<Row> row = transformed(column, most);
  if (!row) return {};
  const Rational slope = row->value / (1 / most - row->value);
  for (int at = 0; at < count_of(faces_); ++at) {
    Rational& entry = row->entries[at];
    if (faces_[at].step != 0) {
      const Rational part = fraction_of(entry);
      entry = std::min(part, slope * (1 - part));
    } else if (entry < 0) {
      entry = -entry * slope;
    }
  }
  return in_columns(*row, bottom_);
}

}  // namespace coppice::ratio
