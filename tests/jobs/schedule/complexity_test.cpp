#include <numeric>

#include "jobs/schedule/complexity/chain.hpp"
#include "jobs/schedule/complexity/reductions.hpp"
#include "jobs/schedule/complexity/results.hpp"
#include "tests/jobs/optimum.hpp"

namespace coppice::test {
namespace {

using schedule::Construction;
using schedule::Criterion;
using schedule::Problem;
using schedule::Shop;
using testing::HasSubstr;

/// The checker must pass it.
io::Result answer(const std::string& kind, const std::string& problem, const Settings& settings = {}) {
  const std::unique_ptr<Job> job = job_of(kind, problem, settings).load();
  io::Result result = job->report({});
  EXPECT_EQ(job->fault_in(result), std::nullopt) << problem;
  return result;
}

std::string word(const io::Result& result, const char* key) {
  return result.find<std::string>(key) != nullptr ? *result.find<std::string>(key) : "";
}

TEST(Classify, TableOneHolds) {
  const std::map<std::string, std::vector<std::string>> table{
      {"polynomial",
       {"n|1|prec,r_i>=0|Cmax",
        "n|2|F|Cmax",
        "n|2|F,no wait|Cmax",
        "n|2|G,n_i<=2|Cmax",
        "2|m|G|Cmax",
        "n|m|I,tree,p_i=1|Cmax",
        "n|2|I,prec,r_i>=0,C_i<=d_i,p_i=1|Cmax",
        "n|1|tree|sum w_iC_i",
        "n|1|C_i<=d_i,w_i=1|sum w_iC_i",
        "n|m|I,r_i>=0,p_i=1|sum w_iC_i",
        "n|2|I,prec,p_i=1|sum C_i",
        "n|m|I|sum C_i",
        "n|1|prec|Lmax",
        "n|1|prec,r_i>=0,p_i=1|Lmax",
        "n|1|r_i>=0,p_i=1|sum w_iT_i",
        "n|1|r_i>=0,p_i=1|sum w_iU_i",
        "n|1||sum U_i",
        "n|2|P|Cmax",
        "1||Cmax",
        "J|n<=2|Cmax",
        "1|chains|sum C_j"}},
      {"NP-complete",
       {"n|3|F|Cmax",
        "n|3|P|Cmax",
        "n|m|F,no wait|Cmax",
        "n|2|F,tree|Cmax",
        "n|2|F,r_i>=0|Cmax",
        "n|2|G,n_i<=3|Cmax",
        "n|3|G,n_i<=2|Cmax",
        "n|2|I|Cmax",
        "n|2|I,prec,p_i<=2|Cmax",
        "n|m|I,prec,p_i=1|Cmax",
        "n|1|prec,p_i=1|sum w_iC_i",
        "n|1|prec|sum C_i",
        "n|1|r_i>=0|sum C_i",
        "n|1|C_i<=d_i|sum w_iC_i",
        "n|2|F|sum C_i",
        "n|2|I|sum w_iC_i",
        "n|2|I,prec,p_i<=2|sum C_i",
        "n|m|F,no wait|sum C_i",
        "n|m|I,prec,p_i=1|sum C_i",
        "n|1|r_i>=0|Lmax",
        "n|2|F|Lmax",
        "n|2|I|Lmax",
        "n|1||sum w_iT_i",
        "n|1|prec,p_i=1|sum T_i",
        "n|1|r_i>=0|sum T_i",
        "n|2|F|sum T_i",
        "n|2|I|sum T_i",
        "n|1||sum w_iU_i",
        "n|1|prec,p_i=1|sum U_i",
        "n|1|r_i>=0|sum U_i",
        "n|2|F|sum U_i",
        "n|2|I|sum U_i",
        "n|m|G|Cmax",
        "Qm||Cmax"}},
      {"open", {"n|1||sum T_i", "n|3|F,no wait|Cmax", "n|2|F,no wait|sum C_i", "n|3|I,prec,p_i=1|Cmax"}},
      {"not settled", {"O2||Cmax", "1|pmtn,r_j|Lmax", "Pm|prec,p_j=1|Cmax", "F4|no-wait|Cmax"}}};
  for (const auto& [verdict, problems] : table) {
    for (const std::string& problem : problems)
      EXPECT_EQ(word(answer("schedule classify", problem), "complexity"), verdict) << problem;
  }
}

TEST(Classify, ItGivesTheChainTheStrengthAndLaterResults) {
  const io::Result hard = answer("schedule classify", "J3 | r_j | \xe2\x88\x91 w_j U_j");
  EXPECT_EQ(word(hard, "problem"), "J3|r_j|sum w_j U_j");
  EXPECT_EQ(word(hard, "strength"), "strong");
  EXPECT_EQ(listed<std::string>(hard, "chain").front(), "3-Partition");
  EXPECT_EQ(word(answer("schedule classify", "P2||C_{\\max}"), "strength"), "pseudopolynomial");
  EXPECT_EQ(word(answer("schedule classify", "1|r_j|Lmax"), "strength"), "at least binary");
  EXPECT_THAT(word(answer("schedule classify", "1||sum T"), "later"), HasSubstr("Du and Leung"));
  EXPECT_THAT(refusal_of("schedule classify", "1|rj|Xmax"), HasSubstr("the criterion is"));
  EXPECT_THAT(refusal_of("schedule classify", "1|setup|Cmax"), HasSubstr("unknown option 'setup'"));
  EXPECT_THAT(refusal_of("schedule classify", "F|m<=2|Cmax"), HasSubstr("unknown option"));
  const auto broken = with_cell(hard, "chain", "to", 1, std::string("1||Cmax"));
  EXPECT_THAT(job_of("schedule classify", word(hard, "problem")).load()->fault_in(broken).value_or(""),
              HasSubstr("nothing leads"));
}

TEST(Classify, NoProblemIsBothEasyAndHard) {
  for (const schedule::HardResult& hard : schedule::hard_results()) {
    for (const schedule::EasyResult& easy : schedule::polynomial_results())
      EXPECT_FALSE(
          chain_between(schedule::parse_problem(hard.problem), schedule::parse_problem(easy.problem)))
          << hard.problem << " " << easy.problem;
  }
  for (std::uint64_t seed = 0; seed < 3000; ++seed) {
    Random random(seed);
    std::string text = std::array{"1",  "P2", "P3", "Pm", "P",  "Q2", "R",
                                  "F2", "F3", "F",  "J2", "J3", "J",  "O2"}[random.below(14)];
    const bool is_flow = text[0] == 'F';
    text += "|";
    for (const char* option : {"prec,", "tree,", "chains,", "r_j,", "deadlines,", "no-wait,", "p_j=1,",
                               "p_j<=2,", text[0] == 'J' ? "n_j<=2," : "", "n=2,", is_flow ? "prmu," : ""})
      text += random.chance(0.15) ? option : "";
    text += std::array{
        "|Cmax", "|Lmax", "|sum C", "|sum wC", "|sum T", "|sum wT", "|sum U", "|sum wU"}[random.below(8)];
    const Problem problem = schedule::parse_problem(text);
    ASSERT_EQ(schedule::parse_problem(to_string(problem)), problem) << text;
    const bool is_hard = std::ranges::any_of(schedule::hard_results(), [&](const schedule::HardResult& hard) {
      return chain_between(schedule::parse_problem(hard.problem), problem).has_value();
    });
    ASSERT_EQ(word(answer("schedule classify", text), "complexity") == "NP-complete", is_hard) << text;
  }
}

/// Tries every order of the operations, each as early as it can be.
class Exhaustion {
 public:
  Exhaustion(const Problem& problem, const Construction& built)
      : problem_(problem), jobs_(built.jobs), done_(jobs_.size()), ends_(jobs_.size()), free_from_(40) {}

