#pragma once

#include <span>
#include <vector>

#include "engine/relax/lp.hpp"
#include "jobs/mip/structure/bits.hpp"

namespace coppice::mip {

/// A literal is a value of a binary: 2 column + value.
inline int literal_of(int column, bool value) { return 2 * column + (value ? 1 : 0); }
inline double value_of_literal(int literal, std::span<const double> point) {
  return literal % 2 == 1 ? point[literal / 2] : 1 - point[literal / 2];
}
/// The terms' indices are literals.
Cut cut_on_literals(Terms terms, double upper);
Cut cut_on_clique(std::span<const int> literals);

/// Padberg's intersection graph (paper 27) for any model: literals that cannot both hold are neighbours. It
/// is kept as a list of cliques.
class ConflictGraph {
 public:
  /// With the cliques of the first `rows` rows.
  ConflictGraph(const Milp& model, int rows);

  void add_clique(std::span<const int> literals);

  [[nodiscard]] int clique_count() const { return count_of(starts_) - 1; }
  [[nodiscard]] std::span<const int> clique(int number) const {
    return std::span(members_).subspan(starts_[number], starts_[number + 1] - starts_[number]);
  }
  [[nodiscard]] const std::vector<int>& cliques_of(int literal) const { return cliques_of_[literal]; }

  /// For each of the literals, its neighbours among them, by their places in the list.
  [[nodiscard]] std::vector<Bits> among(std::span<const int> literals) const;

  /// Grows cliques, and keeps the neighbours of the literals that it has met for the next time.
  class Extender {
   public:
    explicit Extender(const ConflictGraph& graph) : graph_(graph), neighbours_(graph.cliques_of_.size()) {}

    /// Adds literals of other columns for as long as it can, those of least rank(literal) first.
    void extend(std::vector<int>& clique, const std::function<double(int)>& rank);
    [[nodiscard]] std::int64_t work() const { return work_; }

   private:
    const Bits& neighbours(int literal);

    const ConflictGraph& graph_;
    std::vector<Bits> neighbours_;
    std::int64_t work_ = 0;
  };

 private:
  void add_cliques_of(const Milp& model, Terms terms, double sign, double side);

  std::vector<int> starts_{0};
  std::vector<int> members_;
  std::vector<std::vector<int>> cliques_of_;
};

}  // namespace coppice::mip
