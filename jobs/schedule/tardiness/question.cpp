#include "jobs/schedule/tardiness/question.hpp"

#include "io/sheet/sheet.hpp"
#include "io/text/numbers.hpp"
#include "io/text/words.hpp"
#include "jobs/optimum/settings.hpp"

namespace coppice::schedule {
namespace {

const io::Keys time_keys{"time", "processingtime", "processing", "duration", "p",
                         "pj",   "length",         "hours",      "minutes"};
const io::Keys due_keys{"due", "duedate", "duetime", "d", "dj", "deadline"};
constexpr auto negative = "a processing time or a weight cannot be negative";

JobList from_sheet(const io::Sheet& sheet, const io::Warn& warn) {
  if (sheet.rows() > most_jobs) sheet.fail(most_jobs, "the limit is 10,000 jobs");
  const int times = sheet.column(time_keys);
  const int dues = sheet.column(due_keys);
  const int weights =
      sheet.column({"weight", "w", "wj", "penalty", "priority", "tardinessweight", "tardinesscost", "cost"});
  const int releases = sheet.column({"release", "releasedate", "releasetime", "r", "rj", "ready", "arrival"});
  JobList jobs{Labels(sheet.names()), {}, {}, {}};
  for (int row = 0; row < sheet.rows(); ++row) {
    if (sheet.number(row, releases).value_or(0) != 0)
      sheet.fail(row, "this job has a release date, but all must be ready at time 0");
    jobs.times.push_back(sheet.needed_number(row, times));
    jobs.dues.push_back(sheet.needed_number(row, dues));
    jobs.weights.push_back(sheet.number(row, weights).value_or(1));
    if (jobs.times.back() < 0 || jobs.weights.back() < 0) sheet.fail(row, negative);
  }
  sheet.warn_of_unused(warn);
  return jobs;
}

double from_zero(io::Numbers& numbers, const char* what) {
  const double value = numbers.number(what);
  if (value < 0) numbers.fail(negative);
  return value;
}

JobList from_lines(io::Numbers& numbers) {
  const int count = numbers.whole("the number of jobs", 1, most_jobs);
  JobList jobs{Labels(io::numbered(count)), {}, {}, {}};
  for (std::size_t width = 0; count_of(jobs.times) < count;) {
    const std::size_t words = numbers.has_more() ? numbers.line().words().size() : 2;
    if (words < 2 || words > 3 || (width != 0 && std::exchange(width, words) != words && numbers.has_more()))
      numbers.fail("each job has a line with its processing time, its due date and perhaps its weight");
    width = words;
    jobs.times.push_back(from_zero(numbers, "a processing time"));
    jobs.dues.push_back(numbers.number("a due date"));
    jobs.weights.push_back(width == 3 ? from_zero(numbers, "a weight") : 1);
  }
  numbers.expect_end();
  return jobs;
}

JobList from_or_library(io::Numbers& numbers, int count, std::uint64_t wanted, const JobRequest& request) {
  JobList chosen;
  std::uint64_t problems = 0;
  while (numbers.has_more()) {
    JobList jobs{{}, std::vector<double>(count), std::vector<double>(count), std::vector<double>(count)};
    for (double& time : jobs.times) time = from_zero(numbers, "a processing time");
    for (double& weight : jobs.weights) weight = from_zero(numbers, "a weight");
    for (double& due : jobs.dues) due = numbers.number("a due date");
    if (++problems == wanted) chosen = std::move(jobs);
  }
  check_problem(request, problems);
  chosen.names = Labels(io::numbered(count));
  return chosen;
}

}  // namespace

JobList read_jobs(const JobRequest& request) {
  const io::Text text = request.text();
  const std::uint64_t problem = request.options.count("problem").value_or(1);
  const std::optional<std::uint64_t> count = request.options.count("jobs");
  if (count > std::uint64_t{most_jobs}) throw io::InputError("--jobs may be at most 10,000");
  const std::optional<io::Sheet> sheet = io::Sheet::read(text, [](const std::vector<std::string>& header) {
    return io::find_heading(header, time_keys) >= 0 && io::find_heading(header, due_keys) >= 0;
  });
  io::Numbers numbers(text);
  if (!sheet && (!numbers.has_more() || !io::parse_number(numbers.peek())))
    numbers.fail("this is neither a table with the columns time and due, nor a list of numbers");
  if (!sheet && numbers.line().words().size() > 1) {
    if (!count)
      numbers.fail(
          "an OR-Library file does not say how many jobs a problem has; give --jobs, such as --jobs 40 for "
          "wt40");
    return from_or_library(numbers, static_cast<int>(*count), problem, request);
  }
  check_problem(request, 1);
  JobList jobs = sheet ? from_sheet(*sheet, request.warn) : from_lines(numbers);
  if (count.value_or(jobs.times.size()) != jobs.times.size())
    throw io::InputError(text.name,
                         "has " + std::to_string(jobs.times.size()) + " jobs, but --jobs says otherwise");
  return jobs;
}

}  // namespace coppice::schedule
