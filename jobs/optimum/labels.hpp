#pragma once

#include <span>
#include <string>
#include <vector>

#include "io/result/result.hpp"

namespace coppice {

/// What an input calls its cities, sites or jobs. A result gives them as numbers if all are plain whole ones,
/// and otherwise as text.
class Labels {
 public:
  Labels() = default;
  explicit Labels(std::vector<std::string> names);

  [[nodiscard]] int size() const { return static_cast<int>(names_.size()); }
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }

  [[nodiscard]] io::Table::Column column(const std::string& heading, std::span<const int> items) const;
  /// The items that a column of one of a result's tables names; none if there is no such table. Throws
  /// std::runtime_error for a name that the input does not have.
  [[nodiscard]] std::vector<int> items(const io::Result& result, const std::string& key,
                                       const std::string& heading) const;

 private:
  std::vector<std::string> names_;
  bool are_numbers_ = true;
};

/// For JobKind::main_table.
io::Table table_or_none(const io::Result& result, const std::string& key);

}  // namespace coppice