  double least(std::int64_t earliest = 0) {
    double best = infinity;
    bool is_complete = true;
    for (std::size_t number = 0; number < jobs_.size(); ++number) {
      const Construction::Job& job = jobs_[number];
      const std::size_t step = done_[number];
      is_complete = is_complete && step == job.times.size();
      if (step == job.times.size() || (job.after >= 0 && done_[job.after] < jobs_[job.after].times.size()))
        continue;
      const auto own = static_cast<int>(job.route.empty() ? step : job.route[step]);
      for (int machine = own; machine <= (problem_.shop == Shop::identical ? 1 : own); ++machine) {
        const std::int64_t start =
            std::max({ends_[number], job.release, free_from_[machine], job.after < 0 ? 0 : ends_[job.after]});
        if (start < earliest) continue;
        const auto before = std::pair(ends_[number], free_from_[machine]);
        ends_[number] = free_from_[machine] = start + job.times[done_[number]++];
        best = std::min(best, least(start));
        std::tie(ends_[number], free_from_[machine]) = before;
        --done_[number];
      }
    }
    return is_complete ? value() : best;
  }

 private:
  [[nodiscard]] double value() const {
    const bool is_maximum = problem_.criterion <= Criterion::lateness;
    double total = is_maximum ? -infinity : 0;
    for (std::size_t number = 0; number < jobs_.size(); ++number) {
      if (problem_.has_deadlines && ends_[number] > jobs_[number].due) return infinity;
      const auto late = static_cast<double>(ends_[number] - (problem_.has_deadlines ? 0 : jobs_[number].due));
      const double amount =
          std::clamp(late, 0.0, problem_.criterion == Criterion::weighted_late_jobs ? 1 : infinity);
      total = is_maximum ? std::max(total, late) : total + static_cast<double>(jobs_[number].weight) * amount;
    }
    return total;
  }

