#include "jobs/cutstock/checker.hpp"

#include <cmath>
#include <map>

#include "io/text/words.hpp"
#include "jobs/optimum/claims.hpp"

namespace coppice::cutstock {
namespace {

using Fault = std::optional<std::string>;

/// The knapsack problem is hard, and a stopped run must end soon. Beyond these the prices stay unrefuted.
constexpr std::size_t most_loads = 1'000'000;
constexpr std::size_t most_load_steps = 100'000'000;

bool is_count(double number) { return number >= 0 && number <= 0x1p53 && number == std::floor(number); }

Fault fault_in_patterns(const Question& question, const io::Result& result, double& bars) {
  const auto& patterns = result.at<io::Table>("patterns");
  struct Account {
    Rational size;
    Rational missing;
  };
  std::map<std::string, Account> accounts;
  for (const Item& item : question.items) accounts[item.name] = {Rational::decimal(item.size), item.quantity};
  const Rational capacity = Rational::decimal(question.capacity);
  const Rational kerf = Rational::decimal(question.kerf);
  Rational waste;
  for (std::size_t row = 0; row < patterns.rows(); ++row) {
    const std::string name = "pattern " + std::to_string(row + 1);
    const double count = patterns.at<double>("count", row);
    const io::NamedValues pieces = patterns.at<io::Table::List>("pieces", row).value_or(io::NamedValues());
    if (!is_count(count) || !std::ranges::all_of(pieces.values, is_count))
      return name + " has a count that is not whole";
    Rational rest = capacity;
    Rational cuts = -1;
    for (std::size_t at = 0; at < pieces.names.size(); ++at) {
      const auto account = accounts.find(pieces.names[at]);
      if (account == accounts.end()) return "the input has no item " + io::quote(pieces.names[at]);
      const Rational copies(pieces.values.at(at));
      rest += -copies * account->second.size;
      cuts += copies;
      account->second.missing += -copies * Rational(count);
    }
    if (rest < cuts * kerf) return name + " does not fit";
    if (static_cast<double>(rest) != patterns.at<double>("waste", row))
      return "the waste of " + name + " is wrong";
    waste += rest * Rational(count);
    bars += count;
  }
  for (const auto& [name, account] : accounts) {
    if (account.missing != 0) return "the plan does not give the quantity of " + io::quote(name);
  }
  return static_cast<double>(waste) == result.at<double>("waste") ? Fault() : "the total waste is wrong";
}

struct Load {
  Whole length = 0;
  Wide worth = 0;
};

/// Whether some of the bundles fit together and are worth more than the limit. It keeps the loads that no
/// shorter one beats, and that the best remaining rate could still carry past the limit.
bool can_exceed(std::vector<Load> bundles, Whole capacity, Whole limit) {
  if (std::ranges::any_of(bundles, [&](const Load& bundle) { return bundle.worth > limit; })) return true;
  std::ranges::sort(bundles,
                    [](const Load& a, const Load& b) { return a.worth * b.length > b.worth * a.length; });
  std::vector<Load> loads{{}};
  std::vector<Load> next;
  std::size_t steps = 0;
  for (const Load& bundle : bundles) {
    steps += loads.size();
    if (loads.size() > most_loads || steps > most_load_steps) break;
    const auto keep = [&](const Load& load) {
      if ((next.empty() || load.worth > next.back().worth) &&
          (capacity - load.length) * bundle.worth > (limit - load.worth) * bundle.length)
        next.push_back(load);
    };
    auto without = loads.begin();
    for (const Load& load : loads) {
      const Load with{load.length + bundle.length, load.worth + bundle.worth};
      if (with.length > capacity) break;
      if (with.worth > limit) return true;
      for (; without != loads.end() && without->length <= with.length; ++without) keep(*without);
      keep(with);
    }
    std::for_each(without, loads.end(), keep);
    loads.swap(next);
    next.clear();
  }
  return false;
}

Fault fault_in_prices(const Question& question, const io::Result& result) {
  const auto& prices = result.at<io::NamedValues>("prices");
  const double limit = result.at<double>("price_limit");
  if (!is_count(limit) || limit == 0 || !std::ranges::all_of(prices.values, is_count))
    return "a price is not whole";
  std::map<std::string, double> price_of;
  for (std::size_t at = 0; at < prices.names.size(); ++at) price_of[prices.names[at]] = prices.values.at(at);
  const Rational unit = question.unit();
  const Whole capacity = question.in_units(question.capacity, unit);
  std::vector<Load> bundles;
  Rational worth;
  for (const Item& item : question.items) {
    const auto price = static_cast<Whole>(price_of[item.name]);
    const Whole length = question.in_units(item.size, unit);
    worth += Rational(price) * item.quantity;
    Whole copies = price > 0 ? std::min(item.quantity, capacity / length) : 0;
    for (Whole power = 1; copies > 0; power *= 2) {
      const Whole count = std::min(power, copies);
      bundles.push_back({count * length, Wide{count} * price});
      copies -= count;
    }
  }
  const auto proved = static_cast<double>(worth / Rational(limit));
  if (!(std::abs(result.at<double>("price_bound") - proved) <= 1e-15 * proved))
    return "the prices give a bound of " + io::format_number(proved);
  if (Rational(result.at<double>("bound")) < worth / Rational(limit))
    return "the bound is below that of the prices";
  if (can_exceed(std::move(bundles), capacity, static_cast<Whole>(limit)))
    return "some pattern is worth more than the price limit";
  return {};
}

}  // namespace

Fault find_fault(const Question& question, const io::Result& result) {
  if (result.find<io::Table>("patterns") == nullptr) {
    if (std::ranges::all_of(question.items, [&](const Item& item) { return item.size <= question.capacity; }))
      return "every item fits, but there is no plan";
    return fault_in_claims(result, {});
  }
  double bars = 0;
  if (Fault fault = fault_in_patterns(question, result, bars)) return fault;
  if (Fault fault = fault_in_claims(result, bars)) return fault;
  if (result.at<double>("objective") != bars) return "the objective is not the number of bars";
  return fault_in_prices(question, result);
}

}  // namespace coppice::cutstock
