#include <gtest/gtest.h>

#include "engine/relax/separators.hpp"
#include "jobs/mip/cuts/mir.hpp"
#include "jobs/mip/cuts/probing.hpp"
#include "jobs/mip/formulation.hpp"
#include "tests/jobs/mip/brute_force.hpp"

namespace coppice::test {
namespace {

std::vector<std::vector<Cut>> cuts_of_all_families(const Lp& lp, int rows, int round) {
  std::vector<std::vector<Cut>> found{mip::separate_by_probing(lp.model(), lp.values(), rows),
                                      mip::separate_mir(lp.model(), lp.values(), rows, round)};
  for (const CutFamily family : cut_families) found.push_back(separate(lp, family, rows, round));
  return found;
}

/// Of the cut's terms, over all solutions.
double greatest(const Cut& cut, LinearModel model) {
  model.maximize = true;
  model.offset = 0;
  model.cost.assign(model.cost.size(), 0);
  for (const auto [column, value] : cut.terms) model.cost[column] += value;
  return -least_cost(model);
}

/// Returns the number of cuts that were tested.
int expect_valid_rounds(const LinearModel& model, Random random) {
  Lp lp(mip::formulate(model));
  int tested = 0;
  for (int round = 0; round < 4 && lp.solve() == LpStatus::optimal; ++round) {
    std::vector<Cut> chosen;
    for (int family = 0; const std::vector<Cut>& cuts : cuts_of_all_families(lp, model.row_count(), round)) {
      for (const Cut& cut : cuts) {
        EXPECT_LE(greatest(cut, model), cut.upper + 1e-6 * (1 + std::abs(cut.upper)))
            << "family " << family << ", round " << round << "\n"
            << lp_text(model);
        if (random.chance(0.4) && !cut.terms.empty()) chosen.push_back(cut);
        ++tested;
      }
      ++family;
    }
    lp.add_cuts(chosen);
  }
  return tested;
}

TEST(Cuts, NoneRemovesASolution) {
  int tested = 0;
  for (std::uint64_t seed = 0; seed < 1500 * effort(); ++seed) {
    const bool is_mixed = seed % 4 == 0;
    tested += expect_valid_rounds(
        random_model(seed, {.continuous = is_mixed, .points = is_mixed ? 16.0 : 300.0}), Random(seed));
  }
  EXPECT_GT(tested, 5000);
}

}  // namespace
}  // namespace coppice::test
