#include "jobs/expand/question.hpp"

#include <map>
#include <unordered_map>

#include "io/sheet/sheet.hpp"
#include "io/text/words.hpp"
#include "jobs/optimum/settings.hpp"

namespace coppice::expand {
namespace {

const io::Keys from_keys{"from", "source", "origin", "tail"};
const io::Keys to_keys{"to", "target", "destination", "head"};
const io::Keys cost_keys{"cost", "unitcost", "flowcost", "length", "distance", "time"};
const io::Keys capacity_keys{"capacity", "cap"};
const io::Keys price_keys{"price", "buildcost", "fixedcost", "investment"};
const io::Keys amount_keys{"demand", "amount", "volume", "trip"};

/// Of a cost, a capacity, a price or a demand. With the limit of 1e15, no product or quotient overflows.
constexpr double least_number = 1e-15;
constexpr double most_total_cost = 1e18;

using Ends = std::pair<int, int>;

/// None for an empty cell or a dash, and for a capacity that is spelled as infinite.
std::optional<double> quantity_in(const io::Sheet& sheet, int row, int column, const std::string& what) {
  if (column < 0) return {};
  const std::string_view cell = sheet.cell(row, column);
  if (io::is_one_of(cell, {"", "-"})) return {};
  if (what == "capacity" && io::is_one_of(cell, {"inf", "infinity", "unlimited", "\xe2\x88\x9e"})) return {};
  const double value = sheet.needed_number(row, column);
  if (value < 0) sheet.fail(row, "a " + what + " cannot be negative");
  if (value > 0 && value < least_number)
    sheet.fail(row, "this " + what + " is too small; the limit is 1e-15");
  return value + 0.0;
}

class Reader {
 public:
  explicit Reader(const JobRequest& request) : request_(request) {
    instance_.is_undirected = request.options.flag("undirected");
  }

  void read_network() {
    const io::Sheet sheet = open(request_.text(), cost_keys, "cost");
    const int from = sheet.column(from_keys);
    const int to = sheet.column(to_keys);
    const int costs = sheet.column(cost_keys);
    const int capacities = sheet.column(capacity_keys);
    const int prices = sheet.column(price_keys);
    const int amounts = sheet.column(amount_keys);
    for (int row = 0; row < sheet.rows(); ++row) {
      const Ends ends = ends_in(sheet, row, from, to);
      const std::optional<double> cost = quantity_in(sheet, row, costs, "cost");
      const std::optional<double> capacity = quantity_in(sheet, row, capacities, "capacity");
      const std::optional<double> price = quantity_in(sheet, row, prices, "price");
      const std::optional<double> amount = quantity_in(sheet, row, amounts, "demand");
      const bool has_link = cost.value_or(0) + capacity.value_or(0) + price.value_or(0) > 0;
      if (amount > 0 && has_link)
        sheet.fail(row, "this row has a demand, but also a cost, capacity or price; give each its own row");
      if (amount > 0 || (amount && !cost && !has_link)) {
        add_demand(ends, amount.value_or(0));
      } else {
        rows_.push_back({row, ends, cost, capacity.value_or(infinity), price});
      }
    }
    add_links(sheet);
    sheet.warn_of_unused(request_.warn);
  }

  void read_demands(const io::InputFile& file) {
    const io::Sheet sheet = open(request_.text_of(file), amount_keys, "demand");
    const int from = sheet.column(from_keys);
    const int to = sheet.column(to_keys);
    const int amounts = sheet.column(amount_keys);
    for (int row = 0; row < sheet.rows(); ++row) {
      const Ends ends = ends_in(sheet, row, from, to);
      add_demand(ends, quantity_in(sheet, row, amounts, "demand").value_or(0));
    }
    sheet.warn_of_unused(request_.warn);
  }

