#include "jobs/reliability/frontier/program.hpp"

#include <algorithm>

namespace coppice::reliability {
namespace {

using Type = Operation::Type;

class Compiler {
 public:
  Compiler(const Piece& piece, std::span<const int> order, std::size_t scenarios)
      : piece_(piece),
        at_(piece.incidence()),
        slot_of_(piece.nodes.size(), -1),
        all_fail_from_(order.size() + 1),
        missing_(piece.goal == Goal::operative ? 1 : piece.terminals()),
        scenarios_(scenarios) {
    for (const std::vector<int>& links : at_) links_to_come_.push_back(count_of(links));
    for (std::size_t place = order.size(); place-- > 0;) {
      all_fail_from_[place] = both(opposite(piece.nodes[order[place]].chance), all_fail_from_[place + 1]);
    }
    program_.steps.emplace_back();
    for (const int node : order) take(node);
    add(make(Type::finish, 0));
    program_.slots = count_of(in_use_);
    program_.encoding = encoding();
  }

  Program& program() { return program_; }

 private:
  [[nodiscard]] Encoding encoding() const {
    const int slots = count_of(in_use_);
    if (piece_.goal == Goal::reach) return slots <= 14 ? Encoding::directed14 : Encoding::none;
    if (piece_.terminals() == count_of(piece_.nodes) && slots <= 16) return Encoding::plain16;
    if (slots <= 20) return slots <= 12 ? Encoding::marked12 : Encoding::marked20;
    if (slots <= 64) return slots <= 30 ? Encoding::marked30 : Encoding::marked64;
    return Encoding::none;
  }

  [[nodiscard]] Operation make(Type type, int slot) const {
    Operation operation;
    operation.type = type;
    operation.slot = slot;
    operation.has_source = slot_of_[piece_.source] >= 0;
    operation.is_complete = missing_ == 0;
    operation.is_alone = std::ranges::count(in_use_, true) == 1;
    return operation;
  }

  void add(Operation operation) {
    if (!operation.odds.empty() && program_.steps.back().random_operations() == Step::most_random)
      program_.steps.emplace_back();
    program_.steps.back().operations.push_back(std::move(operation));
  }

  void take(int node) {
    ++taken_;
    std::vector<int> links = at_[node];
    std::erase_if(links, [&](int link) { return slot_of_[piece_.links[link].other(node)] < 0; });
    // Links that free a slot come first.
    std::ranges::stable_sort(links, {},
                             [&](int link) { return links_to_come_[piece_.links[link].other(node)] > 1; });
    const bool takes_over = !links.empty() && links_to_come_[piece_.links[links[0]].other(node)] == 1 &&
                            piece_.goal == Goal::connect && !piece_.nodes[node].can_fail();
    // There are fewer states between two nodes than within one, so that is where layers should end.
    if (links.size() % Step::most_random == 0 && !links.empty() &&
        program_.steps.back().random_operations() > 0)
      program_.steps.emplace_back();
    enter(node, takes_over ? &piece_.links[links[0]] : nullptr);
    for (const int number : std::span(links).subspan(takes_over ? 1 : 0)) {
      const Piece::Link& link = piece_.links[number];
      Operation operation = make(Type::link, slot_of_[link.from]);
      operation.other = slot_of_[link.to];
      operation.one_way = link.one_way;
      use(link, operation);
      add(std::move(operation));
      leave_if_done(link.other(node));
    }
    leave_if_done(node);
  }

  void use(const Piece::Link& link, Operation& operation) {
    operation.odds = link.odds;
    operation.origin = link.origin;
    --links_to_come_[link.from];
    --links_to_come_[link.to];
  }

  void enter(int node, const Piece::Link* through) {
    const Piece::Node& data = piece_.nodes[node];
    const int slot = through != nullptr
                         ? slot_of_[through->other(node)]
                         : static_cast<int>(std::ranges::find(in_use_, false) - in_use_.begin());
    if (slot == count_of(in_use_)) in_use_.push_back(true);
    in_use_[slot] = true;
    Operation operation = make(through != nullptr ? Type::hand_over : Type::enter, slot);
    operation.marked = data.terminal || piece_.goal == Goal::operative;
    operation.is_source = node == piece_.source;
    if (through != nullptr) use(*through, operation);
    if (data.can_fail()) operation.odds.assign(scenarios_, data.chance);
    add(std::move(operation));
    slot_of_[node] = slot;
    if (data.terminal) --missing_;
  }

  void leave_if_done(int node) {
    if (links_to_come_[node] > 0) return;
    Operation operation = make(Type::leave, slot_of_[node]);
    if (piece_.goal == Goal::operative) {
      operation.is_complete = !all_fail_from_[taken_].works.is_zero();
      if (operation.is_complete && taken_ < slot_of_.size())
        operation.odds.assign(scenarios_, all_fail_from_[taken_]);
    }
    add(std::move(operation));
    in_use_[slot_of_[node]] = false;
  }

  const Piece& piece_;
  std::vector<std::vector<int>> at_;
  std::vector<int> links_to_come_;
  std::vector<int> slot_of_;  ///< -1 until the node is taken
  std::vector<bool> in_use_;
  std::vector<Chance> all_fail_from_;  ///< by place in the order
  std::size_t taken_ = 0;
  int missing_;  ///< terminals
  std::size_t scenarios_;
  Program program_;
};

}  // namespace

int Step::random_operations() const {
  return static_cast<int>(
      std::ranges::count_if(operations, [](const Operation& operation) { return !operation.odds.empty(); }));
}

Program compile(const Piece& piece, std::span<const int> order, std::size_t scenarios) {
  return std::move(Compiler(piece, order, scenarios).program());
}

}  // namespace coppice::reliability
