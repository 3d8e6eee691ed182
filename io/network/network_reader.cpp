#include "io/network/network_reader.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "engine/base/numbers.hpp"
#include "io/network/network_builder.hpp"
#include "io/text/cells.hpp"
#include "io/text/words.hpp"

namespace coppice::io {
namespace {

/// Three words a line, every link once in each direction, and third words that are no probabilities.
bool looks_like_rocketfuel(const Text& text) {
  std::multiset<std::pair<std::string_view, std::string_view>> unpaired;
  bool has_weights = false;
  for (Lines lines(text); lines.next();) {
    const std::vector<std::string_view>& words = lines.words();
    if (words.size() != 3) return false;
    const double weight = parse_number(words[2]).value_or(0.5);
    if (weight > 0 && weight < 1) return false;
    has_weights |= weight > 1;
    const auto reverse = unpaired.find({words[1], words[0]});
    reverse != unpaired.end() ? unpaired.erase(reverse) : unpaired.emplace(words[0], words[1]);
  }
  return has_weights && unpaired.empty();
}

/// Empty for a table or an edge list.
std::string_view recognise(const Text& text) {
  std::string_view previous;
  for (Lines lines(text); lines.next() && lines.number() < 200;) {
    const std::vector<std::string_view>& words = lines.words();
    const std::string_view line = trim(lines.line());
    if (previous.empty() && line.starts_with('<')) return "graphml";
    if (line.starts_with("?SNDlib") || line == "NODES (") return "sndlib";
    if (line.starts_with("BUS DATA FOLLOWS")) return "ieee";
    if (line.starts_with("graph[") ||
        (words[0] == "graph" && words.size() > 1 && words[1].starts_with('[')) ||
        (previous == "graph" && line.starts_with('['))) {
      return "gml";
    }
    if (words.size() == 4 && words[0] == "p" && !parse_number(words[1]) && parse_number(words[2]) &&
        parse_number(words[3])) {
      return "dimacs";
    }
    previous = line;
  }
  return looks_like_rocketfuel(text) ? "rocketfuel" : "";
}

using Reader = std::pair<std::string_view, void (*)(NetworkBuilder&)>;
constexpr std::array readers{Reader{"graphml", read_xml_network},
                             Reader{"sndlib-xml", read_xml_network},
                             Reader{"gml", read_gml},
                             Reader{"sndlib", read_sndlib},
                             Reader{"ieee", read_ieee},
                             Reader{"dimacs", read_dimacs},
                             Reader{"rocketfuel", read_rocketfuel},
                             Reader{"edges", read_edge_list}};

}  // namespace

void check_network_format(std::string_view format) {
  if (format.empty() || format == "csv" || std::ranges::count(readers, format, &Reader::first) > 0) return;
  throw InputError(
      "--format " + quote(format) +
      " is not one of csv, edges, graphml, gml, sndlib, sndlib-xml, rocketfuel, ieee and dimacs");
}

Network read_network(const Text& text, std::string_view format, const std::string& attribute) {
  check_network_format(format);
  NetworkBuilder builder(text, attribute);
  if (format.empty()) format = recognise(text);
  if (const auto* reader = std::ranges::find(readers, format, &Reader::first); reader != readers.end()) {
    reader->second(builder);
  } else if (!read_csv_network(builder)) {
    if (!format.empty()) builder.fail(1, "a table needs a header that names its columns, such as from,to,p");
    read_edge_list(builder);
  }
  return builder.finish();
}

int find_node(const Network& network, const std::string& name, const std::string& file) {
  auto by_id = std::ranges::find(network.nodes, name, &Network::Node::id);
  if (by_id == network.nodes.end())
    by_id = std::ranges::find(network.nodes, composed(name),
                              [](const Network::Node& node) { return composed(node.id); });
  if (by_id != network.nodes.end()) return static_cast<int>(by_id - network.nodes.begin());
  std::vector<int> labelled;
  std::vector<std::string> names;
  for (int node = 0; node < count_of(network.nodes); ++node) {
    const auto& [id, label, probability] = network.nodes[node];
    if (label == name) labelled.push_back(node);
    names.push_back(id);
    if (!label.empty() && label != id) names.push_back(label);
  }
  if (labelled.empty()) throw InputError(file, "there is no node " + quote(name) + suggest(name, names));
  if (labelled.size() > 1) {
    throw InputError(file, std::to_string(labelled.size()) + " nodes have the label " + quote(name) +
                               "; name one by its id, such as " + quote(network.nodes[labelled[0]].id) +
                               " or " + quote(network.nodes[labelled[1]].id));
  }
  return labelled.front();
}

}  // namespace coppice::io
