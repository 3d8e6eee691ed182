#include "jobs/location/question.hpp"

#include <map>
#include <set>

#include "io/sheet/matrix.hpp"
#include "io/sheet/places.hpp"
#include "io/text/words.hpp"
#include "jobs/optimum/settings.hpp"

namespace coppice::location {
namespace {

/// A place is a site if it has an opening cost, and a customer if it has a demand. Without such a column, all
/// are.
Question from_places(const io::Places& places, const io::Warn& warn) {
  const io::Sheet& sheet = places.sheet;
  const auto either = [&](io::Keys keys, io::Keys others) {
    return sheet.column(sheet.column(keys) >= 0 ? keys : others);
  };
  const int openings = either(io::opening_keys, {"cost"});
  const int demands = either(io::demand_keys, {"weight"});
  const int roles = sheet.column({"role", "type", "kind"});
  sheet.warn_of_unused(warn);
  Instance instance;
  instance.is_geographic = places.is_geographic;
  std::vector<std::string> sites;
  std::vector<std::string> customers;
  for (int row = 0; row < sheet.rows(); ++row) {
    const std::string role = roles < 0 ? "both" : io::key_of(sheet.cell(row, roles));
    const bool is_site =
        io::is_one_of(role, {"site", "facility", "plant", "depot", "warehouse", "candidate"});
    const bool is_customer = io::is_one_of(role, {"customer", "client", "demand"});
    if (!is_site && !is_customer && role != "both")
      sheet.fail(row, "the role is site, customer or both, not " + io::quote(sheet.cell(row, roles)));
    if (is_site || (!is_customer && (openings < 0 || sheet.number(row, openings)))) {
      sites.push_back(places.names[row]);
      instance.site_points.push_back(places.points[row]);
      if (openings >= 0) instance.opening.push_back(sheet.needed_number(row, openings));
    }
    if (is_customer || (!is_site && (demands < 0 || sheet.number(row, demands)))) {
      customers.push_back(places.names[row]);
      instance.customer_points.push_back(places.points[row]);
      if (instance.demands.emplace_back(demands < 0 ? 1 : sheet.needed_number(row, demands)) < 0)
        sheet.fail(row, "a demand cannot be negative");
    }
  }
  if (sites.empty() || customers.empty())
    sheet.fail(-1, sites.empty() ? "no row is a site" : "no row is a customer");
  instance.sites = count_of(sites);
  instance.customers = count_of(customers);
  if (static_cast<double>(instance.sites) * instance.customers > most_pairs) sheet.fail(-1, too_many_pairs);
  return {std::move(instance), Labels(std::move(sites)), Labels(std::move(customers))};
}

using Line = std::map<std::string, double>;

/// Takes the row out of the table, if it has one.
std::optional<Line> take_row(io::Matrix& table, io::Keys keys) {
  const std::ptrdiff_t row = io::find_heading(table.rows, keys);
  if (row < 0) return {};
  Line line;
  for (std::size_t column = 0; column < table.columns.size(); ++column)
    line[table.columns[column]] = table.at(row, column);
  table.rows.erase(table.rows.begin() + row);
  table.values.erase(table.values.begin() + row * count_of(table.columns),
                     table.values.begin() + (row + 1) * count_of(table.columns));
  return line;
}

/// In distances among the same places, one direction may stand for both, and an empty diagonal for zeros.
void complete_distances(io::Matrix& table, const io::Warn& warn) {
  const std::set<std::string> rows(table.rows.begin(), table.rows.end());
  const auto shared =
      std::ranges::count_if(table.columns, [&](const std::string& name) { return rows.contains(name); });
  const bool is_among_places = table.is_list
                                   ? shared > 0 && io::is_one_of(table.corner, {"from", "origin", "source"})
                                   : shared == count_of(rows) && shared == count_of(table.columns);
  if (!is_among_places) return;
  io::Matrix square = io::among_places(table, warn);
  bool has_diagonal = false;
  for (std::size_t at = 0; at < square.rows.size(); ++at) {
    has_diagonal = has_diagonal || (square.at(at, at) != infinity && square.at(at, at) != 0);
    if (square.at(at, at) == infinity) square.at(at, at) = 0;
  }
  if (!has_diagonal) table = std::move(square);
}

/// Rows are sites, unless the corner says otherwise, the opening costs are a row, or the demands a column.
Question from_matrix(io::Matrix table, const io::Warn& warn) {
  const bool has_customer_rows = table.corner.starts_with("customer") || table.corner.starts_with("client") ||
                                 io::find_heading(table.rows, io::opening_keys) >= 0 ||
                                 (io::find_heading(table.columns, io::demand_keys) >= 0 &&
                                  io::find_heading(table.columns, io::opening_keys) < 0);
  const std::string corner = table.corner;
  if (!has_customer_rows) table = table.transposed();
  const std::optional<Line> openings = take_row(table, io::opening_keys);
  if (take_row(table, {"capacity", "capacities"}))
    warn("the capacities are ignored: a site may serve any number of customers");
  std::optional<Line> demands =
      take_row(table, io::demand_keys);  // beside the opening costs, where sites are customers too
  table = table.transposed();
  table.corner = corner;
  if (!demands) demands = take_row(table, io::demand_keys);
  if (table.values.empty()) throw io::InputError("the table needs at least one site and one customer");
  complete_distances(table, warn);
  if (static_cast<double>(table.values.size()) > most_pairs) throw io::InputError(too_many_pairs);

  const auto needed = [](const Line& line, const std::string& name, double least, const char* what) {
    if (!line.contains(name) || line.at(name) == infinity || line.at(name) < least)
      throw io::InputError(io::quote(name) + " needs " + what);
    return line.at(name);
  };
  Instance instance;
  instance.sites = count_of(table.rows);
  instance.customers = count_of(table.columns);
  for (int site = 0; openings && site < instance.sites; ++site)
    instance.opening.push_back(needed(*openings, table.rows[site], -infinity, "an opening cost"));
  for (int customer = 0; demands && customer < instance.customers; ++customer) {
    const double demand = needed(*demands, table.columns[customer], 0, "a demand from 0");
    for (int site = 0; site < instance.sites; ++site)
      table.at(site, customer) *= table.at(site, customer) == infinity ? 1 : demand;
  }
  instance.matrix = std::move(table.values);
  return {std::move(instance), Labels(std::move(table.rows)), Labels(std::move(table.columns))};
}

Question read_any(const JobRequest& request) {
  const io::Text text = request.text();
  if (std::optional<Question> question = read_published(text, request.options.text("format"), request.tell))
    return std::move(*question);
  if (const std::optional<io::Places> places = io::read_places(text))
    return from_places(*places, request.warn);
  if (std::optional<io::Matrix> table = io::read_matrix(text, request.warn)) {
    try {
      return from_matrix(std::move(*table), request.warn);
    } catch (const io::InputError& error) {
      throw io::InputError(text.name, error.what());
    }
  }
  throw io::InputError(
      text.name, 1,
      "this is no OR-Library or UflLib file, no matrix of costs, and no table with the columns x,y or "
      "latitude,longitude or site,customer,cost");
}

}  // namespace

Question read_question(const JobRequest& request) {
  const Options& options = request.options;
  const std::string& file = request.input.name;
  check_problem(request, 1);
  Question question = read_any(request);
  Instance& instance = question.instance;
  const std::uint64_t sites = instance.sites;
  const std::optional<double> opening = options.number("opening-cost");
  const std::optional<std::uint64_t> most = options.count("max-sites");
  if (opening || most) question.medians.reset();
  if (const std::optional<std::uint64_t> medians = options.count("medians")) {
    if (*medians > sites)
      throw io::InputError(file, "has " + std::to_string(sites) + " sites, which is too few for --medians " +
                                     std::to_string(*medians));
    question.medians = static_cast<int>(*medians);
  }
  if (instance.opening.empty() && !opening && !most && !question.medians)
    throw io::InputError(file,
                         "has no opening costs: add a column \"opening cost\", or give --opening-cost, "
                         "--max-sites or --medians");
  if (instance.opening.empty() || opening || question.medians)
    instance.opening.assign(sites, opening.value_or(0));
  instance.most_open = question.medians.value_or(static_cast<int>(std::min(most.value_or(sites), sites)));
  instance.finish();
  return question;
}

}  // namespace coppice::location
