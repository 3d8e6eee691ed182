#include "jobs/tsp/cuts/pricing.hpp"

namespace coppice::tsp {
namespace {

/// Edges are listed when no more than this many for each node are left.
constexpr std::size_t most_listed = 30;

struct Priced {
  Edge edge;
  double reduced = 0;
};

/// What the rows take off the lengths, for the edges from one node after another. An edge gets a share for
/// each of its ends, and gives some back for each set that holds both.
class Charges {
 public:
  Charges(const Relaxation& relaxation, const Subproblem& node)
      : size_(count_of(node.degree_places)),
        shares_(size_),
        changes_(size_ + 1),
        events_(size_ + 1),
        returns_(size_) {
    const std::span<const double> duals = relaxation.lp().duals();
    std::copy_n(duals.begin(), size_, shares_.begin());
    int number = 0;
    for (int row = 0; row < count_of(node.rows); ++row) {
      const double dual = duals[size_ + row];
      const bool counts = node.rows[row].role == Subproblem::Role::at_most ? dual < 0 : dual > 0;
      for (const NodeSet& set : node.rows[row].cut.sets) {
        const bool is_inside = relaxation.is_written_inside(number++);
        if (!counts) continue;
        if (!is_inside) set.for_each([&](int member) { shares_[member] += dual; });
        for (std::size_t at = 0; at < set.ends().size(); ++at)
          events_[set.ends()[at]].emplace_back(&set, at % 2 == 0 ? 2 * dual : -2 * dual);
      }
    }
  }

  /// For each node in order, before charge() is asked of it.
  void move_to(int from, int last) {
    for (const auto& [set, change] : events_[from]) {
      for (std::size_t at = 0; at < set->ends().size(); ++at)
        changes_[set->ends()[at]] += at % 2 == 0 ? change : -change;
    }
    double sum = 0;
    for (int to = 0; to <= last; ++to) returns_[to] = sum += changes_[to];
  }
  [[nodiscard]] double charge(const Edge& edge) const {
    return shares_[edge.from] + shares_[edge.to] - returns_[edge.to];
  }

