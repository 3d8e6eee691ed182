#pragma once

#include <string>
#include <string_view>

#include "engine/model/network.hpp"
#include "io/text/text.hpp"

namespace coppice::io {

/// Reads any of the formats in docs/networks.md. If `format` is empty, the content decides. `attribute` names
/// the column or attribute with the probabilities, if it has none of the usual names. Throws InputError.
Network read_network(const Text& text, std::string_view format, const std::string& attribute);
/// Throws InputError if it is none of those.
void check_network_format(std::string_view format);

/// The node with that id, or else the only one with that label. Throws InputError with the nearest names.
int find_node(const Network& network, const std::string& name, const std::string& file);

}  // namespace coppice::io
