#include <map>
#include <set>

#include "io/text/words.hpp"
#include "jobs/schedule/complexity/chain.hpp"
#include "jobs/schedule/complexity/results.hpp"

namespace coppice::schedule {
namespace {

std::string third_field(const Problem& problem) {
  return to_string(problem).substr(to_string(problem).rfind('|') + 1);
}

/// No step may lose a feature, and each reason may touch only its own field.
bool is_allowed(const Problem& from, const Problem& to, const std::string& reason) {
  static const std::map<std::string, std::set<std::string>> criteria{
      {"Theorem 2(h)", {"sum C_j > sum w_j C_j", "sum T_j > sum w_j T_j", "sum U_j > sum w_j U_j"}},
      {"Theorem 2(i)", {"Cmax > Lmax"}},
      {"Theorem 2(j)", {"Lmax > sum T_j", "Lmax > sum U_j"}},
      {"Theorem 2(k)", {"sum C_j > sum T_j", "sum w_j C_j > sum w_j T_j"}},
      {"Theorem 2(l)", {"Cmax > sum C_j"}}};
  if (from.machines > to.machines || from.jobs > to.jobs || from.longest_time > to.longest_time ||
      from.precedence > to.precedence || (from.has_releases && !to.has_releases) ||
      (from.has_deadlines && !to.has_deadlines) || from.is_preemptive != to.is_preemptive ||
      (from.shop != Shop::single && from.is_no_wait != to.is_no_wait) ||
      (from.shop == Shop::job && from.operations > to.operations)) {
    return false;
  }
  if (from.criterion != to.criterion)
    return from.shop == to.shop && criteria.contains(reason) &&
           criteria.at(reason).contains(third_field(from) + " > " + third_field(to));
  if (from.shop == to.shop || from.shop == Shop::single)
    return from.machines == to.machines || reason == "Theorem 2(c)";
  if (to.shop == Shop::job) return from.shop == Shop::flow && reason == "Theorem 2(f)";
  if (to.shop <= Shop::unrelated) return from.shop < to.shop;
  return std::set{from.shop, to.shop} == std::set{Shop::flow, Shop::permutation} &&
         (to.machines == 2 || (to.machines == 3 && to.criterion == Criterion::makespan));
}

}  // namespace

std::optional<std::string> find_fault(const Problem& problem, const io::Result& result) {
  const auto* verdict = result.find<std::string>("complexity");
  const auto* chain = result.find<io::Table>("chain");
  if (verdict == nullptr) return "there is no verdict";
  const bool is_hard = *verdict == "NP-complete";
  if (!is_hard && *verdict != "polynomial") return {};
  const std::size_t rows = chain != nullptr ? chain->rows() : 0;
  const auto cell = [&](const char* column, std::size_t row) { return chain->at<std::string>(column, row); };
  if (is_hard && (rows == 0 || std::ranges::none_of(hard_results(), [&](const HardResult& known) {
                    return known.source == cell("from", 0) && known.problem == cell("to", 0);
                  }))) {
    return "the chain starts from no known reduction";
  }
  std::string reached = is_hard ? cell("to", 0) : to_string(problem);
  for (std::size_t row = is_hard ? 1 : 0; row < rows; ++row) {
    if (cell("from", row) != reached ||
        !is_allowed(parse_problem(reached), parse_problem(cell("to", row)), cell("reason", row)))
      return "nothing leads from " + io::quote(reached) + " to " + io::quote(cell("to", row));
    reached = cell("to", row);
  }
  const bool has_arrived = is_hard
                               ? reached == to_string(problem)
                               : std::ranges::count(polynomial_results(), reached, &EasyResult::problem) > 0;
  return has_arrived ? std::nullopt : std::optional("the chain ends at " + io::quote(reached));
}

}  // namespace coppice::schedule
