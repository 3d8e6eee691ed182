#include "jobs/report/report.hpp"

#include <cmath>

#include "io/report/page.hpp"
#include "jobs/batch/active_job.hpp"
#include "jobs/batch/ledger.hpp"
#include "jobs/run/sitting.hpp"

namespace coppice {
namespace {

using Marks = std::vector<io::Chart::Mark>;
using Shape = io::Series::Shape;

/// For each list or table: the jobs share this many rows, within these limits for one.
constexpr std::size_t rows_in_all = 200'000;
constexpr std::size_t fewest_rows = 20;
constexpr std::size_t most_rows = 10'000;

Marks later_sittings(const io::RunRecord& run) {
  Marks marks;
  double seconds = 0;
  for (std::size_t number = 1; number < run.sittings.size(); ++number)
    marks.push_back({seconds += run.sittings[number - 1].seconds, "sitting " + std::to_string(number + 1)});
  return marks;
}

io::Chart draw_history(const std::vector<io::HistoryPoint>& history, const io::Result& result, Marks marks) {
  const bool is_interval = std::ranges::count(result.fields(), "lower", &io::Result::Field::key) > 0;
  io::Chart chart{is_interval ? "Bounds over time" : "Incumbent and bound over time",
                  "time (s)",
                  is_interval ? "probability" : "objective",
                  {{is_interval ? "lower" : "incumbent", Shape::stairs},
                   {is_interval ? "upper" : "bound", Shape::stairs}},
                  false,
                  std::move(marks)};
  for (const io::HistoryPoint& point : history) {
    for (io::Series& series : chart.series) series.x.push_back(point.seconds);
    chart.series[0].y.push_back(point.objective);
    chart.series[1].y.push_back(point.bound);
  }
  return chart;
}

std::vector<io::Figure> figures_of(const io::RunSubject& subject, const JobKind& kind,
                                   const io::Result& result) {
  if (kind.draw == nullptr) return {};
  return with_request(subject, [&](const JobRequest& request) { return kind.draw(request, result); });
}

void add_history(std::vector<io::Figure>& figures, const std::vector<io::HistoryPoint>& history,
                 const io::Result& result, Marks marks) {
  const auto is_known = [](const io::HistoryPoint& point) {
    return !std::isnan(point.objective) || !std::isnan(point.bound);
  };
  if (std::ranges::count_if(history, is_known) > 1)
    figures.emplace_back(draw_history(history, result, std::move(marks)));
}

io::Chart draw_completions(const io::RunRecord& run, const io::BatchRecord& batch) {
  io::Series series{"finished", Shape::stairs, {0}};
  for (const io::BatchJob& job : batch.jobs) {
    if (job.is_listed && job.state == io::JobState::finished) series.x.push_back(job.ended);
  }
  std::ranges::sort(series.x);
  for (std::size_t count = 0; count < series.x.size(); ++count)
    series.y.push_back(static_cast<double>(count));
  if (const auto* seconds = run.result.find<double>("seconds")) {
    series.x.push_back(std::max(*seconds, series.x.back()));
    series.y.push_back(series.y.back());
  }
  return {"Jobs finished over time", "time (s)", "jobs", {series}, false, later_sittings(run)};
}

std::string batch_page(const io::RunRecord& run, const io::BatchRecord& batch, const std::string& path,
                       bool is_live) {
  io::Page page(
      run, is_live,
      std::clamp(rows_in_all / std::max<std::size_t>(batch.jobs.size(), 1), fewest_rows, most_rows));
  std::vector<std::string> varied;
  for (const io::BatchJob& job : batch.jobs) {
    if (!job.is_listed) break;
    for (const io::Varied& value : job.order.varied) {
      if (std::ranges::count(varied, value.name) == 0) varied.push_back(value.name);
    }
    const io::Result result = job.whole_result();
    const JobKind& kind = kind_named(job.order.kind, path);
    const bool has_answer = job.history.size > 0 && result.status() != "error";
    std::vector<io::Figure> figures;
    if (has_answer && kind.draw != nullptr) figures = figures_of(batch::subject_of(batch, job), kind, result);
    const auto history = batch::JobHistory::of(job);
    Marks marks;
    for (const double seconds : history.resumed)
      marks.push_back({seconds, "sitting " + std::to_string(marks.size() + 2)});
    add_history(figures, history.points, result, std::move(marks));
    page.add_job(result, figures);
  }
  page.set_table(batch.table(), varied);
  page.add_figure(draw_completions(run, batch));
  return page.html();
}

}  // namespace

std::string report_page(io::RunFileReader& file, const std::string& path, bool is_live) {
  const io::RunRecord& run = file.record();
  if (file.is_batch()) return batch_page(run, file.batch(), path, is_live);
  io::Page page(run, is_live, most_rows);
  std::vector<io::Figure> figures = figures_of(run.subject, kind_named(run.subject.job, path), run.result);
  add_history(figures, run.history, run.result, later_sittings(run));
  page.add_job(run.result, figures);
  return page.html();
}

}  // namespace coppice
