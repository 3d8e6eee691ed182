#pragma once

// Generated networks, and their reliability by enumeration. Nothing here uses the job's code.

#include <string>
#include <vector>

#include "io/text/words.hpp"
#include "tests/jobs/simulated_job.hpp"

namespace coppice::test {

using Settings = std::map<std::string, std::string>;

inline SimulatedJob reliability_of(const std::string& text, Settings settings) {
  return {*find_job_kind("reliability"), file_of(text), Options(std::move(settings))};
}

inline Settings with(Settings settings, const Settings& more) {
  for (const auto& [name, value] : more) settings[name] = value;
  return settings;
}

inline std::string link_line(int from, int to) {
  return std::to_string(from) + " " + std::to_string(to) + "\n";
}

/// Nodes are numbered from 1, row by row.
inline std::string grid(int width, int height) {
  std::string text;
  for (int node = 1; node <= width * height; ++node) {
    if (node % width != 0) text += link_line(node, node + 1);
    if (node + width <= width * height) text += link_line(node, node + width);
  }
  return text;
}

inline std::string complete_graph(int nodes) {
  std::string text;
  for (int one = 1; one <= nodes; ++one) {
    for (int other = one + 1; other <= nodes; ++other) text += link_line(one, other);
  }
  return text;
}

struct SmallNetwork {
  struct Link {
    int from;
    int to;
    double p;
    bool one_way;
  };

  /// With loops, parallel links, certain and impossible links, and any of the questions.
  explicit SmallNetwork(std::uint64_t seed, bool nodes_may_fail = true) {
    Random random(seed);
    const int kind = random.below(5);
    const int size = random.between(2, nodes_may_fail ? 6 : 8);
    const bool directed = kind == 0;
    for (int node = 0; node < size; ++node)
      nodes.push_back(nodes_may_fail && random.chance(0.4) ? random.below(5) / 5.0 : 1);
    for (int count = random.between(size, 12); count > 0; --count) {
      links.push_back({random.below(size), random.below(size),
                       std::array{0.5, 0.9, 0.9, 0.25, 0.999, 1.0, 0.0}[random.below(7)],
                       directed && random.chance(0.7)});
    }
    for (int node = 0; node < size && kind != 1; ++node) {
      if (kind == 2 || random.chance(0.4) || (node >= size - 2 && terminals.size() < 2))
        terminals.push_back(node);
    }
    if (!terminals.empty()) std::swap(terminals.front(), terminals[random.below(count_of(terminals))]);
    for (const int terminal : terminals) settings["terminal"] += "n" + std::to_string(terminal) + "\n";
    if (directed) settings["directed"] = "true";
    if (kind == 1) settings["measure"] = "operative";
  }

  [[nodiscard]] std::string csv() const {
    std::string text = "from,to,p,one_way\n";
    for (int node = 0; node < count_of(nodes); ++node)
      text += "n" + std::to_string(node) + ",," + io::format_number(nodes[node]) + "\n";
    for (const auto& [from, to, p, one_way] : links) {
      text += "n" + std::to_string(from) + ",n" + std::to_string(to) + "," + io::format_number(p) +
              (one_way ? ",yes\n" : ",no\n");
    }
    return text;
  }

  [[nodiscard]] bool works(unsigned links_up, unsigned nodes_up) const {
    unsigned needed = terminals.empty() ? nodes_up : 0;
    for (const int terminal : terminals) needed |= 1U << terminal;
    unsigned reached = (terminals.empty() ? needed & -needed : 1U << terminals[0]) & nodes_up;
    for (unsigned before = 0; before != reached;) {
      before = reached;
      for (std::size_t at = 0; at < links.size(); ++at) {
        const auto& [from, to, p, one_way] = links[at];
        const unsigned ends = 1U << from | 1U << to;
        if ((links_up >> at & 1) != 0 && (reached & (one_way ? 1U << from : ends)) != 0)
          reached |= ends & nodes_up;
      }
    }
    return (needed & ~reached) == 0;
  }

  [[nodiscard]] double reliability() const {
    double sum = 0;
    for (unsigned nodes_up = 0; nodes_up < 1U << nodes.size(); ++nodes_up) {
      double base = 1;
      for (std::size_t at = 0; at < nodes.size(); ++at)
        base *= (nodes_up >> at & 1) != 0 ? nodes[at] : 1 - nodes[at];
      for (unsigned links_up = 0; base > 0 && links_up < 1U << links.size(); ++links_up) {
        double chance = base;
        for (std::size_t at = 0; at < links.size(); ++at)
          chance *= (links_up >> at & 1) != 0 ? links[at].p : 1 - links[at].p;
        if (chance > 0 && works(links_up, nodes_up)) sum += chance;
      }
    }
    return sum;
  }

  std::vector<double> nodes;
  std::vector<Link> links;
  std::vector<int> terminals;  ///< none for the operative measure
  Settings settings;
};

}  // namespace coppice::test
