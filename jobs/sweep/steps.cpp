#include "jobs/sweep/steps.hpp"

#include <algorithm>
#include <cmath>

#include "jobs/mip/model_io.hpp"
#include "jobs/mip/solver.hpp"
#include "jobs/mip/tolerances.hpp"
#include "jobs/sweep/tidy.hpp"

namespace coppice::sweep {
namespace {

using Piece = Envelope::Piece;

bool is_finite(const Piece& piece) { return piece.segment && !piece.segment->is_unbounded; }
bool is_bound(const Piece& piece) { return piece.segment && piece.segment->is_bound; }

/// In the model's own sense; NaN where there is none.
double value_at(const LinearModel& model, const Piece& piece, const Rational& theta) {
  return is_finite(piece) ? model.sign() * static_cast<double>(piece.segment->cost_at(theta)) : NAN;
}

Noise noise_of(const Direction& direction) {
  Rational largest = 100;
  for (const auto* changes : {&direction.lower, &direction.upper}) {
    for (const Rational& change : *changes) largest = std::max(largest, change.abs());
  }
  // A solution that is stretched over a sliver must stay well within the rows' tolerance.
  return {mip::feasibility_tolerance / 10 / static_cast<double>(largest), 1e-11};
}

class Tables {
 public:
  Tables(const LinearModel& model, const Direction& direction)
      : model_(model),
        is_pure_(std::ranges::count(model.integer, 0) == 0),
        solutions_move_(!is_pure_ && !direction.moves_costs) {}

  [[nodiscard]] bool is_pure() const { return is_pure_; }

  void add_step(io::Table& table, const Piece& piece, bool is_proved) {
    add_interval(table, piece);
    const char* status = is_finite(piece) ? "optimal" : (piece.segment ? "unbounded" : "infeasible");
    table.add<std::string>("status", is_proved ? status : "stopped");
    add_line(table, "objective", piece);
    io::Table::List enters;
    io::Table::List leaves;
    io::Table::List first;
    io::Table::List last;
    if (piece.segment) {
      const std::vector<double> solution = piece.segment->solution_at(piece.from.at);
      std::vector<double> middle = piece.segment->solution_at((piece.from.at + piece.to.at) / 2);
      enters = gains(middle, previous_.empty() ? middle : previous_);
      leaves = gains(previous_.empty() ? middle : previous_, middle);
      previous_ = std::move(middle);
      first = mip::nonzeros(model_, solution);
      last = mip::nonzeros(model_, piece.segment->solution_at(piece.to.at));
    }
    table.add("enters", std::move(enters));
    table.add("leaves", std::move(leaves));
    table.add("solution", std::move(first));
    if (solutions_move_) table.add("end_solution", std::move(last));
  }

  void add_interval(io::Table& table, const Piece& piece) const {
    table.add("from", static_cast<double>(piece.from.at));
    table.add("to", static_cast<double>(piece.to.at));
    table.add("from_closed", !piece.from.after);
    table.add("to_closed", piece.to.after);
    table.add("from_exact", is_pure_ ? piece.from.at.text() : "");
    table.add("to_exact", is_pure_ ? piece.to.at.text() : "");
  }

  void add_line(io::Table& table, const std::string& name, const Piece& piece) const {
    table.add(name, value_at(model_, piece, piece.from.at));
    table.add("slope",
              is_finite(piece) ? model_.sign() * static_cast<double>(piece.segment->slope) + 0.0 : 0.0);
  }

 private:
  /// The integers that are greater in one solution, by how much, and the other columns that only it uses,
  /// with 1.
  [[nodiscard]] io::NamedValues gains(std::span<const double> one, std::span<const double> other) const {
    std::vector<double> gain(model_.cost.size());
    for (int column = 0; column < model_.column_count(); ++column) {
      const auto is_used = [&](std::span<const double> point) { return std::abs(point[column]) > 1e-9; };
      gain[column] = model_.is_integer(column) ? std::max(one[column] - other[column], 0.0)
                                               : (is_used(one) && !is_used(other) ? 1 : 0);
    }
    return mip::nonzeros(model_, gain);
  }

  const LinearModel& model_;
  bool is_pure_;
  bool solutions_move_;
  std::vector<double> previous_;
};

/// The longest intervals on which no bound lies under the solutions.
std::vector<Piece> proved_intervals(const Envelope& lowest) {
  std::vector<Piece> proved;
  for (const Piece& piece : lowest.pieces()) {
    if (is_bound(piece)) continue;
    if (proved.empty() || proved.back().to != piece.from) proved.push_back(piece);
    proved.back().to = piece.to;
  }
  return proved;
}

const char* status_of(const Envelope& envelope) {
  if (std::ranges::any_of(envelope.pieces(), is_finite)) return "optimal";
  return std::ranges::any_of(envelope.pieces(), [](const Piece& piece) { return piece.segment != nullptr; })
             ? "unbounded"
             : "infeasible";
}

Envelope lowest_of(const Standing& standing) {
  Envelope lowest = standing.envelope;
  lowest.merge(standing.bounds);
  return lowest;
}

}  // namespace

Gauge gauge_at_zero(const LinearModel& model, const Standing& standing) {
  const auto value = [&](const Envelope& envelope) {
    const Piece& first = envelope.pieces().front();
    return is_finite(first) ? std::optional(value_at(model, first, 0)) : std::nullopt;
  };
  return {value(standing.envelope), value(lowest_of(standing))};
}

io::Result report_steps(const LinearModel& model, const Direction& direction, const Standing& standing) {
  Tables tables(model, direction);
  const Envelope lowest = lowest_of(standing);
  const std::vector<Piece> proved = proved_intervals(lowest);
  const Envelope envelope = tidied(standing.envelope, tables.is_pure() ? Noise() : noise_of(direction));
  io::Table steps;
  for (const Piece& piece : envelope.pieces()) {
    const auto around = std::ranges::lower_bound(proved, piece.to, {}, &Piece::to);
    tables.add_step(steps, piece, around != proved.end() && around->from <= piece.from);
  }

  const bool is_finished = standing.has_ended && std::ranges::none_of(lowest.pieces(), is_bound);
  const Gauge gauge = gauge_at_zero(model, standing);
  io::Result result;
  result.set("status", is_finished ? status_of(envelope) : "stopped");
  result.set_number("objective", gauge.objective);
  result.set_number("bound", gauge.bound);
  result.set("steps", std::move(steps));
  if (is_finished) return result;

  if (standing.has_ended) result.set("note", mip::unsolved_note);
  io::Table bounds;
  for (const Piece& piece : lowest.pieces()) {
    tables.add_interval(bounds, piece);
    tables.add_line(bounds, "bound", piece);
    bounds.add("infeasible", piece.segment == nullptr);
  }
  io::Table intervals;
  Rational share;
  for (const Piece& piece : proved) {
    tables.add_interval(intervals, piece);
    share += piece.to.at - piece.from.at;
  }
  result.set("proved_share", static_cast<double>(share));
  result.set("proved", std::move(intervals));
  result.set("bounds", std::move(bounds));
  return result;
}

}  // namespace coppice::sweep
