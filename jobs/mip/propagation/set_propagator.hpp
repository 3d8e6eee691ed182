#pragma once

#include <cstdint>
#include <vector>

#include "jobs/mip/domain.hpp"
#include "jobs/mip/plugins.hpp"

namespace coppice::mip {

/// Mevert and Suhl's row test and fixing (paper 24). A set of which one member is chosen adds only its least
/// open coefficient to a row's least activity, so a member goes if its own, in place of that, would violate
/// the row. The cost is such a row too.
class SetPropagator final : public Propagator {
 public:
  /// For the domain's constraints and the sets of the model's first `rows` rows. The toolbox must outlive it.
  SetPropagator(const Milp& model, int rows, const Domain& domain, Toolbox& tools);

  void propagate(Domain& domain, std::size_t first, std::size_t last) override;

 private:
  struct Group {
    std::vector<Term> members;  ///< of one set, by rising coefficient
    bool is_whole = false;      ///< one of these must be chosen
    double least = 0;
  };
  struct Row {
    int constraint = 0;
    std::vector<Group> groups;
    std::vector<Term> others;
    bool is_due = false;
  };

  static void examine(Domain& domain, Row& row);

  Toolbox& tools_;
  std::vector<Row> rows_;
  std::vector<std::vector<int>> rows_of_;  ///< per column
  std::vector<int> due_;
};

}  // namespace coppice::mip
