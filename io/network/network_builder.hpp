#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "engine/model/network.hpp"
#include "io/text/text.hpp"

namespace coppice::io {

struct Attribute {
  std::string name;
  std::string value;
  int line = 0;
};
using Attributes = std::vector<Attribute>;

/// The first attribute with one of the names, in any letter case, that is not empty.
const Attribute* find_attribute(const Attributes& attributes, std::initializer_list<std::string_view> names);

/// Collects a network, and gives the attributes the same meaning in all formats.
class NetworkBuilder {
 public:
  NetworkBuilder(const Text& text, std::string attribute) : text_(text), attribute_(std::move(attribute)) {}

  [[nodiscard]] const Text& text() const { return text_; }
  [[noreturn]] void fail(int line, const std::string& cause) const {
    throw InputError(text_.name, line, cause);
  }

  void declare_node(std::string_view id, int line, const Attributes& attributes = {});
  /// Adds the node if it is new.
  int node(std::string_view id);
  /// The node must have been declared.
  [[nodiscard]] int known_node(std::string_view id, int line) const;
  void add_link(int from, int to, int line, const Attributes& attributes = {});
  /// For formats that list a link once in each direction: such a pair becomes one two-way link.
  void add_half_link(int from, int to, int line);
  /// Spreadsheets that put semicolons between cells write a thousand as 1.000.
  void say_point_may_group() { point_may_group_ = true; }
  void say_directed() { network_.says_directed = true; }

  Network finish();

 private:
  std::optional<Probability> probability(const Attributes& attributes);

  const Text& text_;
  std::string attribute_;
  bool attribute_seen_ = false;
  bool point_may_group_ = false;
  Network network_;
  std::unordered_map<std::string, int> nodes_;
  std::vector<bool> declared_;
  std::multimap<std::pair<int, int>, std::size_t> unpaired_;
};

// The formats.
void read_xml_network(NetworkBuilder& builder);  ///< GraphML or SNDlib
void read_gml(NetworkBuilder& builder);
void read_sndlib(NetworkBuilder& builder);
void read_ieee(NetworkBuilder& builder);
void read_dimacs(NetworkBuilder& builder);
void read_rocketfuel(NetworkBuilder& builder);
void read_edge_list(NetworkBuilder& builder);
/// Returns false if there is no header with two columns for the ends.
bool read_csv_network(NetworkBuilder& builder);

}  // namespace coppice::io
