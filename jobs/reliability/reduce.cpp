#include "jobs/reliability/reduce.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "io/text/probability.hpp"

namespace coppice::reliability {
namespace {

Chance chance_of(const Probability& probability) {
  return {Scaled(probability.works), Scaled(probability.fails)};
}

template <class Rule>
Odds combine(const Odds& one, const Odds& other, const Rule& rule) {
  Odds result(one.size());
  std::ranges::transform(one, other, result.begin(), rule);
  return result;
}

void require(Odds& factor, const Chance& event) {
  for (Chance& chance : factor) chance = both(chance, event);
}

/// A node that must work becomes a terminal that cannot fail.
void make_terminal(Piece::Node& node, Odds& factor) {
  require(factor, node.chance);
  node = {true, {}};
}

/// Those links, with their nodes.
Piece part_of(const Piece& piece, std::vector<int> links) {
  std::ranges::sort(links);
  std::map<int, int> numbers;
  for (const int link : links) numbers[piece.links[link].from] = numbers[piece.links[link].to] = 0;
  Piece part{piece.goal, 0, {}, {}};
  for (auto& [node, number] : numbers) {
    number = count_of(part.nodes);
    part.nodes.push_back(piece.nodes[node]);
  }
  for (const int link : links) {
    Piece::Link& copy = part.links.emplace_back(piece.links[link]);
    copy.from = numbers[copy.from];
    copy.to = numbers[copy.to];
  }
  const auto first_terminal = std::ranges::find_if(part.nodes, &Piece::Node::terminal);
  part.source = numbers.contains(piece.source) ? numbers[piece.source]
                                               : static_cast<int>(first_terminal - part.nodes.begin());
  return part;
}

/// The blocks on the paths between terminals, by Hopcroft and Tarjan's search from the source.
struct Blocks {
  explicit Blocks(const Piece& piece) : order(piece.nodes.size()) {
    struct Visit {
      int node = 0;
      int via = -1;
      std::size_t next = 0;
      int low = 0;
      bool has_terminal = false;
    };
    const std::vector<std::vector<int>> at = piece.incidence();
    std::vector<int> open_links;
    int visited = order[piece.source] = 1;
    for (std::vector<Visit> path{{piece.source, -1, 0, 1, true}};;) {
      Visit& visit = path.back();
      if (visit.next < at[visit.node].size()) {
        const int link = at[visit.node][visit.next++];
        const int other = piece.links[link].other(visit.node);
        if (link == visit.via || order[other] > order[visit.node]) continue;
        open_links.push_back(link);
        if (order[other] != 0) {
          visit.low = std::min(visit.low, order[other]);
        } else {
          order[other] = ++visited;
          path.push_back({other, link, 0, visited, piece.nodes[other].terminal});
        }
        continue;
      }
      const Visit child = visit;
      path.pop_back();
      if (path.empty()) return;
      path.back().low = std::min(path.back().low, child.low);
      path.back().has_terminal |= child.has_terminal;
      if (child.low < order[path.back().node]) continue;
      const auto first = std::ranges::find(open_links.rbegin(), open_links.rend(), child.via).base() - 1;
      if (child.has_terminal) {
        links.emplace_back(first, open_links.end());
        joints.push_back(path.back().node);
      }
      open_links.erase(first, open_links.end());
    }
  }

  std::vector<int> order;  ///< 0 for a node that the source has no path to
  std::vector<std::vector<int>> links;
  std::vector<int> joints;  ///< where each block hangs on the rest
};

/// The nodes that the starts can reach, or that can reach them.
std::vector<bool> reachable(const Piece& piece, std::vector<int> starts, bool forwards) {
  const std::vector<std::vector<int>> at = piece.incidence();
  std::vector<bool> seen(piece.nodes.size());
  for (const int start : starts) seen[start] = true;
  while (!starts.empty()) {
    const int node = starts.back();
    starts.pop_back();
    for (const int number : at[node]) {
      const Piece::Link& link = piece.links[number];
      if ((link.one_way && (link.from == node) != forwards) || seen[link.other(node)]) continue;
      seen[link.other(node)] = true;
      starts.push_back(link.other(node));
    }
  }
  return seen;
}

/// Merges links as they are added, and takes out nodes of degree two.
class Shrinker {
 public:
  Shrinker(const Piece& piece, Odds& factor)
      : piece_{piece.goal, piece.source, piece.nodes, {}}, factor_(factor), at_(piece.nodes.size()) {
    for (const Piece::Link& link : piece.links) add(link);
  }

  /// For a block. Returns what is left of it, which may be a single link.
  Piece shrink() {
    std::vector<int> pending(piece_.nodes.size());
    std::iota(pending.begin(), pending.end(), 0);
    while (!pending.empty()) {
      const int node = pending.back();
      pending.pop_back();
      if (at_[node].size() != 2) continue;
      const auto [left, left_link] = *at_[node].begin();
      const auto [right, right_link] = *at_[node].rbegin();
      const std::optional<Odds> odds = bridge(node, left_link, right_link);
      if (!odds) continue;
      at_[node].clear();
      for (const int end : {left, right}) {
        at_[end].erase(node);
        pending.push_back(end);
        // A terminal next to it may have been waiting for a terminal neighbour.
        if (at_[end].size() < 3)
          std::ranges::transform(at_[end], std::back_inserter(pending),
                                 [](auto entry) { return entry.first; });
      }
      add({left, right, false, *odds, -1});
    }
    std::vector<int> links;
    for (int node = 0; node < count_of(at_); ++node) {
      for (const auto& [other, link] : at_[node]) {
        if (other > node) links.push_back(link);
      }
    }
    return part_of(piece_, links);
  }

