#pragma once

#include <optional>
#include <string>
#include <vector>

namespace coppice {

/// Both halves are kept, because 1 - works has no digits left when failures are rare.
struct Probability {
  double works = 1;
  double fails = 0;

  bool operator==(const Probability&) const = default;
};

/// A graph as its file gives it, with parallel links and loops.
struct Network {
  struct Node {
    std::string id;
    std::string label;
    std::optional<Probability> probability;
  };
  struct Link {
    int from = 0;
    int to = 0;
    std::optional<Probability> probability;
    std::optional<bool> one_way;  ///< if the file says so of this very link
    int line = 0;
  };

  std::vector<Node> nodes;
  std::vector<Link> links;
  bool says_directed = false;  ///< of the graph as a whole
};

}  // namespace coppice
