#include "io/run_file/batch_record.hpp"

#include <cmath>

#include "io/result/encoding.hpp"
#include "io/text/words.hpp"

namespace coppice::io {
namespace {

/// Collects columns in which each row may lack a cell. One is numeric unless some cell is text.
class SparseTable {
 public:
  explicit SparseTable(std::size_t rows) : rows_(rows) {}

  [[nodiscard]] bool has(const std::string& name) const { return places_.contains(name); }

  void set(const std::string& name, std::size_t row, const Value& value) {
    const auto [place, is_new] = places_.try_emplace(name, table_.columns.size());
    if (is_new) table_.columns.push_back({name, std::vector<double>(rows_, NAN)});
    auto& cells = table_.columns[place->second].cells;
    if (const auto* text = std::get_if<std::string>(&value)) {
      if (const auto* numbers = std::get_if<std::vector<double>>(&cells)) cells = texts_of(*numbers);
      std::get<std::vector<std::string>>(cells)[row] = *text;
    } else if (!std::holds_alternative<Null>(value)) {
      const auto* whole = std::get_if<std::int64_t>(&value);
      const double number = whole != nullptr ? static_cast<double>(*whole) : std::get<double>(value);
      if (auto* numbers = std::get_if<std::vector<double>>(&cells)) {
        (*numbers)[row] = number;
      } else {
        std::get<std::vector<std::string>>(cells)[row] = format_number(number);
      }
    }
  }

  Table take() { return std::move(table_); }

 private:
  static std::vector<std::string> texts_of(const std::vector<double>& numbers) {
    std::vector<std::string> texts(numbers.size());
    for (std::size_t row = 0; row < numbers.size(); ++row) {
      if (!std::isnan(numbers[row])) texts[row] = format_number(numbers[row]);
    }
    return texts;
  }

  std::size_t rows_;
  Table table_;
  std::map<std::string, std::size_t> places_;
};

}  // namespace

std::string to_string(JobState state) {
  switch (state) {
    case JobState::waiting: return "waiting";
    case JobState::open: return "open";
    case JobState::limited: return "limited";
    case JobState::finished: return "finished";
    case JobState::refused: return "refused";
    default: return "failed";
  }
}

void BatchJob::take_work_of(const BatchJob& other) {
  BatchJob taken = other;
  taken.order = std::move(order);
  taken.files = std::move(files);
  taken.is_listed = is_listed;
  *this = std::move(taken);
}

Result BatchJob::whole_result() const { return result.size == 0 ? brief : decode_result(result.read()); }

std::string BatchJob::json_head() const {
  std::string varied;
  for (const auto& [name, value, type] : order.varied) {
    varied += (varied.empty() ? "" : ",") + json_string(name) + ":" +
              (type == Varied::Type::text ? json_string(value) : value);
  }
  return R"({"name":)" + json_string(order.name) + R"(,"input":)" + json_string(order.input) +
         R"(,"vary":{)" + varied + R"(},"state":")" + to_string(state) + R"(",)";
}

std::string BatchJob::json_tail() const {
  if (json.size == 0) return to_json(brief).substr(1);
  const Bytes tail = json.read();
  return {tail.begin(), tail.end()};
}

Table BatchRecord::table() const {
  const auto rows = static_cast<std::size_t>(std::ranges::count(jobs, true, &BatchJob::is_listed));
  SparseTable table(rows);
  std::vector<std::string> varied;
  for (std::size_t row = 0; row < rows; ++row) {
    const JobOrder& order = jobs[row].order;
    table.set("name", row, order.name);
    table.set("job", row, order.kind);
    table.set("input", row, order.input);
    for (const auto& [name, value, type] : order.varied) {
      if (!table.has(name)) varied.push_back(name);
      const double number = type == Varied::Type::number ? parse_number(value).value_or(NAN) : NAN;
      table.set(name, row, std::abs(number) < 0x1p53 ? Value(number) : value);  // a seed keeps all its digits
    }
  }
  for (std::size_t row = 0; row < rows; ++row) table.set("state", row, to_string(jobs[row].state));
  for (const bool are_last : {false, true}) {
    for (std::size_t row = 0; row < rows; ++row) {
      for (const auto& [key, value] : jobs[row].brief.fields()) {
        if (key == "job" || is_one_of(key, {"nodes", "open_tasks", "seconds", "note", "error"}) != are_last)
          continue;
        table.set(std::ranges::count(varied, key) > 0 ? "result_" + key : key, row, value);
      }
    }
  }
  return table.take();
}

}  // namespace coppice::io
