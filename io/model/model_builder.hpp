#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/model/linear_model.hpp"
#include "io/text/name_table.hpp"
#include "io/text/text.hpp"

namespace coppice::io {

/// Collects a model in the order of a file, and makes the checks that all formats share. The names given to
/// it must point into the text.
class ModelBuilder {
 public:
  /// What a second coefficient for the same row and column means.
  enum class Repeats : std::uint8_t { add_up, are_refused };

  ModelBuilder(const Text& text, Repeats repeats) : text_(text), repeats_(repeats) {}

  /// Bounds, sides and marks are set directly.
  LinearModel& model() { return model_; }

  [[nodiscard]] std::optional<int> find_column(std::string_view name) const;
  [[nodiscard]] std::optional<int> find_row(std::string_view name) const;
  /// Adds the column, continuous and not negative, if it is new.
  int column(std::string_view name);
  /// The row has no sides yet. Without a name, it gets R and its number.
  int add_row(std::string_view name, int line);

  void add_cost(int column, double value, int line);
  void add_offset(double value, int line);
  void add_coefficient(int row, int column, double value, int line);
  void add_indicator(const Indicator& indicator, int line);
  void begin_set(int type);
  /// Adds to the last set. Without a weight, the order of the calls counts.
  void add_to_set(int column, std::optional<double> weight, int line);

  LinearModel finish();

 private:
  struct Entry {
    int row = 0;
    int column = 0;
    double value = 0;
    int line = 0;
  };

  void check_size(double value, const char* what, int line) const;
  void add_to(double& sum, double value, const char* what, int line) const;
  void build_rows();
  void build_sets();
  void name_rows();

  const Text& text_;
  Repeats repeats_;
  LinearModel model_;
  NameTable columns_;
  NameTable rows_;
  std::vector<Entry> coefficients_;
  std::vector<Entry> set_members_;  ///< the row is the set, and the value is the weight
  std::vector<int> indicator_lines_;
};

}  // namespace coppice::io
