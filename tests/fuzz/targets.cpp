#include "tests/fuzz/targets.hpp"

#include <map>

#include "engine/search/turns.hpp"
#include "io/model/solution_file.hpp"
#include "io/result/encoding.hpp"
#include "io/run_file/run_file.hpp"
#include "jobs/batch/batch_file.hpp"
#include "jobs/job_list.hpp"

namespace coppice::test {
namespace {

using Target = std::function<void(const io::InputFile&)>;

void load(const std::string& job, const io::InputFile& input, const Options& options,
          io::Attachments attachments = {}) {
  const io::Warn ignore = [](const std::string&) {};
  find_job_kind(job)->load(
      {input, options, ignore, {}, ignore, infinity, [] { return 1; }, std::move(attachments)});
}

/// All formats of the job, with all that it checks and prepares before it searches.
Target job(const std::string& name, const std::map<std::string, std::string>& options = {}) {
  return [=](const io::InputFile& file) { load(name, file, Options(options)); };
}

void read_direction(const io::InputFile& file) {
  const std::string model =
      "Maximize\n 5 x + 4 y\nSubject To\n wood: 3 x + 2 y <= 17\n time: x + 3 y = 14\nEnd\n";
  load("sweep", {"model", {model.begin(), model.end()}}, {}, {{"rhs", file}});
}

void read_answers(const io::InputFile& file) {
  const std::string knapsack = "2 2\n1\n1 3 0\n1 0 3\n";
  load("pareto", {"model", {knapsack.begin(), knapsack.end()}}, Options({{"ask", "true"}, {"quiet", "true"}}),
       {{"answers", file}});
}

void read_option(const io::InputFile& file) {
  if (file.bytes.empty()) return;
  const auto type = static_cast<OptionType>(file.bytes.front() % (static_cast<int>(OptionType::size) + 1));
  Options().set({"option", type, OptionRole::sitting, {}}, {file.bytes.begin() + 1, file.bytes.end()});
}

/// What a run file holds behind its checksums.
void read_state(const io::InputFile& file) {
  if (file.bytes.empty()) return;
  const ByteView bytes = ByteView(file.bytes).subspan(1);
  io::reading(file.name, [&] {
    if (file.bytes.front() % 3 == 0) io::decode_snapshot(bytes);
    if (file.bytes.front() % 3 == 1) io::decode_result(bytes);
    if (file.bytes.front() % 3 == 2) turns::subtrees_among(unpack_tasks(bytes));
  });
}

const std::map<std::string, Target>& targets() {
  static const std::map<std::string, Target> all{
      {"text",
       [](const io::InputFile& file) { io::decode_text(file, file.bytes.size() % 2 == 0 ? "" : "gbk"); }},
      {"model", job("solve")},
      {"network", job("reliability", {{"p", "0.9"}})},
      {"tsp", job("tsp")},
      {"locate", job("locate")},
      {"tardiness", job("schedule tardiness")},
      {"no-wait", job("schedule no-wait")},
      {"problem", job("schedule classify")},
      {"pareto", job("pareto")},
      {"answers", read_answers},
      {"primes", job("enumerate primes", {{"order", "p2"}})},
      {"polyhedron", job("enumerate vertices")},
      {"lcp", job("enumerate vertices", {{"lcp", "true"}})},
      {"allocate", job("allocate", {{"budget", "10"}})},
      {"cutstock", job("cutstock")},
      {"expand", job("expand", {{"budget", "10"}})},
      {"direction", read_direction},
      {"solution", [](const io::InputFile& file) { io::read_solution(io::decode_text(file), {"x", "a b"}); }},
      {"batch", [](const io::InputFile& file) { batch::read_batch_file(io::decode_text(file)); }},
      {"option", read_option},
      {"state", read_state}};
  return all;
}

}  // namespace

std::vector<std::string> fuzz_targets() {
  std::vector<std::string> names;
  for (const auto& [name, target] : targets()) names.push_back(name);
  return names;
}

std::string feed(const std::string& target, ByteView bytes) {
  try {
    targets().at(target)({"input", {bytes.begin(), bytes.end()}});
    return {};
  } catch (const io::InputError& error) {
    return error.what();
  }
}

}  // namespace coppice::test
