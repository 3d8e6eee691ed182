#include "jobs/sensitivity/ranges.hpp"

#include <algorithm>
#include <cmath>

#include "jobs/mip/objective.hpp"

namespace coppice::sensitivity {
namespace {

/// How far a datum can move one way.
struct End {
  std::optional<Rational> distance;  ///< none for no limit
  bool is_closed = true;
  bool is_exact = true;
  const Question* question = nullptr;  ///< whose rival takes over there

  /// At one distance, an end that is only safe is the nearest, and then an open one.
  [[nodiscard]] bool is_nearer_than(const End& other) const {
    if (!distance || !other.distance) return distance.has_value();
    return std::tie(*distance, is_closed, is_exact) <
           std::tie(*other.distance, other.is_closed, other.is_exact);
  }
};

End end_of(const Question& question) {
  if (question.state == Question::State::exact || question.is_settled())
    return {question.ratio, !question.is_attained || question.ratio == 0, true, &question};
  return {question.safe_fraction(), question.datum.is_cost() || question.safe == 0, false};
}

End end_of(const Optimum& optimum, const Datum& datum, int way, std::span<const Question> questions) {
  End nearest{optimum.room(datum, way)};
  for (const Question& question : nearest.distance == 0 ? std::span<const Question>() : questions) {
    if (question.way != way) continue;
    if (End end = end_of(question); end.is_nearer_than(nearest)) nearest = std::move(end);
  }
  return nearest;
}

io::Table::List rival_of(const LinearModel& model, const Question* question) {
  if (question == nullptr || !question->rival) return {};
  io::NamedValues list;
  for (const auto [column, value] : *question->rival) {
    list.names.push_back(model.column_names[column]);
    list.values.push_back(value);
  }
  return list;
}

class Report {
 public:
  explicit Report(const Optimum& optimum) : optimum_(optimum), model_(optimum.model()) {}

  void add(const Datum& datum, std::span<const Question> questions) {
    const auto [row, column] = datum;
    if (datum.is_cost()) {
      costs_.add("name", model_.column_names[column]);
      costs_.add("value", optimum_.point()[column]);
      add_range(costs_, "cost", model_.cost[column], datum, questions);
      const bool is_binary =
          model_.is_integer(column) && model_.lower[column] == 0 && model_.upper[column] == 1;
      if (is_binary) add_flip(questions.front());
    } else if (datum.is_entry()) {
      entries_.add("row", model_.row_names[row]);
      entries_.add("column", model_.column_names[column]);
      add_range(entries_, "coefficient", std::ranges::find(model_.rows[row], column, &Term::index)->value,
                datum, questions);
    } else {
      rows_.add("name", model_.row_names[row]);
      rows_.add("activity", static_cast<double>(optimum_.activity(row)));
      add_range(rows_, "rhs", optimum_.limit(row, std::isinf(model_.row_upper[row]) ? -1 : 1), datum,
                questions);
    }
  }

  void move_to(io::Result& result) {
    result.set("exact_ranges", exact_);
    result.set("inner_ranges", inner_);
    result.set("costs", std::move(costs_));
    result.set("flips", std::move(flips_));
    result.set("rows", std::move(rows_));
    result.set("entries", std::move(entries_));
  }

 private:
  void add_range(io::Table& table, const char* name, double value, const Datum& datum,
                 std::span<const Question> questions) {
    table.add(name, value);
    const int up = datum.is_cost() && model_.maximize ? -1 : 1;
    const End low = end_of(optimum_, datum, -up, questions);
    const End high = end_of(optimum_, datum, up, questions);
    table.add("low",
              low.distance ? static_cast<double>(Rational::decimal(value) - *low.distance) : -infinity);
    table.add("high",
              high.distance ? static_cast<double>(Rational::decimal(value) + *high.distance) : infinity);
    table.add("low_closed", low.distance && low.is_closed);
    table.add("high_closed", high.distance && high.is_closed);
    table.add("low_exact", low.is_exact);
    table.add("high_exact", high.is_exact);
    table.add("low_rival", rival_of(model_, low.question));
    table.add("high_rival", rival_of(model_, high.question));
    ++(low.is_exact && high.is_exact ? exact_ : inner_);
  }

  void add_flip(const Question& question) {
    const End end = end_of(question);
    const auto objective = [&](const std::optional<Rational>& extra) {
      return extra ? model_.sign() * static_cast<double>(optimum_.cost() + *extra) : model_.sign() * infinity;
    };
    flips_.add("name", model_.column_names[question.datum.column]);
    flips_.add("value", 1 - optimum_.point()[question.datum.column]);
    flips_.add<std::string>("status", end.is_exact ? (end.distance ? "optimal" : "infeasible") : "stopped");
    flips_.add("objective", objective(question.ratio));
    flips_.add("bound", objective(end.distance));
    flips_.add("changes", rival_of(model_, &question));
  }

  static io::Table by_name() { return {{{"name", std::vector<std::string>()}}}; }

  const Optimum& optimum_;
  const LinearModel& model_;
  io::Table costs_ = by_name();
  io::Table flips_ = by_name();
  io::Table rows_ = by_name();
  io::Table entries_;
  std::int64_t exact_ = 0;
  std::int64_t inner_ = 0;
};

}  // namespace

void report_ranges(const Optimum& optimum, std::span<const Datum> data, std::span<const Question> questions,
                   io::Result& result) {
  Report report(optimum);
  for (const Datum& datum : data)
    report.add(datum, std::ranges::equal_range(questions, datum, {}, &Question::datum));
  report.move_to(result);
}

void report_dual(const Optimum& optimum, const Dual& dual, io::Result& result) {
  if (dual.bound == -infinity) return;
  const LinearModel& model = optimum.model();
  const Relaxation relaxation(model);
  const auto cost = static_cast<double>(optimum.cost());
  std::string name;
  for (const int factor : dual.group.factors())
    name += (name.empty() ? "Z" : " x Z") + std::to_string(factor);
  result.set("certificate", dual.bound >= mip::Objective(relaxation.model).cutoff(cost) ? "proves the optimum"
                                                                                        : "leaves a gap");
  result.set("dual_bound", model.sign() * std::min(dual.bound, cost));
  result.set("group", name.empty() ? "Z1" : name);
  io::Table duals{{{"name", std::vector<std::string>()}}};
  for (int row = 0; row < model.row_count(); ++row) {
    if (dual.multipliers[row] == 0 && dual.images[row] == 0) continue;
    const double unit = relaxation.units[row];
    std::string image;
    for (int rest = dual.images[row]; const int factor : dual.group.factors())
      image += (image.empty() ? "" : " ") + std::to_string(std::exchange(rest, rest / factor) % factor);
    duals.add("name", model.row_names[row]);
    duals.add("multiplier", model.sign() * dual.multipliers[row] / (unit > 0 ? unit : 1) + 0.0);
    duals.add("unit", unit > 0 ? unit : infinity);
    duals.add("image", std::move(image));
  }
  result.set("duals", std::move(duals));
}

}  // namespace coppice::sensitivity
