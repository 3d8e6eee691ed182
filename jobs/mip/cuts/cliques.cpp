#include <algorithm>
#include <cmath>

#include "jobs/mip/cuts/support.hpp"

namespace coppice::mip {
namespace {

constexpr double least_weight = 1.01;
constexpr int nodes_per_vertex = 40;
constexpr std::size_t most_cliques = 300;

/// Branch and bound for a heavy clique through one vertex. Its first dive is the greedy one.
class CliqueSearch {
 public:
  explicit CliqueSearch(const Support& support) : support_(support), open_(support.size() + 1) {}

  /// Empty if it finds none that is violated.
  std::vector<int> through(int vertex) {
    best_.clear();
    best_weight_ = least_weight;
    nodes_left_ = nodes_per_vertex;
    clique_.assign(1, vertex);
    open_[0] = support_.neighbours[vertex];
    grow(0, support_.weights[vertex]);
    return best_;
  }

 private:
  void grow(int depth, double weight) {
    Bits& open = open_[depth];
    double rest = 0;
    open.for_each([&](int vertex) { rest += support_.weights[vertex]; });
    if (rest == 0 && weight > best_weight_) std::tie(best_, best_weight_) = std::pair(clique_, weight);
    for (int vertex = open.first(); vertex >= 0 && weight + rest > best_weight_; vertex = open.first()) {
      open.reset(vertex);
      rest -= support_.weights[vertex];
      open_[depth + 1] = open;
      open_[depth + 1] &= support_.neighbours[vertex];
      clique_.push_back(vertex);
      grow(depth + 1, weight + support_.weights[vertex]);
      clique_.pop_back();
      if (--nodes_left_ < 0) return;
    }
  }

  const Support& support_;
  std::vector<Bits> open_;  ///< per depth: the vertices that can join
  std::vector<int> clique_;
  std::vector<int> best_;
  double best_weight_ = 0;
  int nodes_left_ = 0;
};

}  // namespace

std::vector<Cut> separate_cliques(const Separation& at) {
  const Support support(at);
  CliqueSearch search(support);
  std::vector<std::pair<double, std::vector<int>>> found;
  std::vector<bool> is_used(support.size());
  for (int vertex = 0; vertex < support.size() && found.size() < most_cliques; ++vertex) {
    if (is_used[vertex]) continue;
    std::vector<int> clique = search.through(vertex);
    double weight = 0;
    for (int& member : clique) {
      is_used[member] = true;
      weight += support.weights[member];
      member = support.literals[member];
    }
    if (!clique.empty()) found.emplace_back(-weight, std::move(clique));
  }
  if (found.empty()) return {};
  std::ranges::sort(found);
  ConflictGraph::Extender extender(at.survey.graph);
  const auto most_work = static_cast<std::int64_t>(1'000'000 + 20 * at.model().rows.nonzeros());
  const std::span<const double> reduced_costs = at.lp.reduced_costs();
  std::vector<Cut> cuts;
  for (auto& [rank, clique] : found) {
    if (extender.work() > most_work) break;
    extender.extend(clique, [&](int literal) { return std::abs(reduced_costs[literal / 2]); });
    cuts.push_back(cut_on_clique(clique));
  }
  return cuts;
}

}  // namespace coppice::mip
