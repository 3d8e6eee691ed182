#include "jobs/optimum/labels.hpp"

#include <unordered_map>

#include "io/text/words.hpp"

namespace coppice {

Labels::Labels(std::vector<std::string> names)
    : names_(std::move(names)), are_numbers_(std::ranges::all_of(names_, [](const std::string& name) {
        return name.size() < 16 && std::ranges::all_of(name, io::is_digit) && (name == "0" || name[0] != '0');
      })) {}

io::Table::Column Labels::column(const std::string& heading, std::span<const int> items) const {
  std::vector<std::string> texts;
  std::vector<double> numbers;
  for (const int item : items)
    are_numbers_ ? numbers.push_back(std::stod(names_[item])) : texts.push_back(names_[item]);
  return are_numbers_ ? io::Table::Column{heading, std::move(numbers)}
                      : io::Table::Column{heading, std::move(texts)};
}

std::vector<int> Labels::items(const io::Result& result, const std::string& key,
                               const std::string& heading) const {
  const auto* table = result.find<io::Table>(key);
  std::unordered_map<std::string, int> places;
  for (int item = 0; item < size(); ++item) places[names_[item]] = item;
  std::vector<int> found;
  for (std::size_t row = 0; table != nullptr && row < table->rows(); ++row) {
    const std::string name = are_numbers_ ? io::format_number(table->at<double>(heading, row))
                                          : table->at<std::string>(heading, row);
    const auto place = places.find(name);
    if (place == places.end())
      throw std::runtime_error("the input has no " + heading + " " + io::quote(name));
    found.push_back(place->second);
  }
  return found;
}

io::Table table_or_none(const io::Result& result, const std::string& key) {
  const auto* table = result.find<io::Table>(key);
  return table != nullptr ? *table : io::Table();
}

}  // namespace coppice
