// Why a certificate holds: a solution z is a generator y plus some candidates, which all lie below z and so
// are not hopeless. If one of them costs as much as the lift, z does. Otherwise each costs at least its
// Delta, and as Delta is subadditive and monotone, z costs at least as much as y, plus Delta of what y leaves
// to be done.

#include <cmath>
#include <map>
#include <set>

#include "engine/model/lattice.hpp"
#include "jobs/group/checker.hpp"
#include "jobs/optimum/claims.hpp"
#include "jobs/optimum/labels.hpp"

namespace coppice::group::check {
namespace {

/// How often each step is taken.
using Taken = std::map<int, Integer>;

/// A number that names a row of a table.
int place_in(const io::Table& table, const char* column, std::size_t row, int first, int count) {
  const double place = table.at<double>(column, row) - first;
  require(place >= 0 && place < count && place == std::floor(place),
          std::string("there is no such ") + column);
  return static_cast<int>(place);
}

Rational finite(double number) {
  require(std::isfinite(number), "a number is missing");
  return Rational(number);
}

/// The basic variables in terms of the steps. All values are times the denominator.
struct Cone {
  struct Line {
    Integer value;
    Integers rates;
    std::optional<Integer> least;
    std::optional<Integer> most;

    [[nodiscard]] Integer change(const Taken& point) const {
      Integer sum;
      for (const auto& [step, times] : point) sum += rates[step] * times;
      return sum;
    }
  };

  Cone(const WholeModel& whole, const io::Table& basis, const io::Table& steps) {
    const int size = count_of(whole.variables);
    std::vector<int> places(size, -1);
    int next = 0;
    for (std::size_t row = 0; row < basis.rows(); ++row) places[whole.named(basis, row)] = next++;
    for (int& place : places) place = place < 0 ? next++ : place;
    require(next == size && std::cmp_equal(basis.rows(), whole.model.row_count()),
            "the basis has the wrong size");
    const Echelon solved(equations(whole, places));
    require(solved.pivots.empty() || solved.pivots.back() + 1 == count_of(solved.pivots),
            "the basis is singular");
    denominator = solved.denominator;

    std::vector<Integer> rests(size);
    std::vector<std::set<int>> ways(size);
    std::vector<std::pair<int, int>> moves;
    for (std::size_t row = 0; row < steps.rows(); ++row) {
      const auto [at, way] =
          moves.emplace_back(whole.named(steps, row), steps.at<double>("direction", row) > 0 ? 1 : -1);
      const WholeModel::Variable& variable = whole.variables[at];
      require(places[at] >= count_of(solved.rows), "a step is basic");
      ways[at].insert(way);
      costs.push_back(way * variable.cost);
      mosts.push_back(variable.least && variable.most
                          ? std::optional(Integer(*variable.most - *variable.least))
                          : std::nullopt);
    }
    for (int at = 0; at < size; ++at) {
      if (places[at] < count_of(solved.rows)) continue;
      const WholeModel::Variable& variable = whole.variables[at];
      const Rational rest = (ways[at].contains(1) ? variable.least : variable.most).value_or(0);
      rests[places[at]] = Integer(rest);
      cost += variable.cost * rest;
      is_complete = is_complete && (variable.least == rest || ways[at].contains(-1)) &&
                    (variable.most == rest || ways[at].contains(1));
    }
    for (const Integers& row : solved.rows) {
      const int at = whole.named(basis, lines.size());
      const WholeModel::Variable& variable = whole.variables[at];
      Line& line = lines[at];
      line.value = -dot(row, rests);
      for (const auto& [moved, way] : moves) line.rates.push_back(-way * row[places[moved]]);
      if (variable.least) line.least = Integer(*variable.least) * denominator;
      if (variable.most) line.most = Integer(*variable.most) * denominator;
      add_costs(line, variable.cost);
    }
  }

  static WholeMatrix equations(const WholeModel& whole, const std::vector<int>& places) {
    const LinearModel& model = whole.model;
    WholeMatrix matrix(model.row_count(), Integers(places.size()));
    for (int row = 0; row < model.row_count(); ++row) {
      const int own = model.column_count() + row;
      matrix[row][places[own]] = -1;
      for (const auto [column, value] : model.rows[row])
        matrix[row][places[column]] = Integer(Rational::decimal(value) * whole.variables[own].scale);
    }
    return matrix;
  }

  void add_costs(const Line& line, const Rational& price) {
    if (price == 0) return;
    cost += price * line.value.over(denominator);
    for (std::size_t step = 0; step < costs.size(); ++step)
      costs[step] += price * line.rates[step].over(denominator);
  }

