#include "jobs/group/answer.hpp"

#include <cmath>

#include "jobs/group/diamond.hpp"
#include "jobs/mip/model_io.hpp"
#include "jobs/optimum/labels.hpp"

namespace coppice::group {
namespace {

std::string joined(const Integers& numbers, const std::string& between) {
  std::string text;
  for (const Integer& number : numbers) text += (text.empty() ? "" : between) + number.text();
  return text;
}

/// The corner's solution, or the best of the subadditive method, if it solves the model.
const Landing* solution_of(const Knowledge& knowledge, const LinearModel& model) {
  const std::optional<Landing>& landing = knowledge.landing ? knowledge.landing : knowledge.rounds.best;
  return landing && landing->is_feasible && count_of(landing->point) == model.column_count() ? &*landing
                                                                                             : nullptr;
}

/// What shows that there is no solution, if anything does.
std::string obstacle_of(const Knowledge& knowledge) {
  if (knowledge.path && knowledge.path->cost == infinity) return "table";
  if (!knowledge.rounds.certificate.lift) return "subadditive";
  return knowledge.structure ? knowledge.structure->obstacle : "";
}

std::optional<Rational> bound_of(const Knowledge& knowledge) {
  if (!knowledge.structure || !obstacle_of(knowledge).empty()) return {};
  const Structure& structure = *knowledge.structure;
  if (!structure.corner || !structure.has_costs) return {};
  Rational lift = knowledge.rounds.certificate.lift.value_or(0);
  if (knowledge.path) {
    const double cost = knowledge.path->cost;  // from 2^53 on, each of up to 2^28 additions may round up
    lift = Rational(cost < 0x1p53 ? cost : cost * (1 - 0x1p-24)) / structure.layout.scale;
  }
  return structure.corner->round_up(lift);
}

std::string status_of(const LinearModel& model, const Knowledge& knowledge) {
  if (!obstacle_of(knowledge).empty()) return "infeasible";
  const Landing* solution = solution_of(knowledge, model);
  if (solution == nullptr) return "estimate";
  if (knowledge.structure && !knowledge.structure->ray.empty()) return "unbounded";
  return bound_of(knowledge) == solution->cost ? "optimal" : "estimate";
}

class Writer {
 public:
  Writer(const Analysis& analysis, const Knowledge& knowledge, const Structure& structure, io::Result& result)
      : model_(analysis.model),
        request_(analysis.request),
        knowledge_(knowledge),
        structure_(structure),
        result_(result) {}

  void write() {
    if (structure_.corner) {
      write_group(*structure_.corner);
      if (structure_.obstacle.empty()) {
        request_.is_subadditive ? write_certificate(*structure_.corner) : write_tables();
        write_variables(*structure_.corner);
        if (request_.wants_lattice) write_lattice(*structure_.corner);
      }
    }
    write_exact("weights", "row", model_.row_names, structure_.weights);
    if (!structure_.ray.empty()) write_exact("ray", "column", model_.column_names, structure_.ray);
  }

 private:
  [[nodiscard]] double shown(const Rational& cost) const {
    return static_cast<double>(model_.maximize ? -cost : cost);
  }

  void name(io::Table& table, int variable) const {
    table.add("variable", name_of(model_, variable));
    table.add("kind", std::string(variable < model_.column_count() ? "column" : "row"));
  }

  void write_exact(const char* key, const char* heading, const std::vector<std::string>& names,
                   const std::vector<Rational>& values) {
    io::Table table;
    for (std::size_t at = 0; at < values.size(); ++at) {
      if (values[at] == 0) continue;
      table.add(heading, names[at]);
      table.add("value", values[at].text());
    }
    result_.set(key, std::move(table));
  }

