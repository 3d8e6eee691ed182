#pragma once

#include "jobs/cutstock/master.hpp"
#include "tests/jobs/optimum.hpp"

namespace coppice::test::cutting {

using cutstock::Pattern;
using cutstock::Stock;
using cutstock::Whole;

/// In BPPLIB's form.
inline std::string text_of(const Stock& stock) {
  std::string text = std::to_string(stock.kinds()) + "\n" + std::to_string(stock.capacity) + "\n";
  for (int kind = 0; kind < stock.kinds(); ++kind)
    text += std::to_string(stock.sizes[kind]) + " " + std::to_string(stock.demands[kind]) + "\n";
  return text;
}

/// The bound of the LP over all patterns, as the prices prove it.
inline double lp_bound(const Stock& stock) {
  const cutstock::Remainder left(stock, {});
  const cutstock::Caps caps;
  const Pace pace;
  int fineness = cutstock::Pricer::coarsest;
  std::vector<double> table;
  cutstock::Pricer pricer(left, caps, fineness, pace, table);
  cutstock::Master master(left, caps, {}, pace);
  while (master.solve()) {
    const auto [prices, patterns] = pricer.price(master.prices());
    if (!master.add(patterns)) return cutstock::quotient(prices.worth(stock.demands), prices.limit);
  }
  return NAN;
}

}  // namespace coppice::test::cutting
