#pragma once

#include <vector>

#include "jobs/options.hpp"
#include "jobs/sensitivity/question.hpp"

namespace coppice::sensitivity {

/// What the user asked about.
struct Selection {
  /// From --columns, --rows and --exact. Throws io::InputError.
  Selection(const LinearModel& model, const Options& options);

  [[nodiscard]] bool wants_exact(const Datum& datum) const {
    return datum.is_cost() ? exact_costs : (datum.is_entry() ? exact_entries : exact_rows);
  }

  std::vector<Datum> data;  ///< in order
  bool exact_costs = true;
  bool exact_rows = true;
  bool exact_entries = true;
};

void check_options(const Options& options);

}  // namespace coppice::sensitivity
