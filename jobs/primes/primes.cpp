#include "jobs/primes/primes.hpp"

#include "jobs/mip/model_io.hpp"
#include "jobs/primes/answer.hpp"
#include "jobs/primes/checker.hpp"
#include "jobs/primes/search.hpp"

namespace coppice::primes {
namespace {

/// A save must be quick, so a stopped run lists no more.
constexpr std::size_t most_while_stopped = 1000;

PointList best_of(const Harvest& harvest) {
  PointList best = harvest.primes.cheapest(1);
  best.merge(harvest.candidates.cheapest(1));
  return best.cheapest(1);
}

class PrimesJob final : public Job {
 public:
  explicit PrimesJob(const JobRequest& request)
      : question_(read_question(request)),
        most_(request.options.count("best").value_or(PointList::all)),
        memory_(request.process_memory) {}

  std::vector<SearchStart> begin() override { return {start_search(system(), most_)}; }

  std::vector<SearchStart> hear(const SearchState& finished) override {
    auto found = decode<Harvest>(finished.findings.result);
    std::vector<SearchStart> next;
    if (found.candidates.size() > 0) next.push_back(start_sieve(system(), found));
    known_.primes.merge(found.primes);
    known_.candidates = found.candidates.cheapest(most_while_stopped);
    lacks_memory_ = next.empty() && bytes_to_show(question_, known_.primes, most_) > memory_;
    if (lacks_memory_) next.emplace_back(start_sieve({}, {})).roots.clear();
    return next;
  }

  [[nodiscard]] std::optional<Ending> obstacle() const override {
    return lacks_memory_ ? std::optional(Ending::memory_limit) : std::nullopt;
  }
  [[nodiscard]] Bytes save() const override { return encode(known_); }
  void restore(ByteView saved) override { decode_into(saved, known_); }

  /// The optimum is known when the first search has ended.
  [[nodiscard]] Gauge gauge(std::span<const SearchState> /*open*/) const override {
    const PointList best = best_of(known_);
    if (best.size() == 0) return {};
    return {question_.objective_at(best.cost(0)), question_.objective_at(best.cost(0))};
  }

  [[nodiscard]] io::Result report(std::span<const SearchState> open) const override {
    const std::size_t most = open.empty() ? most_ : std::min(most_, most_while_stopped);
    Harvest shown{known_.primes.cheapest(most), known_.candidates};
    auto& [primes, candidates] = shown;
    for (const SearchState& search : open) {
      const auto found = decode<Harvest>(search.findings.result);
      shown.merge({found.primes.cheapest(most), found.candidates.cheapest(most)});
      shown = {primes.cheapest(most), candidates.cheapest(most)};
    }
    const bool has_candidates = candidates.count() > 0;

    io::Result result;
    result.set("status", open.empty() ? (primes.count() > 0 ? "exact" : "infeasible") : "stopped");
    result.set("order", "p" + std::to_string(1 + static_cast<int>(system().ordering)));
    result.set("count", static_cast<std::int64_t>(primes.count()));
    if (has_candidates) result.set("candidate_count", static_cast<std::int64_t>(candidates.count()));
    result.set("objective", io::Null());
    result.set_number("bound", gauge(open).bound);
    describe_best(question_, best_of(shown), result);
    list_points(question_, primes, "primes", "objectives", result);
    if (has_candidates) list_points(question_, candidates, "candidates", "candidate_objectives", result);
    return result;
  }

  [[nodiscard]] std::optional<std::string> check(const io::Result& result) const override {
    check_primes(question_.model, system().ordering, most_, result);
    return {};
  }

 private:
  [[nodiscard]] const System& system() const { return question_.system; }

  Question question_;
  std::size_t most_;
  double memory_;
  bool lacks_memory_ = false;
  Harvest known_;  ///< from the searches that have ended; of the candidates, only the cheapest
};

}  // namespace

JobKind primes_job() {
  using enum OptionType;
  using enum OptionRole;
  return {
      .name = "enumerate primes",
      .summary = "List the 0-1 solutions that no other one dominates",
      .input = "MODEL",
      .input_help = "An MPS or LP file whose columns are all binary",
      .options =
          {{"order", text, defines_run,
            "What is certain about the costs: p1 their signs, which gives all minimal solutions (default); "
            "p2 also their ranking; p3 also the ranking of the gaps between them",
            "p1"},
           {"best", positive_count, defines_run, "Count all primes, but list only this many of the best"}},
      .add_searches =
          [](Catalog& catalog) {
            add_search(catalog);
            add_sieve(catalog);
          },
      .check_options =
          [](const Options& options) {
            mip::check_model_options(options);
            ordering_of(options);
          },
      .load = [](const JobRequest& request) -> std::unique_ptr<Job> {
        return std::make_unique<PrimesJob>(request);
      },
      .main_table = table_of_primes,
      .summary_of = summarise,
      .draw = draw,
  };
}

}  // namespace coppice::primes