  Question finish() {
    const std::string& file = request_.input.name;
    if (demands_.empty())
      throw io::InputError(file, "nothing is to be sent; add rows with a demand, or give --demands FILE");
    const std::optional<double> budget = request_.options.number("budget");
    if (!budget && instance_.candidates > 0)
      throw io::InputError(file, "some links have a price, so say what may be spent with --budget");
    if (budget > 0 && instance_.candidates == 0)
      request_.warn(file +
                    ": no link has a price, so all count as existing; candidates need a column 'price'");
    for (const auto& [key, demand] : demands_) instance_.demands.push_back(demand);
    std::ranges::sort(instance_.demands, {},
                      [](const Demand& demand) { return Ends(demand.from, demand.to); });
    instance_.nodes = count_of(names_);
    instance_.budget = budget.value_or(0);
    instance_.prepare();
    if (instance_.resolution.ceiling() > most_total_cost)
      throw io::InputError(file, "the demands times the costs may pass 1e18; use larger units");
    return {std::move(instance_), Labels(std::move(names_)), std::move(in_file_order_), budget.value_or(0)};
  }

 private:
  struct LinkRow {
    int row = 0;
    Ends ends;
    std::optional<double> cost;
    double capacity = 0;
    std::optional<double> price;
  };

  static io::Sheet open(const io::Text& text, io::Keys third, const std::string& heading) {
    std::optional<io::Sheet> sheet = io::Sheet::read(text, [&](const std::vector<std::string>& header) {
      return io::has_headings(header, {from_keys, to_keys, third});
    });
    if (!sheet)
      throw io::InputError(text.name, 1, "expected a header with the columns from, to and " + heading);
    return std::move(*sheet);
  }

  Ends ends_in(const io::Sheet& sheet, int row, int from, int to) {
    const auto node = [&](int column) {
      const std::string name(sheet.cell(row, column));
      if (name.empty()) sheet.fail(row, "the cell in column " + std::to_string(column + 1) + " needs a node");
      const auto [place, is_new] = nodes_.try_emplace(name, count_of(names_));
      if (is_new) names_.push_back(name);
      return place->second;
    };
    return {node(from), node(to)};
  }

  [[nodiscard]] Ends key_of(Ends ends) const {
    return instance_.is_undirected && ends.first > ends.second ? Ends(ends.second, ends.first) : ends;
  }

  void add_demand(Ends ends, double amount) {
    if (amount == 0 || ends.first == ends.second) return;
    demands_.try_emplace(key_of(ends), Demand{ends.first, ends.second, 0}).first->second.amount += amount;
  }

  void add_links(const io::Sheet& sheet) {
    std::map<Ends, double> existing;
    for (const LinkRow& link : rows_) {
      if (!link.price && link.cost) existing.try_emplace(key_of(link.ends), *link.cost);
      instance_.candidates += link.price ? 1 : 0;
    }
    instance_.links.resize(rows_.size());
    int next_candidate = 0;
    int next_existing = instance_.candidates;
    for (const auto& [row, ends, cost, capacity, price] : rows_) {
      const auto beside = existing.find(key_of(ends));
      if (!cost && !price) sheet.fail(row, "this row needs a cost if it is a link, or else a demand");
      if (!cost && beside == existing.end())
        sheet.fail(row, "this candidate needs a cost, since no link exists between its ends");
      in_file_order_.push_back(price ? next_candidate++ : next_existing++);
      instance_.links[in_file_order_.back()] = {ends.first, ends.second, cost ? *cost : beside->second,
                                                capacity, price.value_or(0)};
    }
  }

  const JobRequest& request_;
  Instance instance_;
  std::vector<std::string> names_;
  std::unordered_map<std::string, int> nodes_;
  std::vector<LinkRow> rows_;
  std::vector<int> in_file_order_;
  std::map<Ends, Demand> demands_;
};

}  // namespace

Question read_question(const JobRequest& request) {
  check_problem(request, 1);
  Reader reader(request);
  reader.read_network();
  if (request.attachments.contains("demands")) reader.read_demands(request.attachments.at("demands"));
  return reader.finish();
}

}  // namespace coppice::expand
