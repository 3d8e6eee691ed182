#include "jobs/location/question.hpp"

#include "io/sheet/places.hpp"
#include "io/text/words.hpp"

namespace coppice::location {
namespace {

const io::Keys opening_keys{"openingcost", "opening", "fixedcost", "fixed", "setupcost", "opencost"};
const io::Keys demand_keys{"demand", "weight", "population", "volume"};

/// A place is a site if it has an opening cost, and a customer if it has a demand. Without such a column, all
/// are.
Question from_places(const io::Places& places) {
  const io::Sheet& sheet = places.sheet;
  const int openings = sheet.column(opening_keys) >= 0 ? sheet.column(opening_keys) : sheet.column({"cost"});
  const int demands = sheet.column(demand_keys);
  const int roles = sheet.column({"role", "type", "kind"});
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

io::Distances transposed(const io::Distances& table) {
  io::Distances turned{table.columns, table.rows, {}, table.is_list};
  for (std::size_t column = 0; column < table.columns.size(); ++column) {
    for (std::size_t row = 0; row < table.rows.size(); ++row) turned.values.push_back(table.at(row, column));
  }
  return turned;
}

/// Rows are sites, unless the opening costs are a row or the demands a column.
Question from_matrix(io::Distances table, const std::string& file) {
  if (io::find_heading(table.rows, opening_keys) >= 0 || io::find_heading(table.columns, demand_keys) >= 0)
    table = transposed(table);
  const int openings = io::find_heading(table.columns, opening_keys);
  const int demands = io::find_heading(table.rows, demand_keys);
  const auto needed = [&](int row, int column) {
    const double value = table.at(row, column);
    if (value == infinity || (row == demands && value < 0))
      throw io::InputError(file, row == demands ? io::quote(table.columns[column]) + " needs a demand from 0"
                                                : io::quote(table.rows[row]) + " needs an opening cost");
    return value;
  };
  Instance instance;
  for (int row = 0; row < count_of(table.rows); ++row) {
    for (int column = 0; row != demands && column < count_of(table.columns); ++column) {
      const double value = table.at(row, column);
      column == openings ? instance.opening.push_back(needed(row, column))
                         : instance.matrix.push_back(
                               demands < 0 || value == infinity ? value : value * needed(demands, column));
    }
  }
  if (demands >= 0) table.rows.erase(table.rows.begin() + demands);
  if (openings >= 0) table.columns.erase(table.columns.begin() + openings);
  if (instance.matrix.empty())
    throw io::InputError(file, "the table needs at least one site and one customer");
  if (static_cast<double>(instance.matrix.size()) > most_pairs) throw io::InputError(file, too_many_pairs);
  instance.sites = count_of(table.rows);
  instance.customers = count_of(table.columns);
  // In a square table of the same places, an empty diagonal says that a site serves its own place for
  // nothing.
  for (std::size_t at = 0; table.rows == table.columns && openings < 0 && at < table.rows.size(); ++at) {
    if (double& own = instance.matrix[at * (table.rows.size() + 1)]; own == infinity) own = 0;
  }
  return {std::move(instance), Labels(std::move(table.rows)), Labels(std::move(table.columns))};
}

Question read_any(const JobRequest& request) {
  const io::Text text = io::decode_text(request.input);
  if (std::optional<Question> question = read_published(text, request.options.text("format"), request.tell))
    return std::move(*question);
  if (const std::optional<io::Places> places = io::read_places(text)) return from_places(*places);
  if (std::optional<io::Distances> table = io::read_distances(text))
    return from_matrix(std::move(*table), text.name);
  throw io::InputError(
      text.name, 1,
      "this is no OR-Library or UflLib file, no matrix of costs, and no table with the columns x,y or "
      "latitude,longitude or site,customer,cost");
}

}  // namespace

Question read_question(const JobRequest& request) {
  const Options& options = request.options;
  const std::string& file = request.input.name;
  if (options.count("problem").value_or(1) != 1) throw io::InputError(file, "holds only one problem");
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