 private:
  void add(const Piece::Link& link) {
    const auto [entry, is_new] = at_[link.from].try_emplace(link.to, count_of(piece_.links));
    if (is_new) {
      at_[link.to][link.from] = entry->second;
      piece_.links.push_back(link);
    } else {
      piece_.links[entry->second].odds = combine(piece_.links[entry->second].odds, link.odds, either);
    }
  }

  /// The odds of the link that can stand for the node and its two links.
  std::optional<Odds> bridge(int node, int left, int right) {
    const Piece::Link& one = piece_.links[left];
    const Piece::Link& other = piece_.links[right];
    if (!piece_.nodes[node].terminal) {
      return combine(one.odds, other.odds, [&](const Chance& a, const Chance& b) {
        return both(both(a, piece_.nodes[node].chance), b);
      });
    }
    if (!piece_.nodes[one.other(node)].terminal || !piece_.nodes[other.other(node)].terminal) return {};
    // Between two terminals, a terminal needs one of its links. Given that, it joins them if it has both.
    factor_ = combine(factor_, combine(one.odds, other.odds, either), both);
    return combine(one.odds, other.odds, [](const Chance& a, const Chance& b) {
      const Scaled attached = either(a, b).works;
      if (attached.is_zero()) return Chance{};
      return Chance{a.works * b.works / attached, (a.works * b.fails + a.fails * b.works) / attached};
    });
  }

  Piece piece_;
  Odds& factor_;
  std::vector<std::map<int, int>> at_;  ///< each node's neighbours, with the link to each
};

Piece merge_parallel_links(Piece piece) {
  std::map<std::tuple<int, int, bool>, std::size_t> places;
  for (Piece::Link& link : std::exchange(piece.links, {})) {
    if (!link.one_way && link.from > link.to) std::swap(link.from, link.to);
    const auto [place, is_new] = places.try_emplace({link.from, link.to, link.one_way}, piece.links.size());
    if (is_new) {
      piece.links.push_back(std::move(link));
    } else {
      piece.links[place->second].odds = combine(piece.links[place->second].odds, link.odds, either);
    }
  }
  return piece;
}

Piece whole_network(const Question& question) {
  Piece piece;
  for (const Network::Node& node : question.network.nodes)
    piece.nodes.push_back({false, chance_of(node.probability.value_or(Probability{}))});
  for (int number = 0; number < count_of(question.network.links); ++number) {
    const Network::Link& link = question.network.links[number];
    if (link.from == link.to) continue;
    Odds odds{chance_of(question.probability(link))};
    for (const double p : question.curve)
      odds.push_back(chance_of(link.probability.value_or(io::probability_of(p))));
    piece.links.push_back({link.from, link.to, link.one_way == true, std::move(odds), number});
  }
  if (std::ranges::any_of(piece.links, &Piece::Link::one_way)) piece.goal = Goal::reach;
  return piece;
}

}  // namespace

Reduction relevant_part(const Question& question) {
  Reduction reduction{Odds(1 + question.curve.size()), {}, {}};
  Piece piece = whole_network(question);
  std::vector<int> terminals = question.terminals;
  if (terminals.empty() && piece.has_failing_nodes()) {
    piece.goal = Goal::operative;
    reduction.pieces.push_back(std::move(piece));
    return reduction;
  }
  if (terminals.empty()) {
    terminals.resize(piece.nodes.size());
    std::iota(terminals.begin(), terminals.end(), 0);
  }
  piece.source = terminals.front();
  for (const int terminal : terminals) make_terminal(piece.nodes[terminal], reduction.factor);
  const std::vector<bool> reached = reachable(piece, {piece.source}, true);
  if (const auto lost = std::ranges::find_if(terminals, [&](int terminal) { return !reached[terminal]; });
      lost != terminals.end()) {
    reduction.cut_off = *lost;
    require(reduction.factor, opposite({}));
    return reduction;
  }
  const std::vector<bool> useful = reachable(piece, {terminals.begin() + 1, terminals.end()}, false);
  std::erase_if(piece.links, [&](const Piece::Link& link) {
    return !reached[link.from] || !useful[link.to] || (link.one_way && link.to == piece.source);
  });
  std::vector<int> links;
  for (const std::vector<int>& block : Blocks(piece).links)
    links.insert(links.end(), block.begin(), block.end());
  if (!links.empty()) reduction.pieces.push_back(part_of(piece, links));
  return reduction;
}

Reduction reduce(Reduction relevant) {
  Reduction reduction{std::move(relevant.factor), {}, relevant.cut_off};
  for (Piece& piece : relevant.pieces) {
    if (piece.goal == Goal::operative) {
      reduction.pieces.push_back(merge_parallel_links(std::move(piece)));
      continue;
    }
    const Blocks blocks(piece);
    for (const int joint : blocks.joints) make_terminal(piece.nodes[joint], reduction.factor);
    for (std::size_t at = 0; at < blocks.links.size(); ++at) {
      piece.source =
          blocks.joints[at];  // whatever the source reaches in a block, it reaches through the joint
      Piece block = part_of(piece, blocks.links[at]);
      block.goal = std::ranges::any_of(block.links, &Piece::Link::one_way) ? Goal::reach : Goal::connect;
      block = block.goal == Goal::reach ? merge_parallel_links(std::move(block))
                                        : Shrinker(block, reduction.factor).shrink();
      if (block.links.size() == 1 && (block.goal == Goal::connect || block.links[0].from == block.source)) {
        reduction.factor = combine(reduction.factor, block.links[0].odds, both);
      } else {
        reduction.pieces.push_back(std::move(block));
      }
    }
  }
  return reduction;
}

}  // namespace coppice::reliability
