// The formats with one link in each line.

#include <algorithm>

#include "io/network/network_builder.hpp"
#include "io/text/csv.hpp"
#include "io/text/words.hpp"

namespace coppice::io {
namespace {

std::optional<std::pair<std::size_t, std::size_t>> end_columns(const std::vector<std::string>& header) {
  const auto column = [&](std::string_view name) {
    const auto is_named = [&](const std::string& cell) {
      return same_word(replace_all(replace_all(cell, "_", ""), " ", ""), name);
    };
    return static_cast<std::size_t>(std::ranges::find_if(header, is_named) - header.begin());
  };
  for (const auto& [from, to] :
       std::initializer_list<std::pair<const char*, const char*>>{{"from", "to"},
                                                                  {"source", "target"},
                                                                  {"source", "destination"},
                                                                  {"src", "dst"},
                                                                  {"node1", "node2"},
                                                                  {"fromnode", "tonode"},
                                                                  {"frombus", "tobus"},
                                                                  {"tail", "head"}}) {
    if (std::max(column(from), column(to)) < header.size()) return std::pair(column(from), column(to));
  }
  return {};
}

}  // namespace

bool read_csv_network(NetworkBuilder& builder) {
  const std::optional<Csv> csv =
      read_csv(builder.text(), [](const auto& cells) { return end_columns(cells).has_value(); });
  const auto ends = csv ? end_columns(csv->header) : std::nullopt;
  if (!csv || !ends) return false;
  if (csv->point_may_group()) builder.say_point_may_group();
  for (const auto& [line, cells] : csv->rows) {
    Attributes attributes;
    for (std::size_t at = 0; at < cells.size(); ++at)
      attributes.push_back({csv->header[at], cells[at], line});
    const std::string& from = cells[ends->first];
    const std::string& to = cells[ends->second];
    const auto is_filled = [](const std::string& cell) { return !cell.empty(); };
    if (from.empty() || (to.empty() && std::ranges::count_if(cells, is_filled) == 1)) {
      builder.fail(line, "this link lacks an end");
    }
    if (to.empty()) {
      builder.declare_node(from, line, attributes);
    } else {
      const int tail = builder.node(from);
      builder.add_link(tail, builder.node(to), line, attributes);
    }
  }
  return true;
}

void read_edge_list(NetworkBuilder& builder) {
  for (Lines lines(builder.text()); lines.next();) {
    const auto is_comment = [](std::string_view word) {
      return word.starts_with('#') || word.starts_with('%');
    };
    std::vector<std::string_view> words = lines.words();
    words.erase(std::ranges::find_if(words,
                                     [&](std::string_view word) {
                                       return is_comment(word) &&
                                              (word != "%" || word.data() == lines.words()[0].data());
                                     }),
                words.end());
    if (words.empty()) continue;
    if (words.size() == 3 && words[2] == "{}") words.pop_back();  // as NetworkX writes it
    if (words.size() < 2 || words.size() > 3 || words[0].ends_with(',') || words[0].ends_with(';')) {
      lines.fail("expected two nodes and perhaps a probability, but found " + quote(trim(lines.line())) +
                 "; a table needs a header such as from,to,p");
    }
    const int from = builder.node(words[0]);
    builder.add_link(
        from, builder.node(words[1]), lines.number(),
        words.size() == 3 ? Attributes{{"p", std::string(words[2]), lines.number()}} : Attributes{});
  }
}

void read_rocketfuel(NetworkBuilder& builder) {
  for (Lines lines(builder.text()); lines.next();) {
    if (lines.words().size() != 3)
      lines.fail("expected two routers and a latency, but found " + quote(trim(lines.line())));
    const int from = builder.node(lines.words()[0]);
    builder.add_half_link(from, builder.node(lines.words()[1]), lines.number());
  }
}

}  // namespace coppice::io
