#include "jobs/location/answer.hpp"

#include "jobs/optimum/map.hpp"

namespace coppice::location {
namespace {

int server_of(const Instance& instance, std::span<const int> open, int customer) {
  return std::ranges::min(open, {}, [&](int site) { return instance.cost(site, customer); });
}

}  // namespace

void open_all_medians(const Question& question, Best& best) {
  const Instance& instance = question.instance;
  std::vector<int>& open = best.choice;
  if (count_of(open) >= question.medians.value_or(0)) return;
  for (int site = 0; count_of(open) < question.medians; ++site) {
    if (std::ranges::count(open, site) == 0) open.push_back(site);
  }
  best.cost = 0;
  for (int customer = 0; customer < instance.customers; ++customer)
    best.cost += instance.cost(server_of(instance, open, customer), customer);
}

void describe_sites(const Question& question, std::vector<int> open, io::Result& result) {
  const Instance& instance = question.instance;
  if (open.empty()) {
    result.set("open", {});
    return result.set("assignments", {});
  }
  std::ranges::sort(open);
  std::vector<int> customers(instance.customers);
  std::vector<int> servers(instance.customers);
  std::vector<double> costs(instance.customers);
  for (int customer = 0; customer < instance.customers; ++customer) {
    customers[customer] = customer;
    servers[customer] = server_of(instance, open, customer);
    costs[customer] = instance.cost(servers[customer], customer);
  }
  double opening = 0;
  for (const int site : open) opening += instance.opening[site];
  result.set("sites", static_cast<std::int64_t>(open.size()));
  result.set("opening_cost", instance.resolution.tidy(opening));
  result.set("open", io::Table{{question.sites.column("site", open)}});
  result.set("assignments", io::Table{{question.customers.column("customer", customers),
                                       question.sites.column("site", servers),
                                       {"cost", costs}}});
}

void describe_greedy(const Question& question, const Greedy& greedy, io::Result& result) {
  const Instance& instance = question.instance;
  const bool is_feasible = greedy.cost < instance.resolution.ceiling();
  const double most = instance.most_open;
  result.set_number("greedy_objective", is_feasible ? instance.resolution.tidy(greedy.cost) : infinity);
  result.set_number("greedy_bound", instance.resolution.tidy(greedy.bound));
  result.set_number("greedy_ratio", is_feasible && greedy.worst > greedy.bound
                                        ? (greedy.cost - greedy.bound) / (greedy.worst - greedy.bound)
                                        : infinity);
  result.set_number("greedy_guarantee", std::pow(1 - 1 / most, most));
  result.set(
      "prices",
      io::Table{{{"price", std::vector(greedy.prices.begin(), greedy.prices.begin() + instance.customers)}}});
}

std::vector<io::Figure> draw(const Question& question, const io::Result& result) {
  const Instance& instance = question.instance;
  const std::vector<int> open = question.sites.items(result, "open", "site");
  if (open.empty() || instance.site_points.empty()) return {};
  io::GraphDrawing drawing;
  drawing.title = result.status() == "optimal" ? "Sites and their customers" : "Best sites so far";
  drawing.caption = "The squares are the open sites.";
  std::vector<Point> points;
  std::vector<int> node_of(instance.sites);
  for (const int site : open) {
    drawing.marked.push_back(node_of[site] = count_of(points));
    drawing.nodes.push_back(question.sites.names()[site]);
    points.push_back(instance.site_points[site]);
  }
  const std::vector<int> servers = question.sites.items(result, "assignments", "site");
  for (int customer = 0; customer < count_of(servers); ++customer) {
    if (question.customers.names()[customer] == question.sites.names()[servers[customer]]) continue;
    drawing.ends.insert(drawing.ends.end(), {node_of[servers[customer]], count_of(points)});
    drawing.nodes.push_back(question.customers.names()[customer]);
    points.push_back(instance.customer_points[customer]);
  }
  place_nodes(drawing, points, instance.is_geographic);
  return {drawing};
}

}  // namespace coppice::location
