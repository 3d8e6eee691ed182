#include "jobs/location/instance.hpp"

namespace coppice::location {

void Instance::finish() {
  std::vector<double> dearest(customers);
  if (matrix.empty()) {
    resolution.set_real();
    Instance detours = *this;
    detours.demands.assign(customers, 1);
    double farthest = 0;
    for (int site = 0; site < sites; ++site) farthest = std::max(farthest, detours.cost(site, 0));
    for (int customer = 0; customer < customers; ++customer)
      dearest[customer] = cost(0, customer) + 2 * farthest * demands[customer];
  }
  for (int site = 0; site < sites && !matrix.empty(); ++site) {
    for (int customer = 0; customer < customers; ++customer) {
      if (const double value = cost(site, customer); value != infinity)
        dearest[customer] = std::max(dearest[customer], value);
    }
  }
  resolution.add(opening);
  resolution.add(matrix);
  double sum = 0;
  for (const double value : dearest) sum += value;
  for (const double value : opening) sum += std::max(value, 0.0);
  resolution.set_dearest(sum);
}

}  // namespace coppice::location
