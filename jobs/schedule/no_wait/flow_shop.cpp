#include "jobs/schedule/no_wait/flow_shop.hpp"

#include "io/sheet/sheet.hpp"
#include "io/text/numbers.hpp"
#include "io/text/words.hpp"

namespace coppice::schedule {
namespace {

constexpr int most_jobs = 5000;
constexpr auto bad_time = "a processing time goes from 0 to 1e12";

bool is_time(double time) { return time >= 0 && time <= 1e12; }

FlowShop from_sheet(const io::Sheet& sheet, bool has_header) {
  if (sheet.rows() > most_jobs) sheet.fail(most_jobs, "the limit is 5,000 jobs");
  int names = has_header ? sheet.column({"job", "name", "id", "task", "order", "product"}) : -1;
  if (names < 0 && (sheet.header().front().empty() || !io::looks_like_number(sheet.cell(0, 0)))) names = 0;
  FlowShop shop{Labels(sheet.names(names)), {}, std::vector<std::vector<double>>(sheet.rows())};
  for (int column = 0; column < count_of(sheet.header()); ++column) {
    if (column == names) continue;
    shop.machines.push_back(has_header ? sheet.header()[column] : std::to_string(shop.machines.size() + 1));
    if (io::find_heading({shop.machines.back()},
                         {"due", "duedate", "deadline", "release", "releasedate", "weight"}) == 0)
      sheet.fail(-1, "the column " + io::quote(shop.machines.back()) +
                         " is no machine; only the makespan counts here");
    for (int row = 0; row < sheet.rows(); ++row) {
      if (!is_time(shop.times[row].emplace_back(sheet.needed_number(row, column)))) sheet.fail(row, bad_time);
    }
  }
  return shop;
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
  const io::Text text = io::decode_text(request.input);
  const std::uint64_t wanted = request.options.count("problem").value_or(1);
  io::Numbers numbers(text);
  const auto is_row = [](const std::vector<std::string>& cells) {
    return cells.size() > 1 && std::all_of(cells.begin() + 1, cells.end(), io::looks_like_number) &&
           cells[0].find(';') == std::string::npos;
  };
  if (!find_numbers(numbers) || numbers.line().line().find('\t') != std::string_view::npos) {
    const std::optional<io::Sheet> rows = io::Sheet::read_without_header(text, is_row);
    const bool is_table = rows && !numbers.has_more();
    if (!rows && !numbers.has_more())
      throw io::InputError(
          text.name, 1,
          "this is neither a table with a row for each job nor a flow shop in a published format");
    const std::size_t width = rows ? rows->header().size() : 0;
    bool is_past_header = false;
    const std::optional<io::Sheet> sheet = io::Sheet::read(text, [&](const std::vector<std::string>& cells) {
      is_past_header = is_past_header ||
                       (is_row(cells) && !cells[0].empty() && io::find_heading(cells, {"job", "name"}) != 0);
      return !is_past_header && cells.size() == width && std::count(cells.begin() + 1, cells.end(), "") == 0;
    });
    if ((sheet || is_table) && wanted != 1) throw io::InputError(text.name, "holds only one problem");
    if (sheet || is_table) return sheet ? from_sheet(*sheet, true) : from_sheet(*rows, false);
  }
  FlowShop chosen;
  std::uint64_t problems = 0;
  while (find_numbers(numbers)) {
    FlowShop shop = read_problem(numbers);
    if (++problems == wanted) chosen = std::move(shop);
  }
  const std::string held = "holds " + std::to_string(problems) + (problems == 1 ? " problem" : " problems");
  if (wanted > problems)
    throw io::InputError(text.name, held + ", so there is no --problem " + std::to_string(wanted));
  if (problems > 1 && !request.options.flag("problem"))
    request.tell("the file " + held + "; this is the first, and --problem chooses another");
  return chosen;
}

}  // namespace coppice::schedule
