#include "io/model/mps_writer.hpp"

#include <algorithm>
#include <cmath>

#include "engine/model/rational.hpp"
#include "io/text/words.hpp"

namespace coppice::io {
namespace {

class MpsWriter {
 public:
  explicit MpsWriter(const LinearModel& model) : model_(model) {
    while (std::ranges::count(model.row_names, objective_) > 0) objective_ += '_';
  }

  std::string write() {
    text_ = model_.maximize ? "NAME\nOBJSENSE\n MAX\nROWS\n" : "NAME\nROWS\n";
    line({"N", objective_});
    for (int row = 0; row < model_.row_count(); ++row) line({type_of(row), model_.row_names[row]});
    write_columns();
    write_sides();
    write_bounds();
    if (!model_.sets.empty()) text_ += "SOS\n";
    for (const OrderedSet& set : model_.sets) {
      line({set.type == 1 ? "S1" : "S2", "SOS", "set" + std::to_string(&set - model_.sets.data())});
      for (int weight = 0; const int column : set.columns)
        line({model_.column_names[column], std::to_string(++weight)});
    }
    if (!model_.indicators.empty()) text_ += "INDICATORS\n";
    for (const auto& [row, column, when] : model_.indicators)
      line({"IF", model_.row_names[row], model_.column_names[column], when ? "1" : "0"});
    return text_ + "ENDATA\n";
  }

 private:
  void line(std::initializer_list<std::string_view> fields) {
    for (const std::string_view field : fields) text_.append(" ").append(field);
    text_ += '\n';
  }

  [[nodiscard]] std::string_view type_of(int row) const {
    if (model_.row_lower[row] == model_.row_upper[row]) return "E";
    if (model_.row_lower[row] > -infinity) return "G";
    return model_.row_upper[row] < infinity ? "L" : "N";
  }

  void write_columns() {
    text_ += "COLUMNS\n";
    const SparseMatrix columns = model_.rows.transposed(model_.column_count());
    bool in_integers = false;
    for (int column = 0; column < model_.column_count(); ++column) {
      if (model_.is_integer(column) != in_integers) {
        in_integers = !in_integers;
        line({"M", "'MARKER'", in_integers ? "'INTORG'" : "'INTEND'"});
      }
      const std::string& name = model_.column_names[column];
      line({name, objective_, format_number(model_.cost[column])});
      for (const auto [row, value] : columns[column])
        line({name, model_.row_names[row], format_number(value)});
    }
    if (in_integers) line({"M", "'MARKER'", "'INTEND'"});
  }

  void write_sides() {
    text_ += "RHS\n";
    line({"RHS", objective_, format_number(-model_.offset)});
    for (int row = 0; row < model_.row_count(); ++row) {
      const double side = type_of(row) == "L" ? model_.row_upper[row] : model_.row_lower[row];
      if (type_of(row) != "N") line({"RHS", model_.row_names[row], format_number(side)});
    }
    text_ += "RANGES\n";
    for (int row = 0; row < model_.row_count(); ++row) {
      if (type_of(row) != "G" || model_.row_upper[row] == infinity) continue;
      line({"RNG", model_.row_names[row],
            format_number(add_decimals(model_.row_upper[row], -model_.row_lower[row]))});
    }
  }

  void write_bounds() {
    text_ += "BOUNDS\n";
    const auto bound = [&](const char* type, int column, double value) {
      line({type, "BND", model_.column_names[column],
            format_number(std::isinf(value) ? std::copysign(1e30, value) : value)});
    };
    for (int column = 0; column < model_.column_count(); ++column) {
      bound("LO", column, model_.lower[column]);
      bound("UP", column, model_.upper[column]);
    }
    for (const int column : model_.semicontinuous) {
      bound("SC", column, model_.upper[column]);
      bound("UP", column, model_.upper[column]);  // SC takes 0 for no bound
    }
  }

  const LinearModel& model_;
  std::string objective_ = "objective";
  std::string text_;
};

}  // namespace

std::string write_mps(const LinearModel& model) { return MpsWriter(model).write(); }

}  // namespace coppice::io
