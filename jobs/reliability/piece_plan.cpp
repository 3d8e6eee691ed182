#include "jobs/reliability/piece_plan.hpp"

#include <fmt/core.h>

#include "jobs/reliability/backtrack.hpp"
#include "jobs/reliability/frontier/elimination.hpp"

namespace coppice::reliability {
namespace {

constexpr double seconds_per_state = 20e-9;
constexpr std::uint64_t first_state_limit = 4000;
constexpr std::uint64_t state_limit_growth = 8;
/// With more links than this, backtracking is out of reach.
constexpr int most_links_to_backtrack = 50;

/// Of all states that fit; the rest of the memory is for snapshots and the program.
std::uint64_t states_that_fit(Encoding encoding, double memory) {
  return static_cast<std::uint64_t>(
      std::clamp((0.7 * memory - 30e6) / bytes_per_state(encoding), 1000.0, 1e15));
}

/// A wider sweep has an estimate and thinner sweeps ahead of it. A deterministic run is told of no limit, but
/// may meet one.
double states_to_count_on(Encoding encoding, double memory) {
  return static_cast<double>(states_that_fit(encoding, memory < infinity ? memory : 4e9));
}

std::string describe(const Piece& piece) {
  return fmt::format("{} nodes and {} links", piece.nodes.size(), piece.links.size());
}

}  // namespace

SearchStart PiecePlan::begin(const Allowance& allowance) {
  bounds.resize(1 + allowance.question.curve.size());
  if (allowance.question.method == Method::sample) return start_sampling(allowance);
  if (allowance.question.method == Method::backtrack) return start_backtracking(allowance);
  return start_tree(Ordering{piece}, {});
}

SearchStart PiecePlan::start_sampling(const Allowance& allowance) {
  method = phase = Phase::sample;
  const std::uint64_t seed = scramble(allowance.question.seed) + allowance.number;
  return start_tree(Sampling{piece, allowance.question.samples, seed}, {});
}

SearchStart PiecePlan::start_backtracking(const Allowance& allowance) {
  if (std::max(count_of(piece.links), count_of(piece.nodes)) > Backtrack::most_elements) {
    throw io::InputError("--method backtrack takes up to 4096 links and nodes, but there is a block of " +
                         describe(piece));
  }
  method = phase = Phase::backtrack;
  return start_tree(Backtrack{piece, allowance.question.cut_rule, failure_limit(piece, allowance.tolerance)},
                    {});
}

std::optional<SearchStart> PiecePlan::choose_method(const Allowance& allowance) {
  const Forecast& path = order.forecast;
  const Forecast& tree = order.elimination_forecast;
  const Program program = compile(piece, order.nodes, bounds.size());
  const bool is_free = allowance.question.method == Method::automatic && may_drop();
  if (may_drop() && tree.width + 2 <= path.width && tree.work < path.work && path.work > 1e6) {
    allowance.tell(
        fmt::format("{}: a tree decomposition of width {}, against a frontier of {}; at most about {:.2g} s",
                    describe(piece), tree.width, path.width, tree.work * seconds_per_state));
    method = phase = Phase::eliminate;
    return start_tree(Elimination{piece, order.elimination}, {});
  }
  if (program.encoding == Encoding::none) {
    const std::string cause =
        fmt::format("{}: the frontier of {} nodes is too wide", describe(piece), program.slots);
    if (!is_free) throw io::InputError(cause + "; --method sample or backtrack gives the reliability alone");
    const bool is_small = count_of(piece.links) <=
                          (allowance.tolerance > 0 ? Backtrack::most_elements : most_links_to_backtrack);
    allowance.tell(cause + (is_small ? ", so backtracking" : ", so sampling"));
    return is_small ? start_backtracking(allowance) : start_sampling(allowance);
  }
  const double bytes = path.widest * bytes_per_state(program.encoding);
  const bool fits = path.widest <= states_to_count_on(program.encoding, allowance.memory);
  if (path.work * seconds_per_state > 1 || !fits) {
    allowance.tell(fmt::format(
        "{}: a frontier of {} nodes; at most about {:.2g} s on one core and {:.2g} GB{}", describe(piece),
        path.width, path.work * seconds_per_state, bytes / 1e9,
        fits || !may_drop() ? ""
                            : (is_free ? ", so an estimate first and then bounds" : ", so bounds first")));
  }
  return is_free && !fits ? start_sampling(allowance) : start_sweep(allowance);
}

std::optional<SearchStart> PiecePlan::start_sweep(const Allowance& allowance) {
  Program program = compile(piece, order.nodes, bounds.size());
  phase = Phase::done;
  if (program.encoding == Encoding::none) return {};
  if (may_drop()) {
    const std::uint64_t most = states_that_fit(program.encoding, allowance.memory);
    // A long sweep has poor bounds until near its end, so a thin one goes ahead of it.
    const bool is_long = order.forecast.work * seconds_per_state > 3;
    const bool climbs = allowance.tolerance > 0 || (is_long && most_states == 0) ||
                        order.forecast.widest > states_to_count_on(program.encoding, allowance.memory);
    const std::uint64_t wanted = std::max(first_state_limit, most_states * state_limit_growth);
    if (most_states >= most) return {};
    most_states = climbs && 2 * wanted < most ? wanted : most;
  }
  method = phase = Phase::sweep;
  return Sweep{std::move(program), purpose, purpose == Sweep::Purpose::value ? bounds.size() : 1, most_states}
      .start();
}

std::optional<SearchStart> PiecePlan::hear(const Findings& findings, const Allowance& allowance) {
  switch (std::exchange(phase, Phase::done)) {
    case Phase::order: order = decode<Ordering::Result>(findings.result); return choose_method(allowance);
    case Phase::sample:
      estimate = decode<Sampling::Result>(findings.result).estimate();
      return order.nodes.empty() ? std::nullopt : start_sweep(allowance);
    case Phase::backtrack: bounds[0] = decode<Masses>(findings.result).when_finished(); break;
    case Phase::eliminate: {
      const std::optional<Chance> chance = decode<Elimination::Result>(findings.result).chance;
      if (!chance) return start_sweep(allowance);
      bounds[0] = {chance->works, chance->fails, {}};
      break;
    }
    case Phase::sweep: {
      swept = decode<Sweep::Result>(findings.result);
      for (std::size_t k = 0; k < swept.masses.size(); ++k) improve(k, swept.masses[k].when_finished());
      if (is_starved(allowance)) return start_sweep(allowance);
      break;
    }
    case Phase::done: break;
  }
  return {};
}

bool PiecePlan::is_starved(const Allowance& allowance) const {
  return phase == Phase::done && may_drop() && swept.dropped > 0 && !bounds[0].is_exact() &&
         bounds[0].open > Scaled(allowance.tolerance);
}

void PiecePlan::peek(const Findings& findings) {
  if (phase == Phase::sample) estimate = decode<Sampling::Result>(findings.result).estimate();
  if (phase == Phase::backtrack) improve(0, decode<Masses>(findings.result).so_far());
  if (phase != Phase::sweep) return;
  const std::vector<Masses> masses = decode<Sweep::Result>(findings.result).masses;
  for (std::size_t k = 0; k < masses.size(); ++k) improve(k, masses[k].so_far());
}

void PiecePlan::improve(std::size_t scenario, const Bounds& found) {
  if (found.open < bounds[scenario].open) bounds[scenario] = found;
}

}  // namespace coppice::reliability
