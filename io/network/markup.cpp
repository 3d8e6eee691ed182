// The nested formats: GraphML, SNDlib's XML and GML.

#include <algorithm>
#include <map>
#include <pugixml.hpp>

#include "io/network/network_builder.hpp"
#include "io/text/words.hpp"

namespace coppice::io {
namespace {

class XmlReader {
 public:
  explicit XmlReader(NetworkBuilder& builder) : builder_(builder) {
    const std::string& content = builder.text().content;
    for (std::size_t at = content.find('\n'); at != std::string::npos; at = content.find('\n', at + 1)) {
      line_ends_.push_back(static_cast<std::ptrdiff_t>(at));
    }
    const pugi::xml_parse_result parsed = document_.load_buffer(
        content.data(), content.size(), pugi::parse_default | pugi::parse_trim_pcdata, pugi::encoding_utf8);
    if (!parsed)
      builder.fail(line_at(parsed.offset),
                   std::string("the XML is malformed or truncated: ") + parsed.description());
  }

  void read() {
    if (const pugi::xml_node root = document_.child("graphml")) return read_graphml(root);
    const pugi::xml_node structure = document_.child("network").child("networkStructure");
    if (!structure)
      builder_.fail(line_of(document_.document_element()),
                    "this XML is neither GraphML nor an SNDlib network");
    for (const pugi::xml_node node : structure.child("nodes").children("node")) {
      builder_.declare_node(node.attribute("id").value(), line_of(node));
    }
    for (const pugi::xml_node link : structure.child("links").children("link")) {
      add_link(link, link.child_value("source"), link.child_value("target"), {});
    }
  }

 private:
  [[nodiscard]] int line_at(std::ptrdiff_t offset) const {
    return 1 + static_cast<int>(std::ranges::lower_bound(line_ends_, offset) - line_ends_.begin());
  }
  [[nodiscard]] int line_of(pugi::xml_node element) const { return line_at(element.offset_debug()); }

  void add_link(pugi::xml_node element, const char* from, const char* to, const Attributes& attributes) {
    const int line = line_of(element);
    builder_.add_link(builder_.known_node(from, line), builder_.known_node(to, line), line, attributes);
  }

  /// The element's own data, and after it the defaults of the keys.
  [[nodiscard]] Attributes attributes_of(pugi::xml_node element) const {
    Attributes attributes{{"directed", element.attribute("directed").value(), line_of(element)}};
    const auto name_of = [](pugi::xml_node key) {
      return key.attribute("attr.name").as_string(key.attribute("id").value());
    };
    for (const pugi::xml_node data : element.children("data")) {
      const auto key = keys_.find(data.attribute("key").value());
      attributes.push_back({key != keys_.end() ? name_of(key->second) : data.attribute("key").value(),
                            data.child_value(), line_of(data)});
    }
    for (const pugi::xml_node key : keys_with_default_) {
      if (is_one_of(key.attribute("for").as_string("all"), {"all", element.name()})) {
        attributes.push_back({name_of(key), key.child_value("default"), line_of(key)});
      }
    }
    return attributes;
  }

  void read_graphml(pugi::xml_node root) {
    for (const pugi::xml_node key : root.children("key")) {
      keys_[key.attribute("id").value()] = key;
      if (!key.child("default").empty()) keys_with_default_.push_back(key);
      if (keys_with_default_.size() > 1000)
        builder_.fail(line_of(key), "at most 1,000 keys may have a default");
    }
    const pugi::xml_node graph = root.child("graph");
    for (const pugi::xml_node other :
         {graph.next_sibling("graph"), graph.child("hyperedge"), graph.select_node("node/graph").node()}) {
      if (!other.empty())
        builder_.fail(line_of(other),
                      "hyperedges, nested graphs and several graphs in a file are not supported");
    }
    if (same_word(graph.attribute("edgedefault").value(), "directed")) builder_.say_directed();
    for (const pugi::xml_node node : graph.children("node")) {
      builder_.declare_node(node.attribute("id").value(), line_of(node), attributes_of(node));
    }
    for (const pugi::xml_node edge : graph.children("edge")) {
      add_link(edge, edge.attribute("source").value(), edge.attribute("target").value(), attributes_of(edge));
    }
  }

