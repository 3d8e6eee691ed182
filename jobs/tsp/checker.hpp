#pragma once

#include <optional>
#include <string>

#include "jobs/optimum/labels.hpp"
#include "jobs/tsp/instance.hpp"

namespace coppice::tsp {

/// Whether the tour visits each city once, keeps the fixed edges and has the stated length.
std::optional<std::string> find_fault(const Instance& instance, const Labels& cities,
                                      const io::Result& result);

}  // namespace coppice::tsp
