#include "jobs/expand/checker.hpp"

#include <cmath>
#include <map>

#include "io/text/words.hpp"
#include "jobs/optimum/claims.hpp"

namespace coppice::expand {
namespace {

/// The share of a demand or a capacity by which a flow may miss it.
constexpr double flow_tolerance = 1e-6;

bool agree(long double one, long double other) { return std::abs(one - other) <= 1e-9 * std::abs(other); }

/// Its steps throw std::runtime_error at a fault.
class Audit {
 public:
  Audit(const Question& question, const io::Result& result)
      : question_(question),
        instance_(question.instance),
        result_(result),
        loads_(instance_.links.size()),
        is_built_(instance_.links.size()) {}

  void check_budget() {
    const auto& built = result_.at<io::Table>("built");
    long double spent = 0;
    for (std::size_t row = 0; const int link : links_in("built", false)) {
      require(link < instance_.candidates && !is_built_[link], "a link is built that is already there");
      require(built.at<double>("price", row++) == instance_.links[link].price, "a price is wrong");
      is_built_[link] = true;
      spent += instance_.links[link].price;
    }
    require(spent <= question_.budget * (1 + 1e-13), "the links cost more than the budget");
    require(agree(result_.at<double>("spent"), spent), "what is spent is not the sum of the prices");
  }

  /// Returns the cost.
  double check_flows() {
    const auto& flows = result_.at<io::Table>("flows");
    const std::vector<int> origins = nodes_in("flows", "origin");
    const std::vector<int> destinations = nodes_in("flows", "destination");
    const std::vector<int> tails = nodes_in("flows", "from");
    const std::vector<int> heads = nodes_in("flows", "to");
    std::map<std::pair<int, int>, double> amounts;
    std::map<std::array<int, 3>, long double> surplus;  // by origin, destination and node
    for (const auto [from, to, amount] : instance_.demands) {
      amounts[{from, to}] = amount;
      surplus[{from, to, from}] += amount;
      surplus[{from, to, to}] -= amount;
    }
    long double cost = 0;
    for (std::size_t row = 0; const int link : links_in("flows", instance_.is_undirected)) {
      const double flow = flows.at<double>("flow", row);
      require(flow >= 0 && amounts.contains({origins[row], destinations[row]}),
              "a flow is negative or serves no demand");
      require(link >= instance_.candidates || is_built_[link], "a flow takes a link that is not built");
      surplus[{origins[row], destinations[row], tails[row]}] -= flow;
      surplus[{origins[row], destinations[row], heads[row]}] += flow;
      loads_[link] += flow;
      cost += flow * instance_.links[link].cost;
      ++row;
    }
    for (const auto& [key, left] : surplus) {
      if (std::abs(left) <= flow_tolerance * amounts[{key[0], key[1]}]) continue;
      require(false, "the flow from " + name(key[0]) + " to " + name(key[1]) + " is not conserved at " +
                         name(key[2]));
    }
    return static_cast<double>(cost);
  }

  void check_loads() const {
    for (int link = 0; link < count_of(loads_); ++link) {
      const Link& given = instance_.links[link];
      if (loads_[link] <= given.capacity * (1 + flow_tolerance)) continue;
      require(false, "a link from " + name(given.from) + " to " + name(given.to) + " is over its capacity");
    }
    const auto& table = result_.at<io::Table>("loads");
    std::vector<bool> is_listed(loads_.size());
    for (std::size_t row = 0; const int link : links_in("loads", false)) {
      require(
          agree(table.at<double>("flow", row), loads_[link]) && table.at<bool>("new", row) == is_built_[link],
          "a load does not follow from the flows");
      is_listed[link] = true;
      ++row;
    }
    for (int link = 0; link < count_of(loads_); ++link)
      require(is_listed[link] == (link >= instance_.candidates || is_built_[link]),
              "the loads list the wrong links");
  }

 private:
  [[nodiscard]] std::string name(int node) const { return io::quote(question_.nodes.names()[node]); }
  [[nodiscard]] std::vector<int> nodes_in(const std::string& key, const std::string& heading) const {
    return question_.nodes.items(result_, key, heading);
  }

  [[nodiscard]] std::vector<int> links_in(const std::string& key, bool may_turn) const {
    const auto& table = result_.at<io::Table>(key);
    const std::vector<int> tails = nodes_in(key, "from");
    const std::vector<int> heads = nodes_in(key, "to");
    std::vector<int> links;
    for (std::size_t row = 0; row < table.rows(); ++row) {
      const double number = table.at<double>("link", row);
      require(number >= 1 && number <= count_of(loads_) && number == std::floor(number),
              "the input has no such link");
      const Link& link =
          instance_.links[links.emplace_back(question_.in_file_order[static_cast<int>(number) - 1])];
      const std::pair ends(tails[row], heads[row]);
      require(ends == std::pair(link.from, link.to) || (may_turn && ends == std::pair(link.to, link.from)),
              "a link has the wrong ends");
    }
    return links;
  }

  const Question& question_;
  const Instance& instance_;
  const io::Result& result_;
  std::vector<long double> loads_;
  std::vector<bool> is_built_;
};

}  // namespace

std::optional<std::string> find_fault(const Question& question, const io::Result& result) {
  if (result.find<io::Table>("flows") == nullptr) return fault_in_claims(result, {});
  Audit audit(question, result);
  audit.check_budget();
  const double cost = audit.check_flows();
  audit.check_loads();
  return fault_in_claims(result, cost);
}

}  // namespace coppice::expand
