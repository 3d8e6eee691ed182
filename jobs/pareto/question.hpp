#pragma once

#include <optional>
#include <vector>

#include "jobs/mip/model_io.hpp"

namespace coppice::pareto {

struct Objective {
  mip::Expression cost;  ///< negated if the user maximises it
  bool maximize = false;
  Rational step;  ///< between its values; 0 if it has a continuous column

  [[nodiscard]] int sign() const { return maximize ? -1 : 1; }
};

struct Question {
  LinearModel model;
  std::vector<Objective> objectives;

  [[nodiscard]] int size() const { return count_of(objectives); }
  /// In the user's own senses.
  [[nodiscard]] std::vector<double> values_at(std::span<const double> solution) const;
};

/// Throws io::InputError.
Question read_question(const JobRequest& request);
/// A knapsack of vOptLib or mobkp, with its further objectives as free rows. With no format, none unless the
/// text starts with a number.
std::optional<LinearModel> read_knapsack(const io::Text& text, const std::string& format);

std::unique_ptr<Job> make_front(Question question, const JobRequest& request);
std::unique_ptr<Job> make_supported(Question question, const JobRequest& request);
std::unique_ptr<Job> make_dialogue(Question question, const JobRequest& request);

}  // namespace coppice::pareto
