#pragma once

#include <span>

#include "io/result/result.hpp"
#include "jobs/sensitivity/lagrangean.hpp"
#include "jobs/sensitivity/question.hpp"

namespace coppice::sensitivity {

/// Adds `costs`, `flips`, `rows` and `entries`, and their counts. Both lists go by datum.
void report_ranges(const Optimum& optimum, std::span<const Datum> data, std::span<const Question> questions,
                   io::Result& result);
/// Adds the group, the multipliers and their bound.
void report_dual(const Optimum& optimum, const Dual& dual, io::Result& result);

}  // namespace coppice::sensitivity
