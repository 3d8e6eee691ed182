#pragma once

#include "jobs/cutstock/stock.hpp"

namespace coppice::cutstock {

/// Adds lots until the demand is met. Each has the largest piece that is left, and is cut as often as it is
/// of use. With no `tries` that is first-fit decreasing. Otherwise so many further patterns are tried for
/// each lot, and the one with the least waste is taken.
Cutting completed_greedily(const Stock& stock, Cutting cutting, int tries = 0);

}  // namespace coppice::cutstock
