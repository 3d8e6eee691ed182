#pragma once

// What the jobs on a linear model share between the user's names and the solver's columns.

#include <span>
#include <string>
#include <vector>

#include "engine/model/linear_model.hpp"
#include "io/text/name_table.hpp"
#include "jobs/job.hpp"

namespace coppice::mip {

/// Throws io::InputError.
LinearModel load_model(const JobRequest& request);
void check_model_options(const Options& options);

/// The point's nonzeros. Columns beyond the model's are ignored.
io::NamedValues nonzeros(const LinearModel& model, std::span<const double> point);

/// Finds rows or columns by name. The names must outlive it.
class NameIndex {
 public:
  explicit NameIndex(const std::vector<std::string>& names);

  [[nodiscard]] std::optional<int> find(std::string_view name) const { return places_.find(name); }
  /// Throws std::runtime_error if there is no such name.
  [[nodiscard]] int at(std::string_view name) const;
  /// `point` with the listed values in place of its own. An empty one stands for all zeros.
  [[nodiscard]] std::vector<double> point_of(const io::NamedValues& list,
                                             std::vector<double> point = {}) const;

 private:
  io::NameTable places_;
};

}  // namespace coppice::mip