  void write_group(const Corner& corner) {
    const auto write_order = [&](const std::string& prefix, const Integers& factors) {
      result_.set(prefix + "order", product_of(factors).text());
      result_.set(prefix + "factors", factors.empty() ? "1" : joined(factors, " x "));
    };
    if (structure_.has_costs && structure_.obstacle.empty()) result_.set("lp_bound", shown(corner.cost));
    write_order("", structure_.factors);
    write_order("basis_", structure_.basis_factors);
    if (structure_.groups) result_.set("group_types", structure_.groups->text());
    if (structure_.groups_of_rows) result_.set("group_types_for_rows", structure_.groups_of_rows->text());
    if (!structure_.target.empty()) result_.set("target", joined(structure_.target, " "));
  }

  void write_tables() {
    const Layout& layout = structure_.layout;
    constexpr std::array names{"auto", "none", "columns", "rows"};
    result_.set("decomposition", std::string(names.at(static_cast<std::size_t>(layout.decomposition))));
    result_.set("tables", std::int64_t{count_of(layout.blocks)});
    result_.set("table_elements", layout.elements());
    result_.set("quotient_order", layout.is_quotient ? io::Value(layout.elements()) : io::Null());
    if (knowledge_.landing && !knowledge_.landing->point.empty())
      result_.set("corner", mip::nonzeros(model_, knowledge_.landing->point));
  }

  void write_variables(const Corner& corner) {
    io::Table basis;
    for (const Basic& basic : corner.basics) {
      name(basis, basic.variable);
      basis.add("value", static_cast<double>(basic.value.over(basic.denominator)));
    }
    result_.set("basis", std::move(basis));
    const std::optional<Landing>& landing = knowledge_.landing ? knowledge_.landing : knowledge_.rounds.best;
    const std::vector<double>& cut = knowledge_.rounds.certificate.cut;
    io::Table steps;
    for (std::size_t at = 0; at < corner.steps.size(); ++at) {
      const Step& step = corner.steps[at];
      name(steps, step.variable);
      steps.add("direction", 1.0 * step.way);
      steps.add("cost", static_cast<double>(step.cost));
      steps.add("element", joined(structure_.images[at], " "));
      steps.add("count", landing ? static_cast<double>(landing->counts[at]) : NAN);
      if (!cut.empty()) steps.add("cut", cut[at]);
    }
    result_.set("steps", std::move(steps));
  }

  void write_lattice(const Corner& corner) {
    io::Table table;
    for (const auto& [vector, step, value] : structure_.lattice) {
      table.add("vector", 1.0 * vector);
      table.add("step", step + 1.0);
      table.add("variable", name_of(model_, corner.steps[step].variable));
      table.add("value", value.text());
    }
    result_.set("lattice", std::move(table));
  }

  void write_certificate(const Corner& corner) {
    const Round::State& rounds = knowledge_.rounds;
    const Certificate& certificate = rounds.certificate;
    if (rounds.sizes.empty() && certificate.lift) return;
    result_.set("points", std::int64_t{count_of(certificate.generators) + 1});
    if (certificate.lift) {
      result_.set("lift", static_cast<double>(*certificate.lift));
      result_.set("exact_lift", certificate.lift->text());
    }
    io::Table generators;
    for (const auto& [parent, step] : certificate.generators) {
      generators.add("parent", 1.0 * parent);
      generators.add("step", step + 1.0);
    }
    result_.set("generators", std::move(generators));
    io::Table parameters;
    const std::vector<DiamondTerm> terms = terms_of(corner);
    for (std::size_t at = 0; 2 * at < certificate.parameters.size(); ++at) {
      const auto [place, side] = terms[at];
      const double first = certificate.parameters[2 * at];
      const double second = certificate.parameters[2 * at + 1];
      if (first == 0 && second == 0) continue;
      name(parameters, corner.basics[place].variable);
      parameters.add("term", std::string(side == 0 ? "fraction" : (side > 0 ? "lower" : "upper")));
      parameters.add("plus", side == 0 ? first : first + second);
      parameters.add("minus", side == 0 ? second : 0 - first);
    }
    result_.set("parameters", std::move(parameters));
    io::Table history;
    for (std::size_t at = 0; at < rounds.sizes.size() && structure_.has_costs; ++at) {
      history.add("points", rounds.sizes[at]);
      history.add("bound", shown(corner.cost + Rational(rounds.lifts[at])));
    }
    result_.set("rounds", std::move(history));
  }

