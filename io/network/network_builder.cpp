#include "io/network/network_builder.hpp"

#include <algorithm>
#include <cmath>

#include "engine/base/numbers.hpp"
#include "io/text/cells.hpp"
#include "io/text/probability.hpp"
#include "io/text/words.hpp"

namespace coppice::io {
namespace {

/// In a probability, a comma can only be the decimal point.
std::string with_point(const Attribute& attribute) { return replace_all(attribute.value, ",", "."); }

}  // namespace

const Attribute* find_attribute(const Attributes& attributes, std::initializer_list<std::string_view> names) {
  const auto found = std::ranges::find_if(
      attributes, [&](const Attribute& one) {  // A unit may follow the name, as in MTBF (h).
        const std::string_view name =
            trim(std::string_view(one.name).substr(0, one.name.find_first_of("([")));
        return (is_one_of(one.name, names) || is_one_of(replace_all(name, " ", "_"), names)) &&
               !trim(one.value).empty();
      });
  return found == attributes.end() ? nullptr : &*found;
}

std::optional<Probability> NetworkBuilder::probability(const Attributes& attributes) {
  const auto parse = [&](const Attribute& attribute) {
    const std::optional<Probability> value = parse_probability(with_point(attribute));
    if (!value)
      fail(attribute.line,
           quote(attribute.value) + " is no probability: it must be 0, from 1e-307 to 1, or a percentage");
    return *value;
  };
  if (!attribute_.empty()) {
    const Attribute* named = find_attribute(attributes, {attribute_});
    attribute_seen_ |= named != nullptr;
    return named != nullptr ? std::optional(parse(*named)) : std::nullopt;
  }
  if (const Attribute* works =
          find_attribute(attributes, {"p", "prob", "probability", "reliability", "availability"})) {
    return parse(*works);
  }
  if (const Attribute* fails =
          find_attribute(attributes, {"q", "unreliability", "unavailability", "failure_probability"})) {
    const Probability mirrored = parse(*fails);
    return Probability{mirrored.fails, mirrored.works};
  }
  const Attribute* up = find_attribute(attributes, {"mtbf", "mttf", "mtbf_h", "mtbf_hours"});
  const Attribute* down = find_attribute(attributes, {"mttr", "mttr_h", "mttr_hours"});
  if (up == nullptr && down == nullptr) return {};
  if (up == nullptr || down == nullptr)
    fail((up != nullptr ? up : down)->line, "MTBF and MTTR must come together");
  const auto time = [&](const Attribute& attribute) {
    const std::string_view text = trim(attribute.value);
    if (const auto doubt = doubt_about_thousands(text, point_may_group_)) fail(attribute.line, *doubt);
    const std::optional<double> value = parse_cell(text);
    if (!value || *value < 0 || std::isinf(*value))
      fail(attribute.line, quote(text) + " is no mean time: it must be a number from 0 on");
    return *value;
  };
  const double cycle = time(*up) + time(*down);
  if (cycle == 0) fail(up->line, "MTBF and MTTR cannot both be 0");
  return Probability{time(*up) / cycle, time(*down) / cycle};
}

int NetworkBuilder::node(std::string_view id) {
  const auto [entry, is_new] = nodes_.try_emplace(std::string(id), count_of(network_.nodes));
  if (is_new) {
    network_.nodes.push_back({std::string(id), {}, {}});
    declared_.push_back(false);
  }
  return entry->second;
}

void NetworkBuilder::declare_node(std::string_view id, int line, const Attributes& attributes) {
  if (id.empty()) fail(line, "this node has no id");
  const int index = node(id);
  if (declared_[index]) fail(line, "there is already a node " + quote(id));
  declared_[index] = true;
  if (const Attribute* label = find_attribute(attributes, {"label", "name"}))
    network_.nodes[index].label = label->value;
  network_.nodes[index].probability = probability(attributes);
}

int NetworkBuilder::known_node(std::string_view id, int line) const {
  const auto found = nodes_.find(std::string(id));
  if (found == nodes_.end())
    fail(line,
         id.empty() ? "this link lacks an end" : "this link's end " + quote(id) + " is not among the nodes");
  return found->second;
}

void NetworkBuilder::add_link(int from, int to, int line, const Attributes& attributes) {
  Network::Link link{from, to, probability(attributes), {}, line};
  if (const Attribute* flag = find_attribute(attributes, {"directed", "one_way", "one-way", "oneway"})) {
    link.one_way = is_one_of(trim(flag->value), {"1", "true", "yes"});
    if (link.one_way == false && !is_one_of(trim(flag->value), {"0", "false", "no"})) {
      fail(flag->line, quote(flag->name) + " must be yes or no, not " + quote(flag->value));
    }
  }
  network_.links.push_back(link);
}

void NetworkBuilder::add_half_link(int from, int to, int line) {
  if (const auto other = unpaired_.find({to, from}); other != unpaired_.end()) {
    network_.links[other->second].one_way = false;
    unpaired_.erase(other);
  } else {
    unpaired_.emplace(std::pair(from, to), network_.links.size());
    add_link(from, to, line);
  }
}

Network NetworkBuilder::finish() {
  if (network_.nodes.empty()) fail(1, "the file holds no network");
  if (!attribute_.empty() && !attribute_seen_) {
    throw InputError(text_.name, "no link or node has the attribute " + quote(attribute_));
  }
  return std::move(network_);
}

}  // namespace coppice::io
