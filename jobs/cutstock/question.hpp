#pragma once

#include <optional>
#include <string>

#include "engine/model/rational.hpp"
#include "jobs/cutstock/stock.hpp"
#include "jobs/job.hpp"

namespace coppice::cutstock {

struct Item {
  std::string name;
  double size = 0;
  Whole quantity = 0;
  int line = 0;
};

/// The input as it was written.
struct Question {
  std::vector<Item> items;  ///< with distinct names, and none of quantity 0
  double capacity = 0;
  double kerf = 0;

  /// With a kerf. That of a bar's last piece may stick out, so the bar gets one too.
  [[nodiscard]] Rational with_kerf(double length) const {
    return Rational::decimal(length) + Rational::decimal(kerf);
  }
  /// The greatest length of which the sizes with their kerfs are whole multiples.
  [[nodiscard]] Rational unit() const;
  [[nodiscard]] Whole in_units(double length, const Rational& unit) const {
    return static_cast<Whole>(static_cast<double>((with_kerf(length) / unit).floor()));
  }
  /// Null if all fit.
  [[nodiscard]] const Item* oversized() const;
};

/// The stock of a question whose items all fit.
struct Translation {
  Translation() = default;
  explicit Translation(const Question& question);

  Stock stock;
  std::vector<std::vector<int>> items;  ///< of each kind
};

inline constexpr Whole most_pieces = 1'000'000'000'000;

/// What is wrong with a row of the input.
std::optional<std::string> fault_in_item(double size, double quantity);
/// For rows without names: those of one size become one item, which is named after it.
std::vector<Item> named_by_size(std::span<const Item> rows);
/// BPPLIB's two forms and OR-Library's. None if the text is neither.
std::optional<Question> read_published(const io::Text& text, const JobRequest& request);
Question read_question(const JobRequest& request);

}  // namespace coppice::cutstock
