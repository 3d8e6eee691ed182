#include "jobs/schedule/no_wait/flow_shop.hpp"

#include "io/sheet/matrix.hpp"
#include "io/text/numbers.hpp"
#include "io/text/words.hpp"
#include "jobs/optimum/settings.hpp"

namespace coppice::schedule {
namespace {

constexpr int most_jobs = 5000;
constexpr auto bad_time = "a processing time goes from 0 to 1e12";

bool is_time(double time) { return time >= 0 && time <= 1e12; }

/// Rows are jobs, unless the corner says that they are machines.
FlowShop from_grid(const io::Sheet& grid, const JobRequest& request) {
  io::Matrix table = io::matrix_in(grid, request.warn);
  for (std::size_t at = 0; at < table.values.size(); ++at) {
    if (!is_time(table.values[at]))
      throw io::InputError(request.input.name, table.lines[at / table.columns.size()],
                           std::string(bad_time) + ", and each job needs one on each machine");
  }
  if (table.corner.starts_with("machine")) table = table.transposed();
  if (table.values.empty() || count_of(table.rows) > most_jobs)
    grid.fail(0, "a table has from 1 to 5,000 jobs, and at least one machine");
  if (const int other = io::find_heading(
          table.columns, {"due", "duedate", "deadline", "release", "releasedate", "weight", "total"});
      other >= 0)
    grid.fail(
        0, "the column " + io::quote(table.columns[other]) + " is no machine; only the makespan counts here");
  FlowShop shop{Labels(table.rows), table.columns, {}};
  for (auto first = table.values.begin(); first != table.values.end(); first += count_of(table.columns))
    shop.times.emplace_back(first, first + count_of(table.columns));
  return shop;
}

/// The published formats have blanks between their numbers, and a line of sizes that is unlike the others or
/// fits them.
bool is_table(const io::Sheet& grid) {
  if (grid.separator() != ' ' && grid.separator() != '\t' && grid.header().size() > 1) return true;
  for (int row = 1; row < grid.rows(); ++row) {
    if (grid.cell(row, count_of(grid.header()) - 1).empty()) return false;
  }
  const std::vector<std::string>& first = grid.header();
  if (first.size() < 2 || !io::looks_like_number(first[0])) return grid.rows() > 1;
  const double numbers = io::parse_number(first[0]).value_or(0) * io::parse_number(first[1]).value_or(0);
  return !first.back().empty() && ((first.size() != 2 && first.size() != 5) ||
                                   numbers != static_cast<double>(first.size()) * (grid.rows() - 1));
}

/// Moves to the next line that has only numbers.
bool find_numbers(io::Numbers& numbers) {
  const auto is_number = [](std::string_view word) { return io::parse_number(word).has_value(); };
  while (numbers.has_more() && !std::ranges::all_of(numbers.line().words(), is_number)) numbers.skip_line();
  return numbers.has_more();
}

/// The numbers of jobs and machines, and then: a line for each machine, as Taillard has it; or a line for
/// each job, with its times or with pairs of a machine and a time.
FlowShop read_problem(io::Numbers& numbers) {
  const int jobs = numbers.whole("the number of jobs", 1, most_jobs);
  const int machines = numbers.count("the number of machines");
  numbers.expect_room(static_cast<double>(jobs) * machines);
  if (numbers.has_more() && !numbers.starts_line()) numbers.skip_line();
  find_numbers(numbers);
  const std::vector<std::string_view>& words = numbers.line().words();
  bool has_pairs = count_of(words) == 2 * machines;
  const int first_machine = has_pairs && words[0] == "1" ? 1 : 0;
  for (int at = 0; has_pairs && at < machines; ++at)
    has_pairs = words[2 * at] == std::to_string(at + first_machine);
  const bool is_by_machine = !has_pairs && (count_of(words) == jobs || count_of(words) != machines);
  FlowShop shop{Labels(io::numbered(jobs)), io::numbered(machines),
                std::vector(jobs, std::vector<double>(machines))};
  for (int at = 0; at < jobs * machines; ++at) {
    const int machine = is_by_machine ? at / jobs : at % machines;
    if (has_pairs)
      numbers.whole("the next machine of a flow shop", machine + first_machine, machine + first_machine);
    double& time = shop.times[is_by_machine ? at % jobs : at / machines][machine];
    time = numbers.number("a processing time");
    if (!is_time(time)) numbers.fail(bad_time);
  }
  if (numbers.has_more() && !numbers.starts_line()) numbers.expect_end();
  return shop;
}

}  // namespace

FlowShop read_flow_shop(const JobRequest& request) {
  const io::Text text = request.text();
  const std::uint64_t wanted = request.options.count("problem").value_or(1);
  io::Numbers numbers(text);
  const int format = choice_of(request.options, "format", {"auto", "csv", "published"});
  const bool is_published = format == 0 ? text.content.find("processing times :") != std::string::npos ||
                                              text.content.find("+++++") != std::string::npos
                                        : format == 2;
  const std::optional<io::Sheet> grid = is_published ? std::nullopt : io::Sheet::read_grid(text);
  if (!is_published && !grid)
    throw io::InputError(
        text.name, 1,
        "this is neither a table with a row for each job nor a flow shop in a published format");
  if (grid && (format == 1 || is_table(*grid))) {
    check_problem(request, 1);
    return from_grid(*grid, request);
  }
  FlowShop chosen;
  std::uint64_t problems = 0;
  while (find_numbers(numbers)) {
    FlowShop shop = read_problem(numbers);
    if (++problems == wanted) chosen = std::move(shop);
  }
  check_problem(request, problems);
  return chosen;
}

}  // namespace coppice::schedule