  Integer denominator;
  std::map<int, Line> lines;  ///< by variable
  Rational cost;
  std::vector<Rational> costs;
  std::vector<std::optional<Integer>> mosts;
  bool is_complete = true;  ///< the steps reach all that the bounds of the nonbasic variables allow
};

void check_lattice(const Cone& cone, const io::Table& table) {
  std::map<int, Taken> vectors{{0, {}}};
  const int steps = count_of(cone.costs);
  for (std::size_t row = 0; row < table.rows(); ++row) {
    vectors[place_in(table, "vector", row, 0, steps + 1)][place_in(table, "step", row, 1, steps)] =
        Integer(exact(table.at<std::string>("value", row)));
  }
  for (const auto& [number, vector] : vectors) {
    for (const auto& [variable, line] : cone.lines) {
      require((line.change(vector) + (number == 0 ? line.value : 0)) % cone.denominator == 0,
              "a vector of the lattice leaves a basic variable fractional");
    }
  }
}

/// Costs, parameters and the lift are multiplied until all are whole.
class Proof {
 public:
  Proof(const WholeModel& whole, const Cone& cone, const io::Result& result) : cone_(cone) {
    require(cone.is_complete, "a step is missing");
    const auto& table = result.at<io::Table>("parameters");
    const auto* lift = result.find<std::string>("exact_lift");
    std::vector<Rational> numbers = cone.costs;
    for (std::size_t row = 0; row < table.rows(); ++row) {
      for (const char* name : {"plus", "minus"})
        numbers.push_back(finite(table.at<double>(name, row)) / cone.denominator.rational());
    }
    numbers.insert(numbers.end(), {lift != nullptr ? exact(*lift) : 0, 1});
    const Integers wholes = primitive(numbers);
    auto next = wholes.begin() + count_of(cone.costs);
    costs_.assign(wholes.begin(), next);
    require(std::ranges::all_of(costs_, [](const Integer& cost) { return cost >= 0; }),
            "a step has a negative cost");
    for (std::size_t row = 0; row < table.rows(); ++row, next += 2)
      add_term(whole.named(table, row), table.at<std::string>("term", row), next[0], next[1]);
    if (lift != nullptr) lift_ = *next;
    unit_ = wholes.back();
    for (const auto& [variable, line] : cone.lines) {
      if (line.least) add_wall(line, 1, *line.least);
      if (line.most) add_wall(line, -1, *line.most);
    }
    read_generators(result.at<io::Table>("generators"));
  }

  void check_generators() const {
    for (const Taken& point : generators_) {
      require(terms_.empty() ? reaches(cost_of(point)) || !is_solution(point)
                             : reaches(cost_of(point) + delta(point, true)),
              "a generator allows less than the lift");
      require(has_all_below(point), "a point below a generator is none");
    }
  }

  /// Each candidate is found from the generator that lacks its last step.
  void check_candidates() const {
    std::set<int> singles;
    for (const Taken& point : generators_) {
      if (!point.empty()) singles.insert(point.rbegin()->first);
    }
    for (int step = 0; step < count_of(costs_); ++step) {
      if (!singles.contains(step)) check_candidate({{step, 1}});
    }
    for (Taken point : generators_) {
      if (point.empty()) continue;
      for (auto step = singles.find(point.rbegin()->first); step != singles.end(); ++step) {
        point[*step] += 1;
        if (has_all_below(point) && !generators_.contains(point)) check_candidate(point);
        take_back(point, *step);
      }
    }
  }

  /// No factor may be below that of Theorem 1, or below the lift if that is less.
  void check_cut(const io::Table& steps) const {
    for (int step = 0; lift_ && step < count_of(costs_); ++step) {
      const Taken single{{step, 1}};
      Integer least = std::min(*lift_, costs_[step]);
      if (!terms_.empty() && !generators_.contains(single)) least = std::min(least, delta(single, false));
      require(finite(steps.at<double>("cut", step)) >= std::max<Integer>(least, 0).over(unit_),
              "the cut is too strong");
    }
  }

 private:
  struct Part {
    const Cone::Line* line;
    int side;  ///< 0 for the fractional part
    Integer goal;
    Integer plus;
    Integer minus;
  };
  /// How far the variable is inside a bound when all steps that help are used up.
  struct Wall {
    const Cone::Line* line;
    int side;
    Integer margin;
  };

  void add_term(int variable, const std::string& kind, const Integer& plus, const Integer& minus) {
    const auto found = cone_.lines.find(variable);
    require(found != cone_.lines.end(), "a parameter belongs to no basic variable");
    const Cone::Line& line = found->second;
    const int side = kind == "fraction" ? 0 : (kind == "lower" ? 1 : -1);
    const std::optional<Integer> goal = side == 0 ? Integer() : (side > 0 ? line.least : line.most);
    require(goal && plus >= 0 && (side == 0 ? minus : plus + minus) >= 0, "the function is not subadditive");
    terms_.push_back({&line, side, goal.value_or(0), plus, minus});
  }