  NetworkBuilder& builder_;
  std::vector<std::ptrdiff_t> line_ends_;
  pugi::xml_document document_;
  std::map<std::string, pugi::xml_node> keys_;
  std::vector<pugi::xml_node> keys_with_default_;
};

/// GML is pairs of a key and a value, which is a word, a string or a list of such pairs in brackets.
class GmlReader {
 public:
  explicit GmlReader(NetworkBuilder& builder) : builder_(builder), rest_(builder.text().content) {}

  void read() {
    while (token() != "graph") {
    }
    if (token() != "[") builder_.fail(line_, "expected [ after graph");
    std::vector<std::pair<int, Attributes>> edges;  // they may come before their nodes
    for (std::string_view key = token(); key != "]"; key = token()) {
      const int line = line_;
      const std::string_view value = token();
      if (key == "directed" && value == "1") builder_.say_directed();
      if (value != "[") continue;
      Attributes attributes = read_list();
      if (key == "node") builder_.declare_node(value_of(attributes, "id"), line, attributes);
      if (key == "edge") edges.emplace_back(line, std::move(attributes));
    }
    for (const auto& [line, attributes] : edges) {
      builder_.add_link(builder_.known_node(value_of(attributes, "source"), line),
                        builder_.known_node(value_of(attributes, "target"), line), line, attributes);
    }
  }

 private:
  static std::string value_of(const Attributes& attributes, std::string_view name) {
    const auto found = std::ranges::find(attributes, name, &Attribute::name);
    return found != attributes.end() ? found->value : "";
  }

  static std::string unquote(std::string_view value) {
    if (!value.starts_with('"')) return std::string(value);
    std::string text(value.substr(1, value.size() - 2));
    pugi::xml_document entities;  // GML borrows them from HTML
    if (text.find('&') != std::string::npos && entities.load_string(("<a>" + text + "</a>").c_str())) {
      return entities.child_value("a");
    }
    return text;
  }

  /// After its [. Lists within it are skipped.
  Attributes read_list() {
    Attributes attributes;
    for (int depth = 1; depth > 0;) {
      const std::string_view key = token();
      if (key == "]") {
        --depth;
      } else if (const std::string_view value = token(); value == "[") {
        ++depth;
      } else if (value == "]") {
        builder_.fail(line_, quote(key) + " has no value");
      } else if (depth == 1) {
        attributes.push_back({std::string(key), unquote(value), line_});
      }
    }
    return attributes;
  }

  std::string_view token() {
    while (!rest_.empty() && (is_blank(rest_.front()) || rest_.front() == '#')) {
      take(rest_.front() == '#' ? std::min(rest_.find('\n'), rest_.size()) : 1);
    }
    const std::size_t quote_end = rest_.starts_with('"') ? rest_.find('"', 1) : 0;
    if (rest_.empty() || quote_end == std::string_view::npos) {
      builder_.fail(line_, "the file ends before the ] that closes the graph; it may be truncated");
    }
    return take(quote_end > 0 ? quote_end + 1
                              : std::clamp<std::size_t>(rest_.find_first_of(" \t\n[]"), 1, rest_.size()));
  }

  std::string_view take(std::size_t length) {
    const std::string_view taken = rest_.substr(0, length);
    rest_.remove_prefix(length);
    if (!rest_.empty()) line_ += static_cast<int>(std::ranges::count(taken, '\n'));
    return taken;
  }

  NetworkBuilder& builder_;
  std::string_view rest_;
  int line_ = 1;
};

}  // namespace

void read_xml_network(NetworkBuilder& builder) { XmlReader(builder).read(); }

void read_gml(NetworkBuilder& builder) { GmlReader(builder).read(); }

}  // namespace coppice::io
