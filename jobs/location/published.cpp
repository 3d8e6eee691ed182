// The formats of the public collections, which are told apart by their first line.

#include <map>
#include <queue>

#include "io/sheet/sheet.hpp"
#include "io/text/numbers.hpp"
#include "io/text/words.hpp"
#include "jobs/location/question.hpp"

namespace coppice::location {
namespace {

Question empty_question(const io::Numbers& numbers, int sites, int customers) {
  if (static_cast<double>(sites) * customers > most_pairs) numbers.fail(too_many_pairs);
  Question question{{}, Labels(io::numbered(sites)), Labels(io::numbered(customers))};
  question.instance.sites = sites;
  question.instance.customers = customers;
  question.instance.opening.resize(sites);
  question.instance.matrix.resize(static_cast<std::size_t>(sites) * customers, infinity);
  return question;
}

Question read_sizes(io::Numbers& numbers) {
  const int sites = numbers.count("the number of sites");
  const int customers = numbers.count("the number of customers");
  numbers.expect_room(static_cast<double>(sites) * customers);
  return empty_question(numbers, sites, customers);
}

Question read_warehouses(io::Numbers& numbers, const io::Warn& tell) {
  Question question = read_sizes(numbers);
  Instance& instance = question.instance;
  double least_capacity = infinity;
  for (double& opening : instance.opening) {
    const std::string_view word = numbers.word("a capacity");
    const std::optional<double> capacity = io::parse_number(word);
    if (!capacity && !io::same_word(word, "capacity"))
      numbers.fail("expected a capacity, but found " + io::quote(word));
    if (capacity > 0) least_capacity = std::min(least_capacity, capacity.value_or(0));
    opening = numbers.moderate("an opening cost");
  }
  double demand = 0;
  for (std::size_t customer = 0; std::cmp_less(customer, instance.customers); ++customer) {
    demand += numbers.number("a demand");
    for (std::size_t site = 0; site < instance.opening.size(); ++site)
      instance.matrix[site * instance.customers + customer] = numbers.moderate("a cost of service");
  }
  if (least_capacity < demand)
    tell("the file's capacities are ignored: a site may serve any number of customers");
  return question;
}

Question read_simple(io::Numbers& numbers) {
  if (io::key_of(numbers.peek()).starts_with("file")) numbers.skip_line();
  Question question = read_sizes(numbers);
  numbers.whole("the 0 that ends the header", 0, 0);
  auto cell = question.instance.matrix.begin();
  for (int site = 0; site < question.instance.sites; ++site) {
    numbers.whole("the number of the next site", site + 1, site + 1);
    question.instance.opening[site] = numbers.moderate("an opening cost");
    cell = std::generate_n(cell, question.instance.customers,
                           [&] { return numbers.moderate("a cost of service"); });
  }
  return question;
}

/// Dijkstra's method. The rows before the source's are complete, so a path that reaches such a node ends by
/// its row.
void fill_shortest_paths(const std::vector<std::vector<std::pair<int, double>>>& arcs, int source,
                         std::span<double> matrix) {
  const auto row_of = [&](int node) { return matrix.subspan(node * arcs.size(), arcs.size()); };
  const std::span<double> distances = row_of(source);
  std::priority_queue<std::pair<double, int>, std::vector<std::pair<double, int>>, std::greater<>> queue;
  queue.emplace(distances[source] = 0, source);
  while (!queue.empty()) {
    const auto [distance, node] = queue.top();
    queue.pop();
    if (distance > distances[node]) continue;
    if (node < source) {
      std::ranges::transform(
          distances, row_of(node), distances.begin(),
          [from = distance](double known, double rest) { return std::min(known, from + rest); });
      continue;
    }
    for (const auto& [next, length] : arcs[node]) {
      if (distance + length < distances[next]) queue.emplace(distances[next] = distance + length, next);
    }
  }
}

/// Of an edge that is listed twice the last length counts, as in the published optima.
Question read_medians(io::Numbers& numbers) {
  const int size = numbers.count("the number of nodes");
  const int edges = numbers.whole("the number of edges", 0, 1'000'000'000);
  const int medians = numbers.whole("the number of medians", 1, size);
  Question question = empty_question(numbers, size, size);
  question.medians = medians;
  std::map<std::pair<int, int>, double> lengths;
  for (int edge = 0; edge < edges; ++edge) {
    const int from = numbers.whole("a node", 1, size) - 1;
    const int to = numbers.whole("a node", 1, size) - 1;
    const double length = numbers.moderate("a length");
    if (length < 0) numbers.fail("a length cannot be negative");
    lengths[{from, to}] = lengths[{to, from}] = length;
  }
  std::vector<std::vector<std::pair<int, double>>> arcs(size);
  for (const auto& [ends, length] : lengths) arcs[ends.first].emplace_back(ends.second, length);
  for (int source = 0; source < size; ++source) fill_shortest_paths(arcs, source, question.instance.matrix);
  return question;
}

std::optional<std::string> format_of(const io::Text& text) {
  io::Lines lines(text);
  if (!lines.next()) return {};
  if (io::same_word(lines.line().substr(lines.line().find_first_not_of(" \t"), 5), "FILE:")) return "simple";
  const std::vector<std::string_view>& words = lines.words();
  const auto is_count = [](std::string_view word) { return std::ranges::all_of(word, io::is_digit); };
  if (words.size() < 2 || words.size() > 3 || !std::ranges::all_of(words, is_count) || words[0] == "0")
    return {};
  return words.size() == 2 ? "orlib" : (words[2] == "0" ? "simple" : "pmed");
}

}  // namespace

std::optional<Question> read_published(const io::Text& text, const std::optional<std::string>& format,
                                       const io::Warn& tell) {
  const std::optional<std::string> chosen = format ? format : format_of(text);
  if (!chosen || chosen == "csv") return {};
  io::Numbers numbers(text);
  if (!numbers.has_more()) numbers.fail("the file is empty");
  if (chosen != "orlib" && chosen != "simple" && chosen != "pmed")
    throw io::InputError("--format is orlib, simple, pmed or csv, not " + io::quote(*chosen));
  Question question = chosen == "orlib" ? read_warehouses(numbers, tell)
                                        : (chosen == "simple" ? read_simple(numbers) : read_medians(numbers));
  numbers.expect_end();
  return question;
}

}  // namespace coppice::location
