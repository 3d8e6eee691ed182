// BPPLIB: the number of rows, the capacity, and then rows of a size, or of a size and a quantity.
// OR-Library: the number of problems, and for each a name, the capacity, the number of items, the best known
// number of bins, and the sizes.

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

std::vector<Item> read_rows(io::Numbers& numbers, int rows, bool has_quantities) {
  std::vector<Item> items;
  for (int row = 0; row < rows; ++row) {
    const double size = numbers.moderate("a size");
    const double quantity = has_quantities ? numbers.moderate("a quantity") : 1;
    if (const std::optional<std::string> fault = fault_in_item(size, quantity)) numbers.fail(*fault);
    items.push_back({{}, size, static_cast<Whole>(quantity), numbers.line().number()});
  }
  return named_by_size(items);
}

std::optional<Question> read_as(const std::string& format, const io::Text& text, const JobRequest& request) {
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

}  // namespace

std::optional<Question> read_published(const io::Text& text, const JobRequest& request) {
  if (request.options.flag("format"))
    return read_as(formats[choice_of(request.options, "format", formats)], text, request);
  try {
    return read_as(guess_format(text), text, request);
  } catch (const io::InputError& error) {
    if (error.line() == 0 || !request.options.number("capacity")) throw;
    // Who gives a capacity may well have a file without one.
    throw io::InputError(error.what() + std::string("; a plain list needs a header, such as: size quantity"));
  }
}

}  // namespace coppice::cutstock
