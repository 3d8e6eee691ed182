#include "jobs/optimum/labels.hpp"
#include "jobs/schedule/complexity/chain.hpp"
#include "jobs/schedule/complexity/results.hpp"
#include "jobs/schedule/schedule.hpp"

namespace coppice::schedule {
namespace {

template <class Known>
struct Derivation {
  const Known* known = nullptr;
  std::vector<Step> steps;
};

/// The shortest, and among hard results a strong one if there is any.
template <class Known>
Derivation<Known> derive(const Problem& problem, std::span<const Known> results) {
  constexpr bool is_hard = std::same_as<Known, HardResult>;
  Derivation<Known> best;
  for (const Known& known : results) {
    if constexpr (is_hard) {
      if (best.known != nullptr && best.known->is_strong && !known.is_strong) break;
    }
    const Problem other = parse_problem(known.problem);
    const std::optional<std::vector<Step>> steps =
        is_hard ? chain_between(other, problem) : chain_between(problem, other);
    if (steps && (best.known == nullptr || steps->size() < best.steps.size())) best = {&known, *steps};
  }
  return best;
}

void add_link(io::Table& chain, const std::string& from, const std::string& to, const std::string& reason) {
  chain.add("from", from);
  chain.add("to", to);
  chain.add("reason", reason);
}

void add_steps(io::Table& chain, std::string from, std::span<const Step> steps) {
  for (const auto& [to, part] : steps)
    add_link(chain, std::exchange(from, to_string(to)), to_string(to),
             part == 0 ? "a special case" : std::string("Theorem 2(") + part + ")");
}

class Classify final : public DirectJob {
 public:
  explicit Classify(const JobRequest& request) : problem_(read_problem(request)) {}

  [[nodiscard]] io::Result report(std::span<const SearchState> /*open*/) const override {
    const std::string name = to_string(problem_);
    io::Result result;
    result.set("status", "exact");
    result.set("problem", name);
    result.set("complexity", std::ranges::count(open_problems(), name) > 0 ? "open" : "not settled");
    for (const char* key : {"strength", "order", "method", "later"}) result.set(key, {});
    io::Table chain;
    const auto easy = derive(problem_, polynomial_results());
    const auto hard = derive(problem_, hard_results());
    if (const EasyResult* method =
            easy.known != nullptr ? easy.known : derive(problem_, pseudopolynomial_results()).known) {
      result.set("order", method->order);
      result.set("method", method->method);
      if (easy.known == nullptr) result.set("strength", "pseudopolynomial");
    }
    if (easy.known != nullptr) {
      result.set("complexity", "polynomial");
      add_steps(chain, name, easy.steps);
    } else if (hard.known != nullptr) {
      result.set("complexity", "NP-complete");
      if (result.find<std::string>("strength") == nullptr)
        result.set("strength", hard.known->is_strong ? "strong" : "at least binary");
      add_link(chain, hard.known->source, hard.known->problem, hard.known->proof);
      add_steps(chain, hard.known->problem, hard.steps);
    } else if (const HardResult* later = derive(problem_, later_results()).known) {
      result.set("later", std::string(later->is_strong ? "strongly " : "") + "NP-hard, as " + later->problem +
                              " is (" + later->proof + ")");
    }
    result.set("chain", chain.columns.empty() ? io::Value() : chain);
    return result;
  }

  [[nodiscard]] std::optional<std::string> check(const io::Result& result) const override {
    return find_fault(problem_, result);
  }

 private:
  Problem problem_;
};

}  // namespace

JobKind classify_job() {
  return {
      .name = "schedule classify",
      .summary = "Say how hard a scheduling problem was known to be in 1977, and why",
      .input = "PROBLEM",
      .input_help = "In three fields, as in '1|r_j|Lmax'; or a file with one on each line",
      .options = {},
      .add_searches = [](Catalog& /*catalog*/) {},
      .load = [](const JobRequest& request) -> std::unique_ptr<Job> {
        return std::make_unique<Classify>(request);
      },
      .main_table = [](const io::Result& result) { return table_or_none(result, "chain"); },
      .takes_text = true,
  };
}

}  // namespace coppice::schedule
