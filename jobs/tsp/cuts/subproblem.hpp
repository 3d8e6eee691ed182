#pragma once

#include <vector>

#include "engine/relax/basis.hpp"
#include "jobs/tsp/cuts/inequality.hpp"
#include "jobs/tsp/instance.hpp"

namespace coppice::tsp {

/// A node of branch-and-cut, with its whole LP and basis. It can be put down between any two rounds of cuts.
struct Subproblem {
  struct Column {
    Edge edge;
    std::uint8_t lower = 0;
    std::uint8_t upper = 1;
    Place place = Place::lower;

    static auto fields(auto& self) { return std::tie(self.edge, self.lower, self.upper, self.place); }
  };

  enum class Role : std::uint8_t {
    cut,
    at_least,  ///< a branch, which stays
    at_most,   ///< the same, and its side is an upper limit
  };

  struct Row {
    Inequality cut;
    Role role = Role::cut;
    Place place = Place::basic;
    int idle = 0;  ///< rounds in which it was slack

    static auto fields(auto& self) { return std::tie(self.cut, self.role, self.place, self.idle); }
  };

  double bound = -infinity;
  int depth = 0;
  std::vector<double> history;  ///< the LP's value in each round at this node
  std::vector<Column> columns;  ///< in the order of their edges
  std::vector<Place> degree_places;
  std::vector<Row> rows;
  /// Whether no edge but the columns and the reserve can be in a better tour. Otherwise any can.
  bool is_listed = false;
  std::vector<Edge> reserve;  ///< in order

  static auto fields(auto& self) {
    return std::tie(self.bound, self.depth, self.history, self.columns, self.degree_places, self.rows,
                    self.is_listed, self.reserve);
  }
};

}  // namespace coppice::tsp
