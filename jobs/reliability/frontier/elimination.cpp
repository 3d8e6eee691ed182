#include "jobs/reliability/frontier/elimination.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <set>

#include "engine/base/random.hpp"
#include "jobs/reliability/frontier/encodings.hpp"

namespace coppice::reliability {
namespace {

using Table = Elimination::Table;
using Key = Marked12::Key;

constexpr int widest_bag = 12;
constexpr int most_nodes = 2000;
/// The product of two weights of at least this size has all its digits.
constexpr double least_weight = 0x1p-500;

/// Sums weights by state, in a table that grows.
class Collector {
 public:
  void add(std::span<const Key> keys, std::span<const double> weights, double factor) {
    if (table_.keys().size() + keys.size() > room_) {
      const std::vector<Key> known(table_.keys().begin(), table_.keys().end());
      room_ = 2 * (known.size() + keys.size());
      table_.reset(room_);
      numbers_.resize(room_);
      table_.merge(known, numbers_.data());
    }
    table_.merge(keys, numbers_.data());
    sums_.resize(table_.keys().size());
    for (std::size_t at = 0; at < keys.size(); ++at) sums_[numbers_[at]] += weights[at] * factor;
  }
  void add(Collector& other) { add(other.table_.keys(), other.sums_, 1); }

  /// Replaces the table's states, and adds to what it has decided.
  void move_to(Table& table) {
    table.keys.clear();
    table.weights.clear();
    for (std::size_t at = 0; at < sums_.size(); ++at) {
      if (const std::uint64_t key = table_.keys()[at][0]; is_decided(key)) {
        (key == fate_works ? table.works : table.fails) += sums_[at];
      } else if (sums_[at] > 0) {
        table.keys.push_back(key);
        table.weights.push_back(sums_[at]);
      }
    }
  }

