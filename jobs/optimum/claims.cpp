#include "jobs/optimum/claims.hpp"

#include <cmath>

#include "io/text/words.hpp"

namespace coppice {

std::optional<std::string> fault_in_claims(const io::Result& result, std::optional<double> cost) {
  const auto* objective = result.find<double>("objective");
  const auto* bound = result.find<double>("bound");
  if ((objective != nullptr) != cost.has_value()) return "an objective and a solution must come together";
  if (!cost)
    return result.status() == "optimal" ? std::optional("an optimum needs a solution") : std::nullopt;
  if (result.status() == "infeasible") return "a problem with a solution is called infeasible";
  if (!(std::abs(*objective - *cost) <= 1e-9 + 1e-11 * std::abs(*cost)))
    return "the solution costs " + io::format_number(*cost) + ", not " + io::format_number(*objective);
  if (bound != nullptr && *bound > *objective) return "the bound is above the objective";
  if (result.status() == "optimal" && (bound == nullptr || *bound != *objective))
    return "the solution is called optimal, but a gap is left";
  return {};
}

}  // namespace coppice
