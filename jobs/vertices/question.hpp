#pragma once

#include <string>
#include <vector>

#include "engine/model/cone.hpp"
#include "engine/model/linear_model.hpp"
#include "jobs/job.hpp"

namespace coppice::vertices {

/// How many of its rows may be positive.
struct Limit {
  int least = 0;
  int most = 0;

  static auto fields(auto& self) { return std::tie(self.least, self.most); }
};

/// A polyhedron as a cone with one more coordinate, the first. That is positive at a point and 0 in a
/// direction. For a hull the roles change: the rows are the points and directions, and the rays are facets.
struct Polyhedron {
  int dimension = 1;  ///< of the cone
  bool is_hull = false;
  std::vector<Cone::Row> rows{};
  std::vector<Limit> limits{};
  Integers gain{};  ///< for --optimize: a multiple of the objective, to be maximised

  static auto fields(auto& self) {
    return std::tie(self.dimension, self.is_hull, self.rows, self.limits, self.gain);
  }
};

struct Question {
  Polyhedron polyhedron;
  std::vector<std::string> variables;
  std::vector<std::string> row_names;
  std::vector<Rational> objective;  ///< its constant and its factors; empty if the file has none
  bool maximize = false;

  /// `entries` has the row's nonzeros, at `places`. Returns the row.
  int add_row(std::string name, std::span<const int> places, std::span<const Rational> entries,
              bool is_equation = false);
  int add_row(std::string name, std::span<const Rational> entries, bool is_equation = false);
  /// The row that says that a variable is not negative.
  int add_sign(int variable);
  /// The same where only a limit needs it. The user has not written it, so no pattern may match it.
  int add_unnamed_sign(int variable);
  void add_limit(Limit limit, std::vector<int> rows);
  /// Exact, at a point of the cone.
  [[nodiscard]] Rational objective_at(const Integers& point) const;
};

/// Throws io::InputError.
Question read_question(const JobRequest& request);
void check_options(const Options& options);

/// What is wrong with so large a matrix, if anything.
std::optional<std::string> fault_in_size(double rows, double variables);

bool looks_like_cdd(const io::Text& text);
/// An .ine or .ext file.
Question read_cdd(const io::Text& text, const io::Warn& warn);
/// The rows q + M z >= 0 from a table [M q].
Question read_lcp_table(const io::Text& text, const io::Warn& warn);
/// Binaries and ordered sets become limits, unless the model is relaxed. The model's own rows come first.
Question question_of(const LinearModel& model, bool is_relaxed, const std::string& file);

}  // namespace coppice::vertices
