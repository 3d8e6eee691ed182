#include "jobs/group/subgroup.hpp"

#include <algorithm>
#include <numeric>

namespace coppice::group {
namespace {

int leading_place(const Integers& element) {
  return static_cast<int>(std::ranges::find_if(element, &Integer::sign) - element.begin());
}

/// The least positive multiple of `first` that the chosen images can cancel, and then their weights.
Integers least_relation(const Integers& factors, const Integers& first, const WholeMatrix& chosen) {
  const int rank = count_of(factors);
  const int width = rank + 1 + count_of(chosen);
  WholeMatrix rows = identity_matrix(width);
  for (int at = 0; at < rank; ++at) rows[at][at] = factors[at];
  for (int at = rank; at < width; ++at)
    std::ranges::copy(at == rank ? first : chosen[at - rank - 1], rows[at].begin());
  const Integers relation = hermite_form(rows)[rank];
  return {relation.begin() + rank, relation.end()};
}

}  // namespace

Integer product_of(const Integers& factors) {
  return std::accumulate(factors.begin(), factors.end(), Integer(1), std::multiplies());
}

Subgroup::Subgroup(Integers moduli, const WholeMatrix& generators, const WholeMatrix& idle, const Pace& pace)
    : moduli_(std::move(moduli)), rows_(moduli_.size()), idle_(count_of(idle)) {
  for (const WholeMatrix* vectors : {&idle, &generators}) {
    for (const Integers& element : *vectors) {
      spend(pace, 100.0 * count_of(moduli_));
      insert(element);
    }
  }
  for (int place = 0; place < count_of(rows_); ++place) {
    if (!rows_[place].empty()) core_.push_back(place);
  }
  for (Integers element : idle) relations_.push_back(reduce(element));
  for (int at = 0; const int place : core_) {
    const Integer count = moduli_[place] / pivot(place);
    Integers rest(moduli_.size());
    subtract(rest, count, place);
    relations_.push_back(reduce(rest));
    relations_.back()[at++] = count;
  }
  Smith smith(relations_);
  for (int at = count_of(core_) - 1; at >= 0 && smith.factors[at] > 1; --at) {
    factors_.push_back(smith.factors[at]);
    for (Integer& entry : multiplier_.emplace_back(std::move(smith.multiplier[at])))
      entry = entry % factors_.back();
  }
}

Integer Subgroup::pivot(int place) const {
  return rows_[place].empty() ? moduli_[place] : rows_[place][place];
}

void Subgroup::subtract(Integers& element, const Integer& times, int place) const {
  const Integers& row = rows_[place];
  for (int at = place; at < count_of(row); ++at) {
    if (row[at].sign() != 0) element[at] = (element[at] - times * row[at]) % moduli_[at];
  }
}

void Subgroup::insert(Integers element) {
  const int size = count_of(moduli_);
  for (int place = 0; place < size; ++place) {
    const Integer entry = element[place] = element[place] % moduli_[place];
    if (entry.sign() == 0) continue;
    const Integer old = pivot(place);
    if (entry % old == 0) {
      subtract(element, entry / old, place);
      continue;
    }
    Integers& row = rows_[place];
    row.resize(size);
    row[place] = old;
    Hermite({{old}, {entry}}).mix(row, element);
    for (int at = place + 1; at < size; ++at) {
      row[at] = row[at] % moduli_[at];
      element[at] = element[at] % moduli_[at];
    }
  }
}

Integers Subgroup::reduce(Integers& element) const {
  for (std::size_t at = 0; at < moduli_.size(); ++at) element[at] = element[at] % moduli_[at];
  Integers weights;
  for (const int place : core_) {
    weights.push_back(element[place] / pivot(place));
    if (weights.back().sign() != 0) subtract(element, weights.back(), place);
  }
  return weights;
}

std::vector<Subgroup::Digit> Subgroup::digits() const {
  std::vector<Digit> digits;
  digits.reserve(core_.size());
  for (const int place : core_) digits.push_back({moduli_[place] / pivot(place), rows_[place]});
  return digits;
}

bool Subgroup::contains(Integers element) const {
  reduce(element);
  return leading_place(element) == count_of(element);
}

Integers Subgroup::image(Integers element) const {
  const Integers weights = reduce(element);
  Integers residues;
  for (std::size_t at = 0; at < factors_.size(); ++at)
    residues.push_back(dot(multiplier_[at], weights) % factors_[at]);
  return residues;
}

/// The column of H^-1 at the first place where something is left.
std::vector<Rational> Subgroup::separate(Integers element) const {
  reduce(element);
  const int last = leading_place(element);
  std::vector<Rational> weights(moduli_.size());
  weights[last] = Integer(1).over(pivot(last));
  for (int place = last - 1; place >= 0; --place) {
    if (rows_[place].empty()) continue;
    for (int at = place + 1; at <= last; ++at)
      weights[place] += -weights[at] * rows_[place][at].over(pivot(place));
  }
  return weights;
}

std::optional<Integers> Subgroup::idle_weights(Integers element) const {
  std::optional<Integers> weights = Hermite(relations_).express(reduce(element));
  if (weights) weights->resize(idle_);
  return weights;
}

/// From the last image to the first. Only those with a pivot above 1 appear in other rows of the Hermite
/// form, and each of them at least doubles the subgroup so far. So every row comes from a small matrix.
std::vector<LatticeEntry> solution_lattice(const Integers& factors, const WholeMatrix& images,
                                           const Integers& target, const Pace& pace) {
  Integers opposite;
  for (const Integer& residue : target) opposite.push_back(-residue);
  std::vector<LatticeEntry> entries;
  std::vector<int> places;
  WholeMatrix chosen;
  for (int place = count_of(images) - 1; place >= -1; --place) {
    spend(pace, 2e4);
    const Integers relation = least_relation(factors, place < 0 ? opposite : images[place], chosen);
    for (int at = count_of(places); at > 0; --at) {
      if (relation[at].sign() != 0) entries.push_back({place + 1, places[at - 1], relation[at]});
    }
    if (place < 0) break;
    entries.push_back({place + 1, place, relation[0]});
    if (relation[0] == 1) continue;
    places.insert(places.begin(), place);
    chosen.insert(chosen.begin(), images[place]);
  }
  std::ranges::reverse(entries);
  return entries;
}

}  // namespace coppice::group
