#pragma once

#include <span>
#include <string>
#include <vector>

#include "jobs/job.hpp"

namespace coppice::allocate {

/// A number of units.
using Count = std::int64_t;

inline constexpr Count most_units = 1'000'000'000'000'000;
/// Two costs in a table count as equal if they differ by this share, as after a spreadsheet's 15 digits.
inline constexpr double table_noise = 4e-15;

enum class Family : std::uint8_t {
  quadratic,    ///< factor x^2
  exponential,  ///< factor ratio^x
  reciprocal,   ///< factor / x
  table,
};

/// With x units it costs its family's term + linear x + constant. A table has only the first of these.
struct Item {
  Family family = Family::quadratic;
  double factor = 0;
  double ratio = 0;
  double linear = 0;
  double constant = 0;
  Count lower = 0;
  Count upper = most_units + 1;  ///< beyond any budget
  Count origin = 0;              ///< of a table: the cost of x units is Question::tables[origin + x]
};

struct Question {
  std::vector<std::string> names;
  std::vector<Item> items;
  std::vector<double> tables;
  Count budget = 0;
  std::optional<Count> up_to;  ///< the last budget of a sweep
  /// The sums of the bounds, but no more than most_units + 1.
  Count least = 0;
  Count most = 0;

  [[nodiscard]] bool is_feasible() const { return least <= budget && budget <= most; }
  /// The costs from the item's lower bound to its upper one.
  [[nodiscard]] std::span<const double> table_of(const Item& item) const {
    return std::span(tables).subspan(item.origin + item.lower, item.upper - item.lower + 1);
  }
};

/// Throws io::InputError, as read_question() does.
void check_options(const Options& options);
Question read_question(const JobRequest& request);

}  // namespace coppice::allocate
