#pragma once

#include <span>
#include <vector>

#include "jobs/pareto/question.hpp"

namespace coppice::pareto {

/// The nonzeros of a solution.
using Choice = std::vector<Term>;

Choice choice_of(std::span<const double> solution);
std::vector<double> solution_of(const Choice& choice, int columns);

/// Trouble that ends a search for points.
struct Setback {
  int unbounded = -1;  ///< an objective that is so
  bool is_unsolved = false;
  int too_fine = -1;  ///< an objective whose steps were lost in its size, if that is why

  static auto fields(auto& self) { return std::tie(self.unbounded, self.is_unsolved, self.too_fine); }
};

/// `status`, `count`, `objectives`, `points` and `solutions`, in the order of the choices.
io::Result report_points(const Question& question, const std::vector<const Choice*>& choices, bool has_ended,
                         const Setback& setback);

/// A column for each objective, and one for the solutions.
io::Table table_of_points(const io::Result& result);
std::string summarise(const io::Result& result);
std::vector<io::Figure> draw(const JobRequest& request, const io::Result& result);

/// As Job::check().
std::optional<std::string> find_fault(const Question& question, const io::Result& result);

}  // namespace coppice::pareto
