#include "jobs/mip/crew.hpp"

namespace coppice::mip {

void run_errands(SolveNode& node, std::span<const Errand> errands, const Loop& loop,
                 const Interrupt& interrupt) {
  constexpr std::size_t least_nonzeros = 1000;
  if (node.model().rows.nonzeros() < least_nonzeros || errands.size() == 1) {
    for (const Errand& errand : errands) {
      if (node.solve() == LpStatus::optimal) errand(node);
    }
    return;
  }
  const Strengthened snapshot = node.snapshot();
  Bytes basis;
  node.lp().save_basis(basis);
  const std::uint64_t seed = node.random().bits();
  std::vector<Statistics> statistics(errands.size());
  loop(count_of(errands), [&](int errand) {
    SolveNode copy(node, snapshot, interrupt, seed + errand);
    copy.lp().load_basis(basis);
    if (copy.solve() == LpStatus::optimal) errands[errand](copy);
    statistics[errand] = std::move(copy.tools().statistics);
  });
  for (const Statistics& part : statistics) node.tools().statistics.merge(part);
}

}  // namespace coppice::mip
