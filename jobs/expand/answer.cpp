#include "jobs/expand/answer.hpp"

#include <map>
#include <set>

#include "io/text/words.hpp"
#include "jobs/expand/router.hpp"

namespace coppice::expand {
namespace {

/// A table that begins with the links' numbers and ends, for the links at these places in the file.
io::Table table_of_links(const Question& question, std::span<const int> places) {
  std::vector<double> numbers;
  std::vector<int> tails;
  std::vector<int> heads;
  std::vector<double> capacities;
  for (const int place : places) {
    const Link& link = question.instance.links[question.in_file_order[place]];
    numbers.push_back(place + 1);
    tails.push_back(link.from);
    heads.push_back(link.to);
    capacities.push_back(link.capacity);
  }
  return {{{"link", numbers},
           question.nodes.column("from", tails),
           question.nodes.column("to", heads),
           {"capacity", capacities}}};
}

io::Table table_of_flows(const Question& question, std::span<const Route> routes) {
  const Instance& instance = question.instance;
  std::vector<int> place_of(instance.links.size());
  for (int place = 0; const int link : question.in_file_order) place_of[link] = place++;
  std::map<std::array<int, 4>, double> sums;  // by demand, place of the link, tail and head
  for (const Route& route : routes) {
    int tail = instance.demands[route.demand].from;
    for (const int link : route.links) {
      const int head = instance.links[link].from + instance.links[link].to - tail;
      sums[{route.demand, place_of[link], std::exchange(tail, head), head}] += route.amount;
    }
  }
  std::vector<int> origins;
  std::vector<int> destinations;
  std::vector<double> numbers;
  std::vector<int> tails;
  std::vector<int> heads;
  std::vector<double> flows;
  for (const auto& [key, flow] : sums) {
    const auto [demand, place, tail, head] = key;
    origins.push_back(instance.demands[demand].from);
    destinations.push_back(instance.demands[demand].to);
    numbers.push_back(place + 1);
    tails.push_back(tail);
    heads.push_back(head);
    flows.push_back(tidied(flow));
  }
  const Labels& nodes = question.nodes;
  return {{nodes.column("origin", origins),
           nodes.column("destination", destinations),
           {"link", numbers},
           nodes.column("from", tails),
           nodes.column("to", heads),
           {"flow", flows}}};
}

std::string why_infeasible(const Question& question) {
  const Instance& instance = question.instance;
  const std::vector<double> lengths(instance.links.size(), 1);
  const std::vector<std::string>& names = question.nodes.names();
  Router router(instance);
  for (int origin = -1; const Demand& demand : instance.demands) {
    if (std::exchange(origin, demand.from) != demand.from) router.spread(origin, lengths);
    if (router.distance(demand.to) < infinity) continue;
    return "no path leads from " + io::quote(names[demand.from]) + " to " + io::quote(names[demand.to]) +
           (instance.is_undirected ? "" : "; links are one-way without --undirected");
  }
  return "each demand has a path, but the budget or the capacities are too small";
}

}  // namespace

void describe_design(const Question& question, const Best& best, io::Result& result) {
  const Instance& instance = question.instance;
  result.set("budget", question.budget);
  for (const char* key : {"spent", "built", "loads", "flows"}) result.set(key, {});
  if (result.status() == "infeasible") result.set("note", why_infeasible(question));
  if (best.cost == infinity) return;
  const std::vector<Route> routes = unpack(best.choice);
  const std::vector<double> flows = instance.loads(routes);
  std::vector<int> in_service;
  std::vector<int> built;
  std::vector<double> prices;
  std::vector<double> loads;
  std::vector<bool> is_new;
  for (int place = 0; place < count_of(flows); ++place) {
    const int link = question.in_file_order[place];
    if (link < instance.candidates && flows[link] == 0) continue;
    in_service.push_back(place);
    loads.push_back(tidied(flows[link]));
    is_new.push_back(link < instance.candidates);
    if (!is_new.back()) continue;
    built.push_back(place);
    prices.push_back(instance.links[link].price);
  }
  result.set("spent", tidied(instance.price_of(instance.design_of(routes))));
  io::Table table = table_of_links(question, built);
  table.columns.push_back({"price", prices});
  result.set("built", table);
  table = table_of_links(question, in_service);
  table.columns.push_back({"flow", loads});
  table.columns.push_back({"new", is_new});
  result.set("loads", table);
  result.set("flows", table_of_flows(question, routes));
}

std::vector<io::Figure> draw(const Question& question, const io::Result& result) {
  const auto* loads = result.find<io::Table>("loads");
  if (loads == nullptr) return {};
  const std::vector<int> tails = question.nodes.items(result, "loads", "from");
  const std::vector<int> heads = question.nodes.items(result, "loads", "to");
  // Links between the same two nodes would hide each other, so they are drawn as one.
  std::map<std::pair<int, int>, std::pair<double, double>> sums;
  std::set<int> marked;
  for (std::size_t row = 0; row < tails.size(); ++row) {
    auto& [price, flow] = sums[std::minmax(tails[row], heads[row])];
    flow += loads->at<double>("flow", row);
    if (!loads->at<bool>("new", row)) continue;
    const auto place = static_cast<std::size_t>(loads->at<double>("link", row)) - 1;
    price += question.instance.links[question.in_file_order.at(place)].price;
    marked.insert({tails[row], heads[row]});
  }
  io::GraphDrawing design;
  design.nodes = question.nodes.names();
  design.marked.assign(marked.begin(), marked.end());
  for (const auto& [ends, sum] : sums) design.ends.insert(design.ends.end(), {ends.first, ends.second});
  io::GraphDrawing traffic = design;
  for (const auto& [ends, sum] : sums) {
    design.values.push_back(sum.first);
    traffic.values.push_back(sum.second);
  }
  design.title = result.status() == "optimal" ? "The links to build" : "The best links so far";
  design.value_label = "spent";
  design.caption = "The squares are the ends of new links.";
  traffic.title = "The flow";
  traffic.value_label = "flow";
  traffic.caption = "All flow between two neighbours, in both directions.";
  return {design, traffic};
}

}  // namespace coppice::expand
