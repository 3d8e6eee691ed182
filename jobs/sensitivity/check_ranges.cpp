#include <algorithm>
#include <cmath>

#include "io/text/words.hpp"
#include "jobs/mip/checker.hpp"
#include "jobs/mip/model_io.hpp"
#include "jobs/sensitivity/checker.hpp"

namespace coppice::sensitivity {
namespace {

class Checker {
 public:
  Checker(const LinearModel& model, std::span<const double> optimum)
      : model_(model),
        optimum_(optimum.begin(), optimum.end()),
        columns_(model.column_names),
        rows_(model.row_names) {}

  void check_costs(const io::Table& table) {
    for (std::size_t at = 0; at < table.rows(); ++at) {
      const std::string& name = table.at<std::string>("name", at);
      check_range(table, at, "the cost of " + io::quote(name), model_.cost[columns_.at(name)], -1, {});
    }
  }

  void check_rows(const io::Table& table) {
    for (std::size_t at = 0; at < table.rows(); ++at) {
      const std::string& name = table.at<std::string>("name", at);
      const int row = rows_.at(name);
      const bool has_upper = std::isfinite(model_.row_upper[row]);
      check_range(table, at, "row " + io::quote(name),
                  has_upper ? model_.row_upper[row] : model_.row_lower[row], row,
                  has_upper ? &model_.row_lower[row] : nullptr);
    }
  }

  void check_entries(const io::Table& table) {
    for (std::size_t at = 0; at < table.rows(); ++at) {
      const std::string& row = table.at<std::string>("row", at);
      const std::string& column = table.at<std::string>("column", at);
      subject_ = "the entry of " + io::quote(column) + " in " + io::quote(row);
      const std::span<Term> terms = model_.rows.edit(rows_.at(row));
      const auto term = std::ranges::find(terms, columns_.at(column), &Term::index);
      require(term != terms.end(), "is not in the model");
      check_range(table, at, subject_, term->value, rows_.at(row), {});
    }
  }

  void check_flips(const io::Table& table) {
    for (std::size_t at = 0; at < table.rows(); ++at) {
      const std::string& name = table.at<std::string>("name", at);
      subject_ = "the flip of " + io::quote(name);
      const double objective = table.at<double>("objective", at);
      const io::Table::List& changes = table.at<io::Table::List>("changes", at);
      require(changes.has_value() == std::isfinite(objective), "needs both a solution and its objective");
      if (!changes) continue;
      const std::vector<double> point = feasible_rival(*changes);
      require(point[columns_.at(name)] == 1 - optimum_[columns_.at(name)], "does not flip it");
      require(std::abs(model_.cost_of(point) - objective) <= tolerance(point), "has the wrong objective");
      require(model_.sign() * (objective - model_.cost_of(optimum_)) >= -tolerance(point),
              "beats the optimum");
    }
  }

 private:
  void require(bool holds, const std::string& otherwise) const {
    if (!holds) throw std::runtime_error(subject_ + " " + otherwise);
  }

  [[nodiscard]] double tolerance(std::span<const double> point) const {
    double size = std::abs(model_.offset);
    for (int column = 0; column < model_.column_count(); ++column)
      size += std::abs(model_.cost[column]) * (std::abs(point[column]) + std::abs(optimum_[column]));
    return 1e-5 + 1e-8 * size;
  }

  [[nodiscard]] std::vector<double> feasible_rival(const io::NamedValues& changes) const {
    std::vector<double> point = columns_.point_of(changes, optimum_);
    const std::optional<std::string> violation = mip::find_violation(model_, point);
    require(!violation, "has a rival that is no solution: " + violation.value_or(""));
    return point;
  }

  [[nodiscard]] bool optimum_meets(int row) const {
    const auto is_off = [&](const Indicator& indicator) {
      return indicator.row == row && (optimum_[indicator.column] == 1) != indicator.when;
    };
    double slack = 2e-6;
    for (const auto [column, value] : model_.rows[row]) slack += 1e-9 * std::abs(value * optimum_[column]);
    const double activity = dot(model_.rows[row], optimum_);
    return (activity + slack >= model_.row_lower[row] && activity - slack <= model_.row_upper[row]) ||
           std::ranges::any_of(model_.indicators, is_off);
  }

  /// `number` is part of model_, and so is `follower`, which moves along with it. `row` is -1 for a cost.
  void check_range(const io::Table& table, std::size_t at, const std::string& subject, double& number,
                   int row, double* follower) {
    subject_ = subject;
    const double value = number;
    const double other = follower != nullptr ? *follower : 0;
    require(table.at<double>("low", at) <= value && value <= table.at<double>("high", at),
            "lies outside its range");
    for (const std::string end : {"low", "high"}) {
      if (std::isinf(table.at<double>(end, at))) continue;
      number = table.at<double>(end, at);
      if (follower != nullptr) *follower = other + (number - value);
      require(row < 0 || optimum_meets(row), "has a range over which the solution does not stay feasible");
      if (const io::Table::List& changes = table.at<io::Table::List>(end + "_rival", at)) {
        const std::vector<double> rival = feasible_rival(*changes);
        const double extra = model_.sign() * (model_.cost_of(rival) - model_.cost_of(optimum_));
        require((row < 0 ? std::abs(extra) : extra) <= tolerance(rival),
                "has a rival that does not take over at its end");
      }
    }
    number = value;
    if (follower != nullptr) *follower = other;
  }

  LinearModel model_;
  std::vector<double> optimum_;
  mip::NameIndex columns_;
  mip::NameIndex rows_;
  std::string subject_;
};

}  // namespace

void check_ranges(const LinearModel& model, std::span<const double> optimum, const io::Result& result) {
  Checker checker(model, optimum);
  if (const auto* table = result.find<io::Table>("costs")) checker.check_costs(*table);
  if (const auto* table = result.find<io::Table>("flips")) checker.check_flips(*table);
  if (const auto* table = result.find<io::Table>("rows")) checker.check_rows(*table);
  if (const auto* table = result.find<io::Table>("entries")) checker.check_entries(*table);
}

}  // namespace coppice::sensitivity
