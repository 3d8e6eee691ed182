#include "jobs/cutstock/answer.hpp"

#include <cmath>
#include <map>
#include <ranges>

#include "io/text/words.hpp"

namespace coppice::cutstock {
namespace {

constexpr std::size_t most_drawn_patterns = 100;
/// More pieces of one item are drawn as one block.
constexpr double most_drawn_pieces = 40;

/// Hands the pieces of each kind to its items, one item after the other.
class Allotment {
 public:
  Allotment(const Question& question, const Translation& translation) {
    for (const Item& item : question.items) missing_.push_back(item.quantity);
    for (const std::vector<int>& items : translation.items)
      waiting_.emplace_back(items.rbegin(), items.rend());
  }

  /// Serves the next bars that come out alike, up to `most`.
  Lot serve(const Pattern& pattern, Whole most) {
    Lot lot{{}, most};
    for (auto [kind, count] : pattern) {
      std::vector<int>& items = waiting_[kind];
      while (!items.empty() && missing_[items.back()] == 0) items.pop_back();
      for (const int item : std::views::reverse(items)) {
        if (count == 0) break;
        lot.pattern.push_back({item, std::min(count, missing_[item])});
        count -= lot.pattern.back().count;
      }
    }
    lot.bars = std::min(most, most_repeats(lot.pattern, missing_));
    deduct(lot, missing_);
    return lot;
  }

 private:
  std::vector<Whole> missing_;
  std::vector<std::vector<int>> waiting_;  ///< by kind, the next one last
};

}  // namespace

Cutting by_items(const Question& question, const Translation& translation, const Cutting& cutting) {
  Allotment allotment(question, translation);
  std::map<Pattern, Whole> bars;
  for (const Lot& lot : cutting) {
    for (Whole rest = lot.bars; rest > 0;) {
      const Lot served = allotment.serve(lot.pattern, rest);
      if (!served.pattern.empty()) bars[served.pattern] += served.bars;
      rest -= served.bars;
    }
  }
  Cutting plan;
  for (const auto& [pattern, count] : bars) plan.push_back({pattern, count});
  std::ranges::stable_sort(plan, std::greater(), &Lot::bars);
  return plan;
}

void describe_plan(const Question& question, const Cutting& plan, io::Result& result) {
  const Rational capacity = Rational::decimal(question.capacity);
  io::Table patterns;
  Rational all_waste;
  for (const auto& [pattern, bars] : plan) {
    io::NamedValues pieces;
    Rational used;
    for (const auto [item, count] : pattern) {
      pieces.names.push_back(question.items[item].name);
      pieces.values.push_back(static_cast<double>(count));
      used += Rational::decimal(question.items[item].size) * count;
    }
    patterns.add("count", static_cast<double>(bars));
    patterns.add("waste", static_cast<double>(capacity - used));
    patterns.add("pieces", io::Table::List(std::move(pieces)));
    all_waste += (capacity - used) * bars;
  }
  result.set("capacity", question.capacity);
  result.set("waste", static_cast<double>(all_waste));
  result.set("waste_share", static_cast<double>(all_waste / (capacity * bars_of(plan))));
  result.set("patterns", std::move(patterns));
}

void describe_prices(const Question& question, const Translation& translation, const Prices& prices,
                     io::Result& result) {
  std::vector<std::string> names;
  std::vector<double> values;
  for (int kind = 0; kind < translation.stock.kinds(); ++kind) {
    for (const int item : translation.items[kind]) {
      names.push_back(question.items[item].name);
      values.push_back(static_cast<double>(prices.of_kind[kind]));
    }
  }
  result.set("price_bound", quotient(prices.worth(translation.stock.demands), prices.limit));
  result.set("price_limit", static_cast<double>(prices.limit));
  result.set("prices", io::NamedValues{std::move(names), std::move(values)});
}

/// The plan is what people came for, so it shows each pattern's pieces, and leaves the prices out.
std::string summarise(const io::Result& result) {
  io::Result shown = result;
  shown.set("price_limit", io::Null());
  shown.set("prices", io::Null());
  if (const auto* patterns = result.find<io::Table>("patterns")) {
    io::Table table = *patterns;
    table.columns.pop_back();
    for (std::size_t row = 0; row < patterns->rows(); ++row) {
      const io::NamedValues pieces = patterns->at<io::Table::List>("pieces", row).value_or(io::NamedValues());
      std::string text;
      for (std::size_t at = 0; at < pieces.names.size(); ++at) {
        if (at > 0) text += ", ";
        if (pieces.values[at] > 1) text += io::format_number(pieces.values[at]) + " x ";
        text += pieces.names[at];
      }
      table.add("pieces", text);
    }
    shown.set("patterns", std::move(table));
  }
  return io::to_summary(shown);
}

std::vector<io::Figure> draw(const Question& question, const io::Result& result) {
  const auto* patterns = result.find<io::Table>("patterns");
  if (patterns == nullptr) return {};
  std::map<std::string, int> places;
  for (const Item& item : question.items) places.emplace(item.name, count_of(places));
  io::Gantt chart;
  chart.title = "Cutting plan";
  chart.quantity = "length (units of the input)";
  chart.noun = "piece";
  chart.caption = "Each row is a pattern, with the number of bars that are cut by it. A bar is " +
                  io::format_number(question.capacity) + " long.";
  if (patterns->rows() > most_drawn_patterns)
    chart.caption += " These are the most frequent of " + std::to_string(patterns->rows()) + " patterns.";
  for (std::size_t row = 0; row < std::min(patterns->rows(), most_drawn_patterns); ++row) {
    const std::string bars = io::format_number(patterns->at<double>("count", row));
    const std::string note =
        "bars: " + bars + ", waste of each: " + io::format_number(patterns->at<double>("waste", row));
    chart.rows.push_back(bars.size() < 8 ? bars + " \xc3\x97"
                                         : "~" + bars.substr(0, 1) + "e" + std::to_string(bars.size() - 1));
    const io::NamedValues pieces = patterns->at<io::Table::List>("pieces", row).value_or(io::NamedValues());
    double start = 0;
    for (std::size_t at = 0; at < pieces.names.size(); ++at) {
      const int item = places.at(pieces.names[at]);
      const double together = pieces.values[at] > most_drawn_pieces ? pieces.values[at] : 1;
      const double length = together * (question.items[item].size + question.kerf);
      const std::string label = (together > 1 ? io::format_number(together) + " x " : "") + pieces.names[at];
      for (auto blocks = std::lround(pieces.values[at] / together); blocks > 0; --blocks, start += length)
        chart.bars.push_back(
            {static_cast<int>(row), start, start + length - question.kerf, item, label, note});
    }
  }
  return {std::move(chart)};
}

}  // namespace coppice::cutstock