 private:
  StateTable<1> table_;
  std::size_t room_ = 0;
  std::vector<std::uint32_t> numbers_;
  std::vector<double> sums_;
};

Operation operation_on(Operation::Type type, int slot, int other = 0) {
  Operation operation;
  operation.type = type;
  operation.slot = slot;
  operation.other = other;
  operation.marked = true;
  return operation;
}

std::vector<Key> keys_of(const Table& table) {
  std::vector<Key> keys(table.keys.size());
  std::ranges::transform(table.keys, keys.begin(), [](std::uint64_t word) { return Key{word}; });
  return keys;
}

/// Makes the joins and marks of one state of `part` in all the keys, whose slots hold `bag`.
void impose(const Table& part, std::size_t state, const std::vector<int>& bag, std::span<Key> keys) {
  const auto slot_of = [&](std::uint64_t own) {
    return static_cast<int>(std::ranges::find(bag, part.nodes[own]) - bag.begin());
  };
  for (std::size_t own = 0; own < part.nodes.size(); ++own) {
    const std::uint64_t lane = Marked12::lane({part.keys[state]}, static_cast<int>(own));
    if (const std::uint64_t least = lane & ~Marked12::mark; least != own) {
      Marked12::apply(operation_on(Operation::Type::link, slot_of(least), slot_of(own)), true, keys);
    } else if (lane != least) {
      Marked12::apply(operation_on(Operation::Type::hand_over, slot_of(own)), true,
                      keys);  // only marks the block
    }
  }
}

/// Returns false if the sitting ends first.
bool join(Table& whole, const Table& part, TreeContext<Elimination>& context) {
  // The strands are the same for any number of threads, and so is the order of the sums.
  const std::size_t pairs = whole.keys.size() * part.keys.size();
  std::vector<Collector> strands(std::min(part.keys.size(), std::clamp<std::size_t>(pairs / 200'000, 1, 16)));
  const std::vector<Key> keys = keys_of(whole);
  context.parallel_for(count_of(strands), [&](int strand) {
    std::vector<Key> joined;
    for (std::size_t state = strand; state < part.keys.size() && !context.stopping();
         state += strands.size()) {
      joined = keys;
      impose(part, state, whole.nodes, joined);
      strands[strand].add(joined, whole.weights, part.weights[state]);
    }
  });
  if (context.stopping()) return false;
  context.count_nodes(pairs);
  // Only a table that holds all terminals decides anything as working, and then no other decides anything.
  whole.fails += std::accumulate(whole.weights.begin(), whole.weights.end(), 0.0) * part.fails;
  whole.works += part.works;
  whole.terminals += part.terminals;
  Collector all;
  for (Collector& strand : strands) all.add(strand);
  all.move_to(whole);
  return true;
}

Table table_of(const Piece::Link& link) {
  std::array<Key, 1> joined{Marked12::empty()};
  Marked12::apply(operation_on(Operation::Type::link, 0, 1), true, joined);
  return {{link.from, link.to},
          {Marked12::empty()[0], joined[0][0]},
          {link.odds[0].fails.value(), link.odds[0].works.value()},
          0,
          0,
          0};
}

/// A table over all nodes of the parts, in which nothing is joined yet.
Table empty_bag(const Piece& piece, const std::vector<const Table*>& parts) {
  Table bag{{}, {}, {1}, 0, 0, 0};
  std::array<Key, 1> key{Marked12::empty()};
  for (const Table* part : parts) {
    for (const int node : part->nodes) {
      if (node < 0 || std::ranges::count(bag.nodes, node) > 0) continue;
      if (piece.nodes[node].terminal)
        Marked12::apply(operation_on(Operation::Type::enter, count_of(bag.nodes)), true, key);
      bag.nodes.push_back(node);
    }
  }
  bag.keys = {key[0][0]};
  return bag;
}

void drop(Table& table, int node, const Piece& piece) {
  const auto slot = std::ranges::find(table.nodes, node);
  table.terminals += piece.nodes[node].terminal ? 1 : 0;
  Operation leave = operation_on(Operation::Type::leave, static_cast<int>(slot - table.nodes.begin()));
  leave.is_complete = table.terminals == piece.terminals();
  *slot = -1;
  std::vector<Key> keys = keys_of(table);
  Marked12::apply(leave, true, keys);
  Collector collector;
  collector.add(keys, table.weights, 1);
  collector.move_to(table);
}

bool has_digits(const Table& table) {
  return std::ranges::all_of(table.weights,
                             [](double weight) { return weight == 0 || weight >= least_weight; });
}

/// One greedy order, with ties broken by chance.
Forecast least_fill_order(const Piece& piece, const StateCount& count, Random& random,
                          std::vector<int>& order) {
  std::vector<std::set<int>> neighbours;
  for (const std::vector<int>& others : neighbours_of(piece))
    neighbours.emplace_back(others.begin(), others.end());
  const auto fill = [&](int node) {
    if (count_of(neighbours[node]) >= widest_bag) return infinity;
    double missing = 0;
    for (const int one : neighbours[node]) {
      for (const int other : neighbours[node])
        missing += one < other && !neighbours[one].contains(other) ? 1 : 0;
    }
    return missing + 1.5 * random.unit();
  };
  std::vector<double> fills(neighbours.size());
  for (int node = 0; node < count_of(fills); ++node) fills[node] = fill(node);
  std::vector<std::vector<int>> tables;
  Forecast forecast{0, 0, 0};
  const int terminals = std::min(piece.terminals() - 1, 5);
  for (order.clear(); order.size() < fills.size();) {
    const int node = static_cast<int>(std::ranges::min_element(fills) - fills.begin());
    if (std::exchange(fills[node], infinity) == infinity) return {};
    order.push_back(node);
    const std::vector<int> bag(neighbours[node].begin(), neighbours[node].end());
    std::vector<double> sizes;
    std::erase_if(tables, [&](const std::vector<int>& table) {
      const bool is_joined = std::ranges::count(table, node) > 0;
      if (is_joined) sizes.push_back(count(count_of(table), 0));
      return is_joined;
    });
    tables.push_back(bag);
    std::ranges::sort(sizes, std::greater());
    const double most = count(count_of(bag) + 1, terminals);
    double states = count(0, terminals);
    for (const double size : sizes) {
      forecast.work += states * size / 8;  // a pair costs far less than a state of a sweep
      states = std::min(states * size, most);
    }
    forecast = {std::max(forecast.width, count_of(bag)), std::max(forecast.widest, most),
                forecast.work + most};
    for (const int other : bag) {
      neighbours[other].insert(bag.begin(), bag.end());
      neighbours[other].erase(other);
      neighbours[other].erase(node);
    }
    for (const int other : bag) fills[other] = fill(other);
  }
  return forecast;
}

}  // namespace

Forecast plan_elimination(const Piece& piece, const StateCount& count, std::vector<int>& order) {
  if (piece.goal != Goal::connect || piece.has_failing_nodes() || piece.links[0].odds.size() > 1 ||
      count_of(piece.nodes) > most_nodes) {
    return {};
  }
  Forecast best;
  Random random(0);
  std::vector<int> tried;
  // A try costs about as much as a thousand states for each node.
  for (int tries = 0;
       tries < 2 || (tries < 100 && best.work < infinity && 2e4 * tries * count_of(piece.nodes) < best.work);
       ++tries) {
    if (const Forecast forecast = least_fill_order(piece, count, random, tried); forecast.work < best.work) {
      std::tie(best, order) = std::pair(forecast, tried);
    }
  }
  return best;
}

void Elimination::Worker::explore(Node node, TreeContext<Elimination>& context) const {
  const Piece& block = search.piece;
  const std::vector<std::vector<int>> links_at = block.incidence();
  std::vector<int> place(block.nodes.size());
  for (int at = 0; at < count_of(search.nodes); ++at) place[search.nodes[at]] = at;
  for (; node.eliminated < count_of(search.nodes); ++node.eliminated) {
    if (context.must_yield()) return context.keep(node);
    const int next = search.nodes[node.eliminated];
    const auto holds_next = [&](const Table& table) { return std::ranges::count(table.nodes, next) > 0; };
    std::vector<Table> links;
    for (const int number : links_at[next]) {
      const Piece::Link& link = block.links[number];
      if (!link.odds[0].works.fits_double() || !link.odds[0].fails.fits_double()) return;
      if (place[link.other(next)] > node.eliminated) links.push_back(table_of(link));
    }
    std::vector<const Table*> parts;
    for (const std::vector<Table>* tables : {&node.tables, &links}) {
      for (const Table& table : *tables) {
        if (holds_next(table)) parts.push_back(&table);
      }
    }
    std::ranges::stable_sort(parts, std::greater(), [](const Table* table) { return table->keys.size(); });
    Table bag = empty_bag(block, parts);
    for (const Table* part : parts) {
      if (!has_digits(bag) || !has_digits(*part)) return;
      if (!join(bag, *part, context)) return context.keep(node);
    }
    drop(bag, next, block);
    std::erase_if(node.tables, holds_next);
    node.tables.push_back(std::move(bag));
  }
  context.result().chance = Chance{Scaled(node.tables.back().works), Scaled(node.tables.back().fails)};
}

}  // namespace coppice::reliability
