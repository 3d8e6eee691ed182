// The formats that list their nodes and links in sections of lines.

#include <cmath>

#include "io/network/network_builder.hpp"
#include "io/text/words.hpp"

namespace coppice::io {

void read_sndlib(NetworkBuilder& builder) {
  const Text spaced{builder.text().name,
                    replace_all(replace_all(builder.text().content, "(", " ( "), ")", " ) ")};
  Lines lines(spaced);
  std::string_view section;
  while (lines.next()) {
    const std::vector<std::string_view>& words = lines.words();
    if (words[0].starts_with('#') || words[0].starts_with('?')) continue;
    if (section.empty()) {
      if (words.size() != 2 || words[1] != "(")
        lines.fail("expected a section such as NODES (, but found " + quote(words[0]));
      section = words[0];
    } else if (words[0] == ")") {
      if (section == "LINKS") return;
      section = {};
    } else if (section == "NODES") {
      builder.declare_node(words[0], lines.number());
    } else if (section == "LINKS") {
      if (words.size() < 5 || words[1] != "(" || words[4] != ")")
        lines.fail("expected a link as in NAME ( FROM TO )");
      builder.add_link(builder.known_node(words[2], lines.number()),
                       builder.known_node(words[3], lines.number()), lines.number());
    }
  }
  lines.fail("the file ends before the end of LINKS; it may be truncated");
}

void read_ieee(NetworkBuilder& builder) {
  enum class Section : std::uint8_t { other, buses, branches };
  Section section = Section::other;
  Lines lines(builder.text());
  while (lines.next()) {
    const std::string_view line = trim(lines.line());
    const std::vector<std::string_view>& words = lines.words();
    if (line.starts_with("BUS DATA") || line.starts_with("BRANCH DATA")) {
      section = line.starts_with("BUS") ? Section::buses : Section::branches;
    } else if (line.starts_with("-9")) {
      if (section == Section::branches) return;
      section = Section::other;
    } else if (section != Section::other && (words.size() < 2 || !parse_number(words[0]))) {
      lines.fail("expected a record that starts with a bus number, but found " + quote(line));
    } else if (section == Section::buses) {
      const std::string_view name =
          trim(lines.line().substr(std::min<std::size_t>(5, lines.line().size()), 12));
      builder.declare_node(words[0], lines.number(), {{"label", std::string(name), lines.number()}});
    } else if (section == Section::branches) {
      builder.add_link(builder.known_node(words[0], lines.number()),
                       builder.known_node(words[1], lines.number()), lines.number());
    }
  }
  lines.fail("the file ends before the -999 that closes BRANCH DATA; it may be truncated");
}

void read_dimacs(NetworkBuilder& builder) {
  constexpr double most_nodes = 1e7;
  Lines lines(builder.text());
  std::optional<double> promised;
  double listed = 0;
  while (lines.next()) {
    const std::vector<std::string_view>& words = lines.words();
    if (words[0] == "p" && words.size() == 4 && !promised) {
      const double nodes = parse_number(words[2]).value_or(0);
      promised = parse_number(words[3]);
      if (!promised || nodes < 1 || nodes > most_nodes)
        lines.fail("expected p, a kind, from 1 to 10 million nodes, and the links");
      if (nodes > 100'000 + static_cast<double>(builder.text().content.size()))
        lines.fail("the file is too short for the " + format_number(nodes) + " nodes that it announces");
      for (int node = 1; node <= nodes; ++node) builder.node(std::to_string(node));
    } else if (is_one_of(words[0], {"e", "a"}) && words.size() >= 3 && promised) {
      if (words[0] == "a") builder.say_directed();
      builder.add_half_link(builder.known_node(words[1], lines.number()),
                            builder.known_node(words[2], lines.number()), lines.number());
      ++listed;
    } else if (!is_one_of(words[0], {"c", "n"})) {
      lines.fail("expected one p line and then e or a lines, but found " + quote(trim(lines.line())));
    }
  }
  // Some files count each link twice, and others list it twice.
  if (promised && listed != *promised && 2 * listed != *promised && listed != 2 * *promised) {
    lines.fail("the file promises " + format_number(*promised) + " links and has " + format_number(listed) +
               "; it may be truncated");
  }
}

}  // namespace coppice::io