  void add_wall(const Cone::Line& line, int side, const Integer& bound) {
    Integer margin = (line.value - bound) * side;
    for (std::size_t step = 0; step < costs_.size(); ++step) {
      const std::optional<Integer>& most = cone_.mosts[step];
      if (line.rates[step] * side <= 0) continue;
      if (!most) return;
      margin += line.rates[step] * side * *most;
    }
    walls_.push_back({&line, side, margin});
  }

  void read_generators(const io::Table& table) {
    std::vector<Taken> points(1);
    for (std::size_t row = 0; row < table.rows(); ++row) {
      Taken point = points[place_in(table, "parent", row, 0, count_of(points))];
      point[place_in(table, "step", row, 1, count_of(costs_))] += 1;
      points.push_back(std::move(point));
    }
    generators_.insert(points.begin(), points.end());
  }

  static void take_back(Taken& point, int step) {
    point[step] += -1;
    if (point[step] == 0) point.erase(step);
  }

  [[nodiscard]] bool has_all_below(const Taken& point) const {
    return std::ranges::all_of(point, [&](const auto& entry) {
      Taken below = point;
      take_back(below, entry.first);
      return generators_.contains(below);
    });
  }

  [[nodiscard]] bool reaches(const Integer& cost) const { return lift_ && cost >= *lift_; }

  [[nodiscard]] Integer cost_of(const Taken& point) const {
    Integer sum;
    for (const auto& [step, times] : point) sum += costs_[step] * times;
    return sum;
  }

  /// Of the point, or of what it leaves to be done.
  [[nodiscard]] Integer delta(const Taken& point, bool is_rest) const {
    Integer sum;
    for (const auto& [line, side, goal, plus, minus] : terms_) {
      const Integer change = is_rest ? goal - line->value - line->change(point) : line->change(point);
      if (side == 0) {
        sum += std::min(plus * (change % cone_.denominator), minus * (-change % cone_.denominator));
      } else {
        sum += change.abs() * (change.sign() == side ? plus : std::min<Integer>(minus, 0));
      }
    }
    return sum;
  }

  [[nodiscard]] bool is_solution(const Taken& point) const {
    return std::ranges::all_of(cone_.lines, [&](const auto& entry) {
      const Cone::Line& line = entry.second;
      const Integer value = line.value + line.change(point);
      return value % cone_.denominator == 0 && value >= line.least && value <= line.most.value_or(value);
    });
  }

  [[nodiscard]] bool is_ruled_out(const Taken& point) const {
    const auto is_used_up = [&](const auto& entry) {
      return cone_.mosts[entry.first].value_or(entry.second) < entry.second;
    };
    return std::ranges::any_of(point, is_used_up) || std::ranges::any_of(walls_, [&](const Wall& wall) {
             Integer margin = wall.margin;
             for (const auto& [step, times] : point)
               margin += std::min<Integer>(wall.line->rates[step] * wall.side, 0) * times;
             return margin < 0;
           });
  }

  void check_candidate(const Taken& point) const {
    const Integer cost = cost_of(point);
    require(reaches(cost) || (!terms_.empty() && delta(point, false) <= cost) || is_ruled_out(point),
            "the function passes the cost of a candidate");
  }

  const Cone& cone_;
  Integers costs_;
  Integer unit_;
  std::optional<Integer> lift_;
  std::vector<Part> terms_;
  std::vector<Wall> walls_;
  std::set<Taken> generators_;
};

}  // namespace

std::optional<Rational> check_cone(const WholeModel& whole, const io::Result& result) {
  const auto* lattice = result.find<io::Table>("lattice");
  const bool has_certificate = result.find<io::Table>("generators") != nullptr;
  if (lattice == nullptr && !has_certificate) return {};
  const Cone cone(whole, result.at<io::Table>("basis"), result.at<io::Table>("steps"));
  if (lattice != nullptr) check_lattice(cone, *lattice);
  if (!has_certificate) return {};
  const Proof proof(whole, cone, result);
  proof.check_generators();
  proof.check_candidates();
  proof.check_cut(result.at<io::Table>("steps"));
  const auto* lift = result.find<std::string>("exact_lift");
  if (lift == nullptr) return {};
  require(result.at<double>("lift") == static_cast<double>(exact(*lift)), "the two forms of the lift differ");
  return cone.cost + exact(*lift);
}

}  // namespace coppice::group::check