 private:
  int size_;
  std::vector<double> shares_;
  std::vector<double> changes_;
  std::vector<std::vector<std::pair<const NodeSet*, double>>> events_;
  std::vector<double> returns_;
};

/// Calls visit(edge, reduced cost) for the node's edges that are no columns. False if it was interrupted.
template <class Visit>
bool scan(const Graph& graph, Charges charges, const Subproblem& node, bool has_costs,
          const Interrupt& interrupt, const Visit& visit) {
  const auto price_edge = [&](const Edge& edge) {
    if (const double length = graph.length(edge); length != infinity)
      visit(edge, (has_costs ? length : 0) - charges.charge(edge));
  };
  auto listed = node.reserve.begin();
  auto column = node.columns.begin();
  for (int from = 0; from < graph.size(); ++from) {
    if (interrupt()) return false;
    if (node.is_listed) {
      const auto end =
          std::find_if(listed, node.reserve.end(), [&](const Edge& edge) { return edge.from != from; });
      charges.move_to(from, end == listed ? -1 : std::prev(end)->to);
      std::for_each(std::exchange(listed, end), end, price_edge);
      continue;
    }
    charges.move_to(from, graph.size() - 1);
    for (int to = from + 1; to < graph.size(); ++to) {
      column != node.columns.end() && column->edge == Edge{from, to} ? void(++column)
                                                                     : price_edge({from, to});
    }
  }
  return true;
}

/// Keeps the `count` least, if there are more than `allowed`.
void keep_least(std::vector<Priced>& edges, std::size_t count, std::size_t allowed) {
  if (edges.size() <= allowed) return;
  std::ranges::nth_element(edges, edges.begin() + static_cast<std::ptrdiff_t>(count), {}, &Priced::reduced);
  edges.resize(count);
}

/// Returns the columns that leave the LP but may come back.
std::vector<Edge> retire_columns(std::span<const double> reduced, double gap, Subproblem& node) {
  const auto is_idle = [&](std::size_t at) {
    return node.columns[at].place == Place::lower && node.columns[at].lower < node.columns[at].upper &&
           reduced[at] > 0;
  };
  std::vector<double> sizes;
  for (std::size_t at = 0; at < node.columns.size(); ++at) {
    if (is_idle(at)) sizes.push_back(reduced[at]);
  }
  const std::size_t most_idle = 50 + node.degree_places.size();
  double dear = infinity;
  if (sizes.size() > 3 * most_idle / 2) {
    std::ranges::nth_element(sizes, sizes.begin() + static_cast<std::ptrdiff_t>(most_idle));
    dear = sizes[most_idle];
  }
  std::vector<Edge> retired;
  std::vector<Subproblem::Column> kept;
  for (std::size_t at = 0; at < node.columns.size(); ++at) {
    Subproblem::Column column = node.columns[at];
    if (column.place == Place::upper && -reduced[at] >= gap) column.lower = column.upper;
    const bool is_dead = column.upper == 0 ? node.is_listed && column.place != Place::basic
                                           : is_idle(at) && reduced[at] >= gap;
    if (!is_dead) is_idle(at) && reduced[at] > dear ? retired.push_back(column.edge) : kept.push_back(column);
  }
  node.columns = std::move(kept);
  return retired;
}

}  // namespace

Pricing price(const Graph& graph, const Relaxation& relaxation, bool is_optimal, double cutoff,
              const Interrupt& interrupt, Subproblem& node) {
  const Lp::Proof proof = relaxation.lp().proof(0);
  const std::size_t size = graph.size();
  const std::size_t most_added = 20 + size / 3;
  const double noise =
      proof.is_infeasible ? 1e-12 : 1e-11 * std::abs(proof.value) / static_cast<double>(size);
  const double widest = is_optimal ? cutoff - proof.value : -infinity;
  double loss = 0;
  std::vector<Priced> wanted;
  std::vector<Priced> alive;
  bool is_listed = is_optimal;
  // The final gap is not known before the end, so edges are eliminated only if the loss proves to be small.
  const double allowed_loss = 0.05 * widest;
  Pricing pricing;
  pricing.is_complete = scan(graph, {relaxation, node}, node, !proof.is_infeasible, interrupt,
                             [&](const Edge& edge, double reduced) {
                               if (is_listed && reduced < widest + allowed_loss) {
                                 alive.push_back({edge, reduced});
                                 is_listed = node.is_listed || alive.size() <= most_listed * size;
                               }
                               if (reduced >= 0) return;
                               loss -= reduced;
                               if (reduced < -noise) wanted.push_back({edge, reduced});
                               keep_least(wanted, most_added, 4 * most_added);
                             });
  if (!pricing.is_complete) return pricing;
  pricing.bound = proof.is_infeasible ? (proof.value > loss ? infinity : -infinity) : proof.value - loss;

  const double gap = cutoff - pricing.bound;
  if (is_listed && loss <= allowed_loss) {
    node.is_listed = true;
    node.reserve.clear();
    for (const auto& [edge, reduced] : alive) {
      if (reduced < gap) node.reserve.push_back(edge);
    }
  }
  if (is_optimal) {
    const std::vector<Edge> retired = retire_columns(relaxation.lp().reduced_costs(), gap, node);
    if (node.is_listed)
      std::ranges::inplace_merge(
          node.reserve, node.reserve.insert(node.reserve.end(), retired.begin(), retired.end()), std::less());
  }

  keep_least(wanted, most_added, most_added);
  std::ranges::sort(wanted, std::less(), &Priced::edge);
  std::erase_if(node.reserve, [&](const Edge& edge) {
    return std::ranges::binary_search(wanted, edge, std::less(), &Priced::edge);
  });
  for (const Priced& priced : wanted) node.columns.push_back({priced.edge});
  pricing.added = count_of(wanted);
  std::ranges::inplace_merge(node.columns, node.columns.end() - pricing.added, std::less(),
                             &Subproblem::Column::edge);
  return pricing;
}

}  // namespace coppice::tsp
