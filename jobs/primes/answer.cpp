#include "jobs/primes/answer.hpp"

#include <map>

#include "io/text/words.hpp"
#include "jobs/mip/model_io.hpp"

namespace coppice::primes {
namespace {

/// Turns the system's points into the model's.
class Speller {
 public:
  explicit Speller(const Question& question)
      : question_(question),
        spellings_(spellings_of(question.model)),
        base_((question.base.size() + 63) / 64) {
    for (int column = 0; column < count_of(question.base); ++column)
      base_[column / 64] |= Word{question.base[column]} << column % 64;
  }

  /// Calls visit(column) for the model's ones, in order.
  void each_one(const PointList& points, std::size_t point, const auto& visit) {
    points.read(point, ones_);
    bits_ = base_;
    for (const int one : ones_) bits_[question_.columns[one] / 64] ^= Word{1} << question_.columns[one] % 64;
    for (int at = 0; at < count_of(bits_); ++at) {
      for (Word rest = bits_[at]; rest != 0; rest &= rest - 1) visit(64 * at + std::countr_zero(rest));
    }
  }

  const std::string& text_of(const PointList& points, std::size_t point) {
    text_.clear();
    each_one(points, point, [&](int column) { text_.append(spellings_[column]).push_back(' '); });
    if (!text_.empty()) text_.pop_back();
    return text_;
  }

 private:
  const Question& question_;
  std::vector<std::string> spellings_;
  Words base_;
  Words bits_;
  std::vector<int> ones_;
  std::string text_;
};

io::Table table_of_list(const io::Result& result, const char* key, const char* objectives_key,
                        std::size_t most) {
  const auto first = [&]<class Cell>(std::span<const Cell> cells) {
    cells = cells.first(std::min(most, cells.size()));
    return std::vector<Cell>(cells.begin(), cells.end());
  };
  io::Table table;
  table.columns.push_back({"objective", first(cells_of<double>(result, objectives_key))});
  table.columns.push_back({"ones", first(cells_of<std::string>(result, key))});
  return table;
}

}  // namespace

std::vector<std::string> spellings_of(const LinearModel& model) {
  std::vector<std::string> spellings = model.column_names;
  for (std::string& name : spellings) {
    if (name.empty() || name.find_first_of(" \"") != std::string::npos)
      name = '"' + io::replace_all(name, "\"", "\"\"") + '"';
  }
  return spellings;
}

void split_point(std::string_view point, std::vector<std::string_view>& words) {
  words.clear();
  for (std::size_t begin = 0, end = 0; begin < point.size(); begin = ++end) {
    for (bool is_quoted = false; end < point.size() && (is_quoted || point[end] != ' '); ++end)
      is_quoted = is_quoted != (point[end] == '"');
    words.emplace_back(point.data() + begin, end - begin);
  }
}

void describe_best(const Question& question, const PointList& points, io::Result& result) {
  if (points.size() == 0) return;
  std::vector<double> solution(question.model.column_count());
  Speller(question).each_one(points, 0, [&](int column) { solution[column] = 1; });
  result.set("objective", question.objective_at(points.cost(0)));
  result.set("solution", mip::nonzeros(question.model, solution));
}

void list_points(const Question& question, const PointList& points, const char* key,
                 const char* objectives_key, io::Result& result) {
  Speller speller(question);
  std::vector<std::string> texts(points.size());
  std::vector<double> objectives(points.size());
  for (std::size_t point = 0; point < points.size(); ++point) {
    texts[point] = speller.text_of(points, point);
    objectives[point] = question.objective_at(points.cost(point));
  }
  const auto set = [&](const char* name, const char* heading, auto& cells) {
    io::Table table;
    table.columns.push_back({heading, std::move(cells)});
    result.set(name, std::move(table));
  };
  set(key, "ones", texts);
  set(objectives_key, "objective", objectives);
}

double bytes_to_show(const Question& question, const PointList& points, std::size_t most) {
  constexpr std::size_t samples = 100;
  if (points.size() == 0) return 0;
  Speller speller(question);
  std::size_t letters = 0;
  for (std::size_t at = 0; at < samples; ++at)
    letters += speller.text_of(points, at * points.size() / samples).size();
  return static_cast<double>(std::min(most, points.size())) *
             (200 + 5 * static_cast<double>(letters) / samples) +
         3 * static_cast<double>(points.bytes());
}

io::Table table_of_primes(const io::Result& result) {
  return table_of_list(result, "primes", "objectives", PointList::all);
}

std::string summarise(const io::Result& result) {
  constexpr std::size_t most_rows = 20;
  io::Result shown = result.without_lists();
  const bool has_candidates = cells_of<std::string>(result, "primes").empty();
  const char* key = has_candidates ? "candidates" : "primes";
  const std::size_t rows = cells_of<std::string>(result, key).size();
  if (rows == 0) return io::to_summary(shown);
  shown.set(key,
            table_of_list(result, key, has_candidates ? "candidate_objectives" : "objectives", most_rows));
  return io::to_summary(shown) +
         (rows > most_rows ? "  and " + std::to_string(rows - most_rows) + " more; --json gives all\n" : "");
}

std::vector<io::Figure> draw(const JobRequest& /*request*/, const io::Result& result) {
  constexpr std::size_t most_steps = 2000;
  constexpr std::size_t most_bars = 40;
  const auto primes = cells_of<std::string>(result, "primes");
  const auto objectives = cells_of<double>(result, "objectives");
  if (primes.size() < 2) return {};
  io::Series stairs{"objective", io::Series::Shape::stairs};
  for (std::size_t step = 0, steps = std::min(primes.size(), most_steps); step < steps; ++step) {
    const std::size_t at = step * (primes.size() - 1) / (steps - 1);
    stairs.x.push_back(static_cast<double>(at + 1));
    stairs.y.push_back(objectives[at]);
  }
  std::vector<io::Figure> figures;
  figures.emplace_back(
      io::Chart{"The listed primes, best first", "place in the list", "objective", {stairs}});

  std::map<std::string_view, double> uses;
  std::vector<std::string_view> words;
  for (const std::string& prime : primes) {
    split_point(prime, words);
    for (const std::string_view word : words) ++uses[word];
  }
  std::vector<std::pair<std::string_view, double>> ranked(uses.begin(), uses.end());
  std::ranges::stable_sort(ranked, std::greater(), [](const auto& use) { return use.second; });
  ranked.resize(std::min(ranked.size(), most_bars));
  io::Gantt bars{"The columns that are 1 most often",
                 {},
                 {},
                 "In how many of the listed primes each column is 1.",
                 "primes",
                 "column"};
  for (const auto& [name, count] : ranked) {
    bars.bars.push_back({count_of(bars.rows), 0, count, 0, std::string(name)});
    bars.rows.emplace_back(name);
  }
  figures.emplace_back(std::move(bars));
  return figures;
}

}  // namespace coppice::primes
