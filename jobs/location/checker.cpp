#include "jobs/location/checker.hpp"

#include <set>

#include "io/text/words.hpp"
#include "jobs/optimum/claims.hpp"

namespace coppice::location {
namespace {

std::optional<std::string> fault_in_certificate(const Instance& instance, const io::Table& prices,
                                                double bound) {
  long double proved = 0;
  std::vector<long double> earnings;
  std::vector<double> paid(instance.customers);
  for (int customer = 0; customer < instance.customers; ++customer)
    proved += paid[customer] = prices.at<double>("price", customer);
  for (int site = 0; site < instance.sites; ++site) {
    long double& earned = earnings.emplace_back(-instance.opening[site]);
    for (int customer = 0; customer < instance.customers; ++customer)
      earned += std::max(paid[customer] - instance.cost(site, customer), 0.0);
  }
  std::ranges::sort(earnings, std::greater());
  for (int rank = 0; rank < instance.most_open && (rank == 0 || earnings[rank] > 0); ++rank)
    proved -= earnings[rank];
  long double rounding = 1e-9 * (1 + std::abs(proved));
  for (const double price : paid) rounding += 1e-15 * std::abs(price);
  if (bound <= proved + rounding) return {};
  return "the prices prove a bound of " + io::format_number(static_cast<double>(proved)) + ", not " +
         io::format_number(bound);
}

}  // namespace

std::optional<std::string> find_fault(const Question& question, const io::Result& result) {
  const Instance& instance = question.instance;
  const std::vector<int> open = question.sites.items(result, "open", "site");
  if (open.empty()) return fault_in_claims(result, {});
  if (std::set(open.begin(), open.end()).size() < open.size()) return "a site is opened twice";
  if (count_of(open) > instance.most_open || count_of(open) < question.medians.value_or(0))
    return "it opens " + std::to_string(open.size()) + " sites, which the question does not allow";
  const std::vector<int> customers = question.customers.items(result, "assignments", "customer");
  const std::vector<int> servers = question.sites.items(result, "assignments", "site");
  if (count_of(customers) != instance.customers) return "some customers are not served";
  long double total = 0;
  for (const int site : open) total += instance.opening[site];
  for (int customer = 0; customer < instance.customers; ++customer) {
    const std::string name = io::quote(question.customers.names()[customer]);
    const double cost = instance.cost(servers[customer], customer);
    if (customers[customer] != customer || std::ranges::count(open, servers[customer]) == 0 ||
        std::isinf(cost))
      return "the customer " + name + " has no open site that can serve it";
    if (cost != result.find<io::Table>("assignments")->at<double>("cost", customer))
      return "the cost of " + name + " is wrong";
    total += cost;
  }
  const auto* prices = result.find<io::Table>("prices");
  const auto* bound = result.find<double>("greedy_bound");
  if (prices != nullptr && bound != nullptr) {
    if (std::optional<std::string> fault = fault_in_certificate(instance, *prices, *bound)) return fault;
  }
  return fault_in_claims(result, static_cast<double>(total));
}

}  // namespace coppice::location
