#include <numeric>

#include "tests/jobs/optimum.hpp"

namespace coppice::test {
namespace {

using testing::HasSubstr;

constexpr auto no_wait = "schedule no-wait";

/// Tries every order, and starts each job one unit later until it meets no other.
int least_makespan(std::vector<std::vector<int>> jobs) {
  std::ranges::sort(jobs);
  int least = std::numeric_limits<int>::max();
  do {
    std::vector<int> free_from(jobs.front().size());
    for (const std::vector<int>& times : jobs) {
      const auto fits = [&](int now) {
        for (std::size_t machine = 0; machine < times.size(); now += times[machine++]) {
          if (now < free_from[machine]) return false;
        }
        return true;
      };
      int now = 0;
      while (!fits(now)) ++now;
      for (std::size_t machine = 0; machine < times.size(); ++machine)
        free_from[machine] = now += times[machine];
    }
    least = std::min(least, free_from.back());
  } while (std::ranges::next_permutation(jobs).found);
  return least;
}

TEST(NoWait, ItAgreesWithTryingAllOrders) {
  for (std::uint64_t seed = 0; seed < 150 * effort(); ++seed) {
    Random random(seed);
    std::vector jobs(random.between(1, 6), std::vector<int>(random.between(1, 4)));
    std::string text = "job";
    for (std::size_t machine = 0; machine < jobs.front().size(); ++machine)
      text += ",M" + std::to_string(machine);
    for (std::vector<int>& times : jobs) {
      text += "\nJ" + std::to_string(&times - jobs.data());
      for (int& time : times) {
        time = random.below(10);
        text += "," + std::to_string(time);
      }
    }
    EXPECT_EQ(optimum_of(no_wait, text, {{"method", seed % 2 == 0 ? "auto" : "cuts"}}), least_makespan(jobs))
        << text;
  }
}

TEST(NoWait, EveryFormatGivesTheKnownMakespan) {
  for (const char* text : {
           "job,mix,bake,pack\na,3,5,2\nb,4,1,6\nc,2,7,3\nd,5,2,4\n",
           "Monday\n;1;2;3\na;3;5;2\nb;4;1;6,0\nc;2;7;3\nd;5;2;4\n",
           "job\tmix\tbake\tpack\n1\t3\t5\t2\n2\t4\t1\t6\n3\t2\t7\t3\n4\t5\t2\t4\n",
           "Job ID,M1,M2,M3,\n1,3,5,2,\n2,4,1,6,\n3,2,7,3,\n4,5,2,4,\n",
           "Plan 2024\nProduct,1,2,3\na,3,5,2\nb,4,1,6\nc,2,7,3\nd,5,2,4\n",
           "machine a b c d\nmix 3 4 2 5\nbake 5 1 7 2\npack 2 6 3 4\n",
           "4\t3\n3\t4\t2\t5\n5\t1\t7\t2\n2\t6\t3\t4\n",
           "mix,bake,note,pack,job\n3,5,rush,2,a\n4,1,,6,b\n2,7,,3,c\n5,2,new,4,d\n",
           "job,mix,bake,pack\na,3,5,2\nb,4,1,6\nc,2,7,3\nd,5,2,4\nTotal,14,15,15\n",
           "mix,bake,pack\n3,5,2\n4,1,6\n2,7,3\n5,2,4\n",
           "3,5,2\n4,1,6\n2,7,3\n5,2,4\n",
           "number of jobs, number of machines, initial seed, upper bound and lower bound :\n 4 3 873 24 "
           "20\nprocessing times :\n 3 4 2 5\n 5 1 7 2\n 2 6 3 4\n",
           " instance a\n +++++\n A 4x3 shop\n 4 3\n 0 3 1 5 2 2\n 0 4 1 1 2 6\n 0 2 1 7 2 3\n 0 5 1 2 2 4\n "
           "+++++\n",
           "4\t3\n0\t3\t1\t5\t2\t2\n0\t4\t1\t1\t2\t6\n0\t2\t1\t7\t2\t3\n0\t5\t1\t2\t2\t4\n",
           "4 3\n3 5 2\n4 1 6\n2 7 3\n5 2 4\n",
       }) {
    EXPECT_EQ(optimum_of(no_wait, text), 24) << text;
  }
  EXPECT_EQ(optimum_of(no_wait, "1 1\n5\n1 2\n3\n4\n", {{"problem", "2"}}), 7);
}

TEST(NoWait, BadInputAndWrongAnswersAreRefused) {
  EXPECT_THAT(refusal_of(no_wait, "job,mix,due\na,1,2\n"),
              HasSubstr("line 1: the column 'due' is no machine"));
  EXPECT_THAT(refusal_of(no_wait, "job,mix,bake\na,1,2\nb,1,-2\n"),
              HasSubstr("line 3: a processing time goes from 0"));
  EXPECT_THAT(refusal_of(no_wait, "2 2\n0 1 1 2\n1 1 0 2\n"), HasSubstr("line 3: expected the next machine"));
  for (const char* text : {"job,mix,bake\na,about 1,2\nb,1,2\nc,3,4\n", "\na,about 1,2\nb,1,2\nc,3,4\n"})
    EXPECT_THAT(refusal_of(no_wait, text), HasSubstr("line 2: expected a number in column 2"));
  const SimulatedJob job = job_of(no_wait, "job,mix,bake\na,1,5\nb,1,5\n");
  EXPECT_THAT(job.load()->fault_in(with_cell(job.finish(), "schedule", "start", 1, 4.0)).value_or(""),
              HasSubstr("on machine 'bake'"));
}

}  // namespace
}  // namespace coppice::test
