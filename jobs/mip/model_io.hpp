#pragma once

// What the jobs on a linear model share between the user's names and the solver's columns.

#include <span>
#include <string>
#include <vector>

#include "engine/model/linear_model.hpp"
#include "engine/model/rational.hpp"
#include "io/text/name_table.hpp"
#include "jobs/job.hpp"

namespace coppice::mip {

/// Throws io::InputError.
LinearModel load_model(const JobRequest& request);
void check_model_options(const Options& options);

/// The point's nonzeros. Columns beyond the model's are ignored.
io::NamedValues nonzeros(const LinearModel& model, std::span<const double> point);

/// Splits at the commas that are not in brackets, which names such as x(1,2) have.
std::vector<std::string> split_list(const std::string& text);
/// The places of a list of names, in which * and ? are patterns. Throws io::InputError, with the complaint
/// before a word that matches none.
std::vector<int> places_named(const std::vector<std::string>& names, const std::string& list,
                              const std::string& complaint);

/// The objective, a row's left side or a column.
struct Expression {
  std::string name;
  std::vector<Term> terms;
  double constant = 0;

  /// With all numbers as they were written.
  [[nodiscard]] Rational at(std::span<const double> point) const;
  void negate();
  /// Adds a multiple of its terms to the costs of all columns.
  void add_to(std::vector<Rational>& costs, const Rational& times) const;
  static auto fields(auto& self) { return std::tie(self.terms, self.constant); }
};

Expression objective_of(const LinearModel& model);
Expression row_of(const LinearModel& model, int row);
/// Those without sides, such as the further N rows of an MPS file.
std::vector<int> free_rows(const LinearModel& model);
/// Throws io::InputError.
Expression expression_named(const LinearModel& model, const std::string& name, const std::string& file);
/// Sets, semi-continuous columns or indicators.
bool has_logic(const LinearModel& model);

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
