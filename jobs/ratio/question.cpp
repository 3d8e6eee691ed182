#include "jobs/ratio/question.hpp"

#include <cmath>

#include "io/text/words.hpp"
#include "jobs/optimum/settings.hpp"

namespace coppice::ratio {
namespace {

mip::Expression read_denominator(const LinearModel& model, const std::string& numerator,
                                 const JobRequest& request) {
  if (const std::optional<std::string> name = request.options.text("denominator"))
    return mip::expression_named(model, *name, request.input.name);
  std::vector<int> rows = mip::free_rows(model);
  std::erase_if(rows, [&](int row) { return model.row_names[row] == numerator; });
  if (rows.empty())
    throw io::InputError(request.input.name,
                         "has no denominator; add an N row, or name a row or column with --denominator");
  if (rows.size() > 1)
    request.tell("the denominator is " + io::quote(model.row_names[rows.front()]) +
                 "; --denominator chooses another row");
  return mip::row_of(model, rows.front());
}

/// So that every quotient fits in a double.
void refuse_tiny_numbers(const mip::Expression& denominator, const std::string& file) {
  const auto refuse_if_tiny = [&](double number) {
    if (number != 0 && std::abs(number) < 1 / huge_number)
      throw io::InputError(file, "the denominator " + io::quote(denominator.name) + " holds " +
                                     io::format_number(number) + ", which is below 1e-20; rescale the row");
  };
  refuse_if_tiny(denominator.constant);
  for (const Term& term : denominator.terms) refuse_if_tiny(term.value);
}

Rational least_allowed(const Quotient& quotient, double wanted, const std::string& file) {
  const Rational unit = quotient.bottom_unit();
  if (quotient.has_coarse_bottom()) return (Rational::decimal(wanted) / unit).ceil() * unit;
  const double least = std::pow(10, std::ceil(std::log10(static_cast<double>(unit))) - 5);
  if (wanted < least)
    throw io::InputError(file, "a denominator of " + io::format_number(wanted) +
                                   " cannot be told from zero; give --min-denominator " +
                                   io::format_number(least) + " or more");
  return Rational::decimal(wanted);
}

}  // namespace

bool wants_tree(const Options& options) {
  return choice_of(options, "method", {"dinkelbach", "charnes-cooper"}) == 1;
}

void check_options(const Options& options) {
  mip::check_model_options(options);
  wants_tree(options);
  choice_of(options, "sense", {"min", "max"});
  const double least = options.number("min-denominator").value_or(1);
  if (least <= 0 || least >= huge_number)
    throw io::InputError("--min-denominator must be above 0 and below 1e20");
}

Question read_question(const JobRequest& request) {
  const Options& options = request.options;
  const std::string& file = request.input.name;
  Question question;
  question.model = mip::load_model(request);
  const LinearModel& model = question.model;
  const std::optional<std::string> name = options.text("numerator");
  question.numerator = name ? mip::expression_named(model, *name, file) : mip::objective_of(model);
  question.denominator = read_denominator(model, name.value_or(""), request);
  refuse_tiny_numbers(question.denominator, file);
  question.sign = options.text("sense").value_or(model.maximize ? "max" : "min") == "max" ? -1 : 1;
  question.quotient = Quotient(model, question.numerator, question.denominator);
  if (question.sign < 0) question.quotient.top.negate();
  if (const std::optional<double> least = options.number("min-denominator"))
    question.min_denominator = least_allowed(question.quotient, *least, file);
  return question;
}

}  // namespace coppice::ratio
