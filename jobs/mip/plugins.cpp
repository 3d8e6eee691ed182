#include "jobs/mip/plugins.hpp"

#include <algorithm>
#include <array>
#include <sstream>

#include "io/text/input_error.hpp"

namespace coppice::mip {
namespace {

constexpr std::string_view presolver = "presolver";
constexpr std::string_view propagator = "propagator";
constexpr std::string_view separator = "separator";
constexpr std::string_view heuristic = "heuristic";

constexpr auto facts = std::to_array<PluginFacts>({
    {"dual-fixing", presolver},
    {"substitution", presolver},
    {"row-tightening", presolver},
    {"parallel-rows", presolver},
    {"dominated-columns", presolver},
    {"implied-integers", presolver},
    {"partition-implications", presolver},
    {"probing", presolver},
    {"clique-merging", presolver},
    {"components", presolver},
    {"symmetry", presolver},
    {"clauses", propagator},
    {"set-propagation", propagator, false},
    {"set-branching", "brancher", false},
    {"mir", separator},
    {"gomory", separator},
    {"zero-half", separator},
    {"implied-bounds", separator},
    {"cliques", separator},
    {"odd-holes", separator, false},
    {"partition-cuts", separator, false},
    {"lifted-covers", separator},
    {"exact-knapsack", separator},
    {"disjunctive", separator, false},
    {"cgl-gomory", separator, false},
    {"cgl-flow-covers", separator, false},
    {"rounding", heuristic},
    {"diving", heuristic},
    {"feasibility-jump", heuristic},
    {"feasibility-pump", heuristic},
    {"local-search", heuristic},
    {"rens", heuristic},
    {"rins", heuristic},
    {"mutation", heuristic},
    {"vicinity", heuristic},
    {"cbc-neighbourhoods", heuristic, false},
    {"state-enumeration", heuristic, false},
    {"set-enumeration", heuristic, false},
    {"short-tree", heuristic, false},
});
static_assert(facts.size() == static_cast<std::size_t>(Plugin::short_tree) + 1 && facts.size() <= 64);

std::uint64_t bits_named(const std::string& word) {
  std::uint64_t bits = 0;
  std::string known;
  for (std::size_t at = 0; at < facts.size(); ++at) {
    if (word == "all" || word == facts[at].name || word == std::string(facts[at].kind) + "s")
      bits |= std::uint64_t{1} << at;
    known += (at == 0 ? "" : ", ") + std::string(facts[at].name);
  }
  if (bits == 0) throw io::InputError("there is no plug-in '" + word + "'; they are " + known);
  return bits;
}

std::uint64_t bits_listed(std::span<const std::string> lists) {
  std::uint64_t bits = 0;
  for (std::string list : lists) {
    std::ranges::replace(list, ',', ' ');
    std::istringstream words(list);
    for (std::string word; words >> word;) bits |= bits_named(word);
  }
  return bits;
}

}  // namespace

std::span<const PluginFacts> all_plugins() { return facts; }

Switches::Switches() {
  for (std::size_t at = 0; at < facts.size(); ++at) set(static_cast<Plugin>(at), facts[at].is_default);
}

Switches::Switches(std::span<const std::string> with, std::span<const std::string> without) : Switches() {
  bits_ = (bits_ & ~bits_listed(without)) | bits_listed(with);
}

void Switches::set(Plugin plugin, bool is_on) {
  const std::uint64_t bit = std::uint64_t{1} << static_cast<int>(plugin);
  bits_ = is_on ? bits_ | bit : bits_ & ~bit;
}

Statistics::Entry& Statistics::operator[](Plugin plugin) {
  const auto at = static_cast<std::size_t>(plugin);
  entries.resize(std::max(entries.size(), at + 1));
  return entries[at];
}

void Statistics::merge(const Statistics& other) {
  entries.resize(std::max(entries.size(), other.entries.size()));
  for (std::size_t at = 0; at < other.entries.size(); ++at) {
    entries[at].calls += other.entries[at].calls;
    entries[at].found += other.entries[at].found;
    entries[at].nanoseconds += other.entries[at].nanoseconds;
  }
}

}  // namespace coppice::mip
