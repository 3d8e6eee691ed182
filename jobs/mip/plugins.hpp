#pragma once

// The methods that a solve can do without, each with a switch and statistics. There are four kinds, and each
// has one small interface: Presolver (presolve/draft.hpp), Propagator (domain.hpp), Separator
// (cuts/separators.hpp) and Heuristic (heuristics/heuristics.hpp).

#include <chrono>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

namespace coppice::mip {

/// Run files keep these numbers, so a new one goes last.
enum class Plugin : std::uint8_t {
  dual_fixing,
  substitution,
  row_tightening,
  parallel_rows,
  dominated_columns,
  implied_integers,
  partition_implications,
  probing,
  clique_merging,
  components,
  symmetry,
  clauses,
  set_propagation,
  set_branching,
  mir,
  gomory,
  zero_half,
  implied_bounds,
  cliques,
  odd_holes,
  partition_cuts,
  lifted_covers,
  exact_knapsack,
  disjunctive,
  cgl_gomory,
  cgl_flow_covers,
  rounding,
  diving,
  feasibility_jump,
  feasibility_pump,
  local_search,
  rens,
  rins,
  mutation,
  vicinity,
  cbc_neighbourhoods,
  state_enumeration,
  set_enumeration,
  short_tree,
};

struct PluginFacts {
  std::string_view name;
  std::string_view kind;
  bool is_default = true;
};

/// In the order of Plugin.
std::span<const PluginFacts> all_plugins();

class Switches {
 public:
  /// The defaults.
  Switches();
  /// The defaults without some and then with some. Each text is a list, split by commas, of names, kinds such
  /// as `separators`, or `all`. Throws io::InputError.
  Switches(std::span<const std::string> with, std::span<const std::string> without);

  bool operator[](Plugin plugin) const { return (bits_ >> static_cast<int>(plugin) & 1) != 0; }
  void set(Plugin plugin, bool is_on);

  bool is_timed = false;

  static auto fields(auto& self) { return std::tie(self.bits_, self.is_timed); }

 private:
  std::uint64_t bits_ = 0;
};

struct Statistics {
  struct Entry {
    std::int64_t calls = 0;
    std::int64_t found = 0;  ///< reductions, bounds, cuts that entered the LP, or better solutions
    std::int64_t nanoseconds = 0;

    static auto fields(auto& self) { return std::tie(self.calls, self.found, self.nanoseconds); }
  };

  std::vector<Entry> entries;  ///< by Plugin, as far as any was used

  Entry& operator[](Plugin plugin);
  void merge(const Statistics& other);
  static auto fields(auto& self) { return std::tie(self.entries); }
};

/// Runs plug-ins for one thread.
struct Toolbox {
  Switches switches;
  Statistics statistics{};

  /// Calls `body` if the plug-in is on. Both return how much it found.
  template <class Body>
  std::int64_t run(Plugin plugin, const Body& body) {
    using Clock = std::chrono::steady_clock;
    if (!switches[plugin]) return 0;
    if (!switches.is_timed) return body();
    const Clock::time_point start = Clock::now();
    const std::int64_t found = body();
    Statistics::Entry& entry = statistics[plugin];
    ++entry.calls;
    entry.found += found;
    entry.nanoseconds += std::chrono::nanoseconds(Clock::now() - start).count();
    return found;
  }
};

}  // namespace coppice::mip
