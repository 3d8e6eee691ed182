// BPPLIB: the number of rows, the capacity, and then rows of a size, or of a size and a quantity.
// OR-Library: the number of problems, and for each a name, the capacity, the number of items, the best known
// number of bins, and the sizes.

#include <map>

#include "io/text/numbers.hpp"
#include "io/text/words.hpp"
#include "jobs/cutstock/question.hpp"
#include "jobs/optimum/settings.hpp"

namespace coppice::cutstock {
namespace {

const std::vector<std::string> formats{"bpp", "csp", "orlib", "csv"};

std::string guess_format(const io::Text& text) {
  io::Numbers numbers(text);
  if (!numbers.has_more() || numbers.line().words().size() > 2 ||
      !std::ranges::all_of(numbers.peek(), io::is_digit))
    return "csv";
  numbers.number("a number of items");
  if (numbers.has_more() && !io::parse_number(numbers.peek()))
    return numbers.line().words().size() == 1 && !io::is_digit(numbers.peek().front()) ? "orlib" : "csv";
  numbers.word("the capacity");
  return numbers.has_more() && numbers.line().words().size() == 2 ? "csp" : "bpp";
}

double read_capacity(io::Numbers& numbers) {
  const double capacity = numbers.moderate("the capacity");
  if (capacity <= 0) numbers.fail("the capacity must be above 0");
  return capacity;
}

/// Items have no names here, so those of one size become one, which is named after it.
std::vector<Item> read_rows(io::Numbers& numbers, int rows, bool has_quantities) {
  std::map<double, Item, std::greater<>> by_size;
  for (int row = 0; row < rows; ++row) {
    const double size = numbers.moderate("a size");
    const double quantity = has_quantities ? numbers.moderate("a quantity") : 1;
    if (const std::optional<std::string> fault = fault_in_item(size, quantity)) numbers.fail(*fault);
    Item& item = by_size[size];
    if (item.name.empty()) item = {io::format_number(size), size, 0, numbers.line().number()};
    item.quantity = std::min(item.quantity + static_cast<Whole>(quantity), most_pieces + 1);
  }
  std::vector<Item> items;
  items.reserve(by_size.size());
  for (auto& [size, item] : by_size) items.push_back(std::move(item));
  return items;
}

}  // namespace

std::optional<Question> read_published(const io::Text& text, const JobRequest& request) {
  const std::string format = request.options.flag("format")
                                 ? formats[choice_of(request.options, "format", formats)]
                                 : guess_format(text);
  if (format == "csv") return {};
  io::Numbers numbers(text);
  Question question;
  if (format == "orlib") {
    check_problem(request, numbers.count("the number of problems"));
    for (std::uint64_t left = request.options.count("problem").value_or(1); left > 0; --left) {
      numbers.word("the name of a problem");
      question.capacity = read_capacity(numbers);
      const int rows = numbers.count("the number of items");
      numbers.number("the best known number of bins");
      question.items = read_rows(numbers, rows, false);
    }
    return question;
  }
  check_problem(request, 1);
  const int rows = numbers.count("the number of items");
  question.capacity = read_capacity(numbers);
  question.items = read_rows(numbers, rows, format == "csp");
  numbers.expect_end();
  return question;
}

}  // namespace coppice::cutstock
