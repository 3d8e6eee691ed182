#include "io/report/page.hpp"

#include <array>
#include <cmath>

#include "chart.js.hpp"
#include "gantt.js.hpp"
#include "graph.js.hpp"
#include "io/text/words.hpp"
#include "page.html.hpp"
#include "page.js.hpp"
#include "table.js.hpp"
#include "widgets.js.hpp"

namespace coppice::io {
namespace {

std::string json(double number) { return std::isfinite(number) ? format_number(number) : "null"; }
std::string json(std::int64_t whole) { return std::to_string(whole); }
std::string json(int whole) { return std::to_string(whole); }
std::string json(bool flag) { return flag ? "true" : "false"; }
std::string json(const std::string& text) { return json_string(text); }
std::string json(Null /*nothing*/) { return "null"; }

void append(std::string& list, const std::string& item) { list.append(list.empty() ? "" : ",").append(item); }

template <class T>
std::string list_of(const std::vector<T>& items, const auto& json_of, std::size_t most = SIZE_MAX) {
  std::string list;
  for (std::size_t at = 0; at < std::min(items.size(), most); ++at) append(list, json_of(items[at]));
  return "[" + list + "]";
}

std::string json(const Table::List& list) {
  constexpr std::size_t most_names = 8;
  std::string text;
  for (std::size_t at = 0; list && at < std::min(list->names.size(), most_names); ++at)
    text += (at > 0 ? ", " : "") + list->names[at] + "=" + format_number(list->values[at]);
  if (list && list->names.size() > most_names)
    text += " and " + std::to_string(list->names.size() - most_names) + " more";
  return json(text);
}

template <class T>
std::string json(const std::vector<T>& items, std::size_t most = SIZE_MAX) {
  return list_of(items, [](const T& item) { return json(item); }, most);
}

/// A table shows a vector as text.
std::string json(const std::vector<Table::Vector>& vectors, std::size_t most) {
  return list_of(vectors, [](const Table::Vector& numbers) { return json(to_text(numbers)); }, most);
}

std::string object(std::initializer_list<std::pair<const char*, std::string>> members) {
  std::string text;
  for (const auto& [key, value] : members) append(text, std::string("\"") + key + "\":" + value);
  return "{" + text + "}";
}

std::string json(const Table& table, std::size_t most_rows) {
  const auto column_of = [&](const Table::Column& column) {
    return object(
        {{"name", json(column.name)},
         {"cells", std::visit([&](const auto& cells) { return json(cells, most_rows); }, column.cells)}});
  };
  return object({{"rows", std::to_string(table.rows())}, {"columns", list_of(table.columns, column_of)}});
}

/// Pairs of key and value.
std::string json(const Result& result, std::size_t most_rows) {
  return list_of(result.fields(), [&](const Result::Field& field) {
    const auto value_of = [&]<class T>(const T& held) {
      if constexpr (std::same_as<T, Table>) {
        return json(held, most_rows);
      } else if constexpr (std::same_as<T, NamedValues>) {
        return json(Table{{{"name", held.names}, {"value", held.values}}}, most_rows);
      } else {
        return json(held);
      }
    };
    return "[" + json(field.key) + "," + std::visit(value_of, field.value) + "]";
  });
}

std::string json(const Chart& chart) {
  const auto series_of = [](const Series& series) {
    constexpr std::array shapes{R"("line")", R"("stairs")", R"("segments")", R"("points")"};
    return object({{"name", json(series.name)},
                   {"shape", shapes.at(static_cast<std::size_t>(series.shape))},
                   {"x", json(series.x)},
                   {"y", json(series.y)},
                   {"closed", json(series.is_closed)},
                   {"notes", json(series.notes)}});
  };
  const auto mark_of = [](const Chart::Mark& mark) {
    return object({{"x", json(mark.x)}, {"label", json(mark.label)}});
  };
  return object({{"title", json(chart.title)},
                 {"xLabel", json(chart.x_label)},
                 {"yLabel", json(chart.y_label)},
                 {"logY", json(chart.is_logarithmic)},
                 {"series", list_of(chart.series, series_of)},
                 {"marks", list_of(chart.marks, mark_of)}});
}

std::string json(const Gantt& gantt) {
  const auto of_bars = [&](auto member) {
    return list_of(gantt.bars, [&](const Gantt::Bar& bar) { return json(bar.*member); });
  };
  return object({{"title", json(gantt.title)},
                 {"rows", json(gantt.rows)},
                 {"places", of_bars(&Gantt::Bar::row)},
                 {"starts", of_bars(&Gantt::Bar::start)},
                 {"ends", of_bars(&Gantt::Bar::end)},
                 {"shades", of_bars(&Gantt::Bar::shade)},
                 {"labels", of_bars(&Gantt::Bar::label)},
                 {"notes", of_bars(&Gantt::Bar::note)},
                 {"quantity", json(gantt.quantity)},
                 {"noun", json(gantt.noun)},
                 {"caption", json(gantt.caption)}});
}

std::string sittings_of(const RunRecord& run) {
  std::vector<std::vector<WorkerTime>> workers(run.sittings.size());
  for (const WorkerTime& worker : run.workers)
    workers.at(static_cast<std::size_t>(worker.sitting)).push_back(worker);
  const auto time_of = [](const WorkerTime& worker) {
    return "[" + json(worker.rank) + "," + json(worker.thread) + "," +
           json(std::round(worker.busy * 1e6) / 1e6) + "]";
  };
  return list_of(run.sittings, [&](const Sitting& sitting) {
    return object({{"started", json(sitting.started)},
                   {"hosts", json(sitting.hosts)},
                   {"program", json(sitting.program)},
                   {"ranks", json(sitting.ranks)},
                   {"threads", json(sitting.threads)},
                   {"seconds", json(sitting.seconds)},
                   {"workers", list_of(workers[&sitting - run.sittings.data()], time_of)}});
  });
}

}  // namespace

Page::Page(const RunRecord& run, bool is_live, std::size_t most_rows)
    : most_rows_(most_rows),
      head_(R"("title":)" + json(run.subject.input.name) + R"(,"kind":)" + json(run.subject.job) +
            R"(,"live":)" + json(is_live) + R"(,"sittings":)" + sittings_of(run)) {
  if (run.subject.job == batch_kind) head_ += R"(,"totals":)" + json(run.result, 0);
}

void Page::set_table(const Table& jobs, const std::vector<std::string>& varied) {
  head_ += R"(,"table":)" + json(jobs, SIZE_MAX) + R"(,"varied":)" + json(varied);
}

std::string Page::json_of(const Figure& figure) {
  if (const auto* chart = std::get_if<Chart>(&figure)) return json(*chart);
  if (const auto* gantt = std::get_if<Gantt>(&figure)) return json(*gantt);
  const auto& graph = std::get<GraphDrawing>(figure);
  const std::string shape = object(
      {{"nodes", json(graph.nodes)}, {"ends", json(graph.ends)}, {"x", json(graph.x)}, {"y", json(graph.y)}});
  return object({{"title", json(graph.title)},
                 {"graph", std::to_string(graphs_.try_emplace(shape, graphs_.size()).first->second)},
                 {"marked", json(graph.marked)},
                 {"caption", json(graph.caption)},
                 {"valueLabel", json(graph.value_label)},
                 {"values", json(graph.values)}});
}

void Page::add_figure(const Figure& figure) { append(figures_, json_of(figure)); }

void Page::add_job(const Result& result, const std::vector<Figure>& figures) {
  append(jobs_,
         object({{"result", json(result, most_rows_)},
                 {"figures", list_of(figures, [&](const Figure& figure) { return json_of(figure); })}}));
}

std::string Page::html() const {
  std::vector<std::string> graphs(graphs_.size());
  for (const auto& [shape, place] : graphs_) graphs[place] = shape;
  const std::string data = "{" + head_ + R"(,"figures":[)" + figures_ + R"(],"jobs":[)" + jobs_ +
                           R"(],"graphs":)" + list_of(graphs, std::identity()) + "}";
  std::string page(embedded::page_html);
  // Without a less-than sign, no text can end the element that holds it.
  page += R"(<script type="application/json" id="data">)" + replace_all(data, "<", "\\u003c") +
          "</script>\n<script>\n";
  for (const std::string_view script : {embedded::widgets_js, embedded::chart_js, embedded::gantt_js,
                                        embedded::graph_js, embedded::table_js, embedded::page_js}) {
    page += script;
  }
  return page + "</script>\n</body>\n</html>\n";
}

}  // namespace coppice::io
