#include "jobs/cutstock/question.hpp"

#include <cmath>
#include <map>

#include "io/sheet/sheet.hpp"
#include "io/text/words.hpp"
#include "jobs/optimum/settings.hpp"

namespace coppice::cutstock {
namespace {

constexpr std::size_t most_items = 100'000;
constexpr Whole most_units = 1'000'000'000'000'000;

const io::Keys size_keys{"size", "length", "width", "weight"};
const io::Keys quantity_keys{"quantity", "quantities", "qty", "demand", "count", "pieces", "pcs", "amount"};
const io::Keys capacity_keys{"capacity", "stocklength", "stocksize", "barlength"};

/// Of columns that would give another plan if they meant what they may.
void warn_of_doubts(const io::Sheet& sheet, const JobRequest& request) {
  const auto warn = [&](int column, const char* doubt) {
    request.warn(request.input.name + ": the column " + io::quote(sheet.header()[column]) + doubt);
  };
  const int numbers = io::find_heading(sheet.header(), {"number", "no", "nr"});
  if (numbers >= 0 && sheet.column(quantity_keys) < 0)
    warn(numbers, " is not read as quantities, so each row is one piece; otherwise call it 'quantity'");
  const int materials = sheet.column({"material"});
  for (int row = 1; materials >= 0 && row < sheet.rows(); ++row) {
    if (sheet.cell(row, materials) != sheet.cell(0, materials))
      return warn(materials, " is not used, so a bar may mix them; give each its own file");
  }
}

Question from_sheet(const io::Sheet& sheet, const JobRequest& request) {
  const int sizes = sheet.column(size_keys);
  const int quantities = sheet.column(quantity_keys);
  const int capacities = sheet.column(capacity_keys);
  warn_of_doubts(sheet, request);
  const std::vector<std::string> names = sheet.names();
  sheet.warn_of_unused(request.warn);
  Question question;
  for (int row = 0; row < sheet.rows(); ++row) {
    const double size = sheet.needed_number(row, sizes);
    const double quantity = quantities < 0 ? 1 : sheet.needed_number(row, quantities);
    if (const std::optional<std::string> fault = fault_in_item(size, quantity)) sheet.fail(row, *fault);
    question.items.push_back({names[row], size, static_cast<Whole>(quantity), sheet.line(row)});
    if (const std::optional<double> capacity = sheet.number(row, capacities)) {
      if (*capacity <= 0) sheet.fail(row, "the capacity must be above 0");
      if (question.capacity > 0 && *capacity != question.capacity)
        sheet.fail(row, "this is a second capacity, but all bars must have the same");
      question.capacity = *capacity;
    }
  }
  if (std::ranges::none_of(sheet.header(), io::heads_names) && names == io::numbered(sheet.rows()))
    question.items = named_by_size(question.items);
  return question;
}

Question read_items(const JobRequest& request) {
  const io::Text text = request.text();
  if (std::optional<Question> question = read_published(text, request)) return std::move(*question);
  const std::optional<io::Sheet> sheet = io::Sheet::read(
      text, [](const std::vector<std::string>& headings) { return io::has_headings(headings, {size_keys}); });
  if (!sheet)
    throw io::InputError(
        text.name, 1,
        "this is no BPPLIB or OR-Library file, and no table with the columns name,size,quantity");
  check_problem(request, 1);
  return from_sheet(*sheet, request);
}

}  // namespace

Rational Question::unit() const {
  Rational unit;
  for (const Item& item : items) unit = common_measure(unit, with_kerf(item.size));
  return unit;
}

const Item* Question::oversized() const {
  const auto found = std::ranges::find_if(items, [&](const Item& item) { return item.size > capacity; });
  return found == items.end() ? nullptr : &*found;
}

Translation::Translation(const Question& question) {
  std::map<double, std::vector<int>, std::greater<>> by_size;
  for (int item = 0; item < count_of(question.items); ++item)
    by_size[question.items[item].size].push_back(item);
  const Rational unit = question.unit();
  stock.capacity = question.in_units(question.capacity, unit);
  for (const auto& [size, alike] : by_size) {
    stock.sizes.push_back(question.in_units(size, unit));
    Whole& demand = stock.demands.emplace_back();
    for (const int item : alike) demand += question.items[item].quantity;
    items.push_back(alike);
  }
}

std::optional<std::string> fault_in_item(double size, double quantity) {
  if (size <= 0) return "a size must be above 0, but this is " + io::format_number(size);
  if (quantity < 0 || quantity > most_pieces || quantity != std::floor(quantity))
    return "a quantity must be a whole number from 0 to 1e12, but this is " + io::format_number(quantity);
  return {};
}

std::vector<Item> named_by_size(std::span<const Item> rows) {
  std::map<double, Item, std::greater<>> by_size;
  for (const Item& row : rows) {
    Item& item = by_size[row.size];
    if (item.quantity == 0) item = {io::format_number(row.size), row.size, 0, row.line};
    item.quantity = std::min(item.quantity + row.quantity, most_pieces + 1);
  }
  std::vector<Item> items;
  items.reserve(by_size.size());
  for (auto& [size, item] : by_size) items.push_back(std::move(item));
  return items;
}

Question read_question(const JobRequest& request) {
  const std::string& file = request.input.name;
  Question question = read_items(request);
  question.capacity = request.options.number("capacity").value_or(question.capacity);
  question.kerf = request.options.number("kerf").value_or(0);
  if (question.capacity == 0)
    throw io::InputError(file,
                         "does not say how long a bar is: give --capacity, or add a column \"capacity\"");
  std::erase_if(question.items, [](const Item& item) { return item.quantity == 0; });
  if (question.items.empty()) throw io::InputError(file, "has nothing to cut: all quantities are 0");
  if (question.items.size() > most_items)
    throw io::InputError(file, question.items[most_items].line,
                         "there may be at most 100000 different items");
  Whole pieces = 0;
  for (const Item& item : question.items) {
    pieces += item.quantity;
    if (pieces > most_pieces)
      throw io::InputError(file, item.line, "the quantities may add up to at most 1e12");
  }
  if (question.with_kerf(question.capacity) > question.unit() * most_units)
    throw io::InputError(file,
                         "its sizes are too fine: with their decimals, the capacity has more than 15 digits; "
                         "round them");
  return question;
}

}  // namespace coppice::cutstock
