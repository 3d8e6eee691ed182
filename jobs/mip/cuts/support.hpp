#pragma once

#include <algorithm>
#include <vector>

#include "jobs/mip/cuts/separators.hpp"
#include "jobs/mip/structure/choice_sets.hpp"

namespace coppice::mip {

/// The conflict graph on the literals of fractional binaries. A vertex is a place in `literals`, and the
/// heavier come first.
struct Support {
  explicit Support(const Separation& at) {
    constexpr std::size_t most_vertices = 2000;
    for (const int column : at.fractional(1e-4)) {
      for (const int literal : {literal_of(column, true), literal_of(column, false)}) {
        if (is_binary(at.model(), column) && !at.survey.graph.cliques_of(literal).empty())
          literals.push_back(literal);
      }
    }
    const auto weight_of = [point = at.point()](int literal) { return value_of_literal(literal, point); };
    std::ranges::stable_sort(literals, std::greater(), weight_of);
    literals.resize(std::min(literals.size(), most_vertices));
    for (const int literal : literals) weights.push_back(weight_of(literal));
    neighbours = at.survey.graph.among(literals);
  }

  [[nodiscard]] int size() const { return count_of(literals); }

  std::vector<int> literals;
  std::vector<double> weights;
  std::vector<Bits> neighbours;
};

}  // namespace coppice::mip