  Problem problem_;
  std::vector<Construction::Job> jobs_;
  std::vector<std::size_t> done_;
  std::vector<std::int64_t> ends_;
  std::vector<std::int64_t> free_from_;
};

/// The optimum and the threshold.
std::pair<double, double> reduce(const std::string& reference, const schedule::Source& source) {
  const schedule::Recipe& recipe =
      *std::ranges::find(schedule::recipes(), reference, &schedule::Recipe::reference);
  const Construction built = recipe.build(source);
  return {Exhaustion(schedule::parse_problem(recipe.problem), built).least(), built.threshold};
}

TEST(Generate, TheCardsExamplesHold) {
  using Pair = std::pair<double, double>;
  const std::map<char, std::pair<Pair, Pair>> table{
      {'a', {{13, 13}, {14, 13}}},    {'b', {{24, 24}, {25, 24}}}, {'c', {{40, 40}, {43, 40}}},
      {'d', {{38, 39}, {41, 39}}},    {'e', {{0, 0}, {2, 0}}},     {'f', {{40, 40}, {42, 40}}},
      {'g', {{0, 0}, {1, 0}}},        {'h', {{7, 7}, {7, 6}}},     {'i', {{110, 110}, {110, 109}}},
      {'j', {{110, 110}, {110, 109}}}};
  for (const auto& [part, answers] : table) {
    const std::string reference = std::string("Theorem 4(") + part + ")";
    EXPECT_EQ(reduce(reference, {{2, 3, 7}, 5}), answers.first) << part;
    EXPECT_EQ(reduce(reference, {{2, 3, 7}, 6}), answers.second) << part;
  }
  EXPECT_EQ(reduce("Section 4", {{4, 4, 5, 4, 4, 5}, 13}), Pair(408, 408));
  EXPECT_EQ(reduce("Section 4", {{4, 4, 4, 4, 4, 6}, 13}), Pair(410, 409));
  EXPECT_EQ(reduce("Lawler's appendix", {{1, 2, 3, 1, 2, 3}, 6}), Pair(125'834, 126'216));
  EXPECT_EQ(reduce("Lawler's appendix", {{1, 1, 1, 3, 3, 3}, 6}), Pair(127'564, 126'216));
}

TEST(Generate, ASubsetExistsExactlyIfTheThresholdIsMet) {
  for (const schedule::Recipe& recipe : schedule::recipes()) {
    for (std::uint64_t seed = 0; recipe.kind <= schedule::SourceKind::knapsack && seed < 20 * effort();
         ++seed) {
      Random random(seed);
      const bool is_yes = seed % 2 == 0;
      const auto [least, threshold] =
          reduce(recipe.reference, random_source(recipe.kind, 3, 12, is_yes, random));
      EXPECT_EQ(least <= threshold, is_yes) << recipe.reference << " " << seed;
    }
  }
}

TEST(Generate, EveryInstancePassesItsCheckAndTheSolversConfirmTheirs) {
  for (const schedule::Recipe& recipe : schedule::recipes()) {
    for (int seed = 0; seed < 12; ++seed) {
      const bool is_yes = seed % 2 == 0;
      const std::string size =
          std::to_string(recipe.kind == schedule::SourceKind::triples ? 3 : 3 + seed / 2);
      const io::Result result = answer("schedule generate", recipe.problem,
                                       {{"from", recipe.from},
                                        {"seed", std::to_string(seed)},
                                        {"answer", is_yes ? "yes" : "no"},
                                        {"size", size},
                                        {"largest", "20"}});
      const std::map<std::string, std::string> solvers{{"1||sum w_j T_j", "schedule tardiness"},
                                                       {"F|no-wait|Cmax", "schedule no-wait"}};
      if (!solvers.contains(recipe.problem)) continue;
      const double least =
          optimum_of(solvers.at(recipe.problem), io::to_csv(*result.find<io::Table>("jobs")));
      EXPECT_EQ(least <= number(result, "threshold"), is_yes) << recipe.reference << " " << seed;
    }
  }
  const io::Result yes = answer("schedule generate", "F3||Cmax");
  const auto fault = [](const io::Result& changed) {
    return job_of("schedule generate", "F3||Cmax").load()->fault_in(changed).value_or("");
  };
  EXPECT_THAT(fault(with_cell(yes, "schedule", "start", 4, 0.0)), HasSubstr("does not fit"));
  EXPECT_THAT(fault(with_cell(answer("schedule generate", "F3||Cmax", {{"answer", "no"}}), "numbers",
                              "number", 0, 3.0)),
              HasSubstr("do not rule"));
  EXPECT_THAT(refusal_of("schedule generate", "1||Lmax"), HasSubstr("there is no generator for 1||Lmax"));
}

}  // namespace
}  // namespace coppice::test