  const LinearModel& model_;
  const Request& request_;
  const Knowledge& knowledge_;
  const Structure& structure_;
  io::Result& result_;
};

}  // namespace

Gauge gauge_of(const LinearModel& model, const Knowledge& knowledge) {
  Gauge gauge;
  if (const Landing* solution = solution_of(knowledge, model))
    gauge.objective = static_cast<double>(mip::objective_of(model).at(solution->point));
  if (const std::optional<Rational> bound = bound_of(knowledge))
    gauge.bound = static_cast<double>(model.maximize ? -*bound : *bound);
  return gauge;
}

io::Result describe(const Analysis& analysis, const Knowledge& knowledge, bool is_finished) {
  const LinearModel& model = analysis.model;
  const std::string status = is_finished ? status_of(model, knowledge) : "stopped";
  const Gauge gauge = status == "unbounded" ? Gauge() : gauge_of(model, knowledge);
  io::Result result;
  result.set("status", status);
  result.set_number("objective", gauge.objective);
  result.set_number("bound", gauge.bound);
  result.set_number("gap", relative_gap(gauge));
  result.set("method", std::string(analysis.request.is_subadditive ? "subadditive" : "table"));
  if (status == "infeasible") result.set("proof", obstacle_of(knowledge));
  result.set("lp_bound", io::Null());
  if (const Landing* solution = solution_of(knowledge, model))
    result.set("solution", mip::nonzeros(model, solution->point));
  if (knowledge.structure) Writer(analysis, knowledge, *knowledge.structure, result).write();
  return result;
}

std::string summarise(const io::Result& result) {
  io::Result shown = result.without_lists();
  shown.set("exact_lift", io::Null());
  if (const auto* solution = result.find<io::NamedValues>("solution")) {
    shown.set("solution", *solution);
  } else if (const auto* corner = result.find<io::NamedValues>("corner")) {
    shown.set("corner", *corner);
  }
  for (const std::string key : {"steps", "parameters", "lattice", "ray", "weights"}) {
    const io::Table table = table_or_none(result, key);
    if (table.rows() > 0 && (key != "weights" || result.status() == "infeasible")) shown.set(key, table);
  }
  return io::to_summary(shown, 12);
}

std::vector<io::Figure> draw(const JobRequest& /*request*/, const io::Result& result) {
  using enum io::Series::Shape;
  std::vector<io::Figure> figures;
  const io::Table rounds = table_or_none(result, "rounds");
  io::Series rise{"bound", stairs};
  for (std::size_t row = 0; row < rounds.rows(); ++row) {
    rise.x.push_back(rounds.at<double>("points", row));
    rise.y.push_back(rounds.at<double>("bound", row));
  }
  if (rounds.rows() > 1)
    figures.emplace_back(io::Chart{"The subadditive bound", "points allowed", "bound", {rise}});
  const io::Table steps = table_or_none(result, "steps");
  std::vector<io::Series> series{{"not taken", points}, {"taken", points}};
  for (std::size_t row = 0; row < steps.rows(); ++row) {
    io::Series& own = series[steps.at<double>("count", row) > 0 ? 1 : 0];
    own.x.push_back(static_cast<double>(row + 1));
    own.y.push_back(steps.at<double>("cost", row));
    own.notes.push_back(steps.at<std::string>("variable", row));
  }
  std::erase_if(series, [](const io::Series& one) { return one.x.empty(); });
  if (!series.empty())
    figures.emplace_back(io::Chart{"Steps away from the vertex", "step", "reduced cost", series});
  return figures;
}

}  // namespace coppice::group
