#include "jobs/tsp/one_tree.hpp"

#include <numeric>

#include "engine/base/vectorise.hpp"

namespace coppice::tsp {
namespace {

/// Lets the cities that wait come nearer to the tree, and returns the least key. The others weigh infinity.
FOR_EACH_PROCESSOR double relax(std::span<const double> row, int from, double own, const double* waiting,
                                double* keys, std::int64_t* parents) {
  const std::size_t size = row.size();
  const double* const lengths = row.data();
  double least = infinity;
#pragma omp simd reduction(min : least)
  for (std::size_t to = 0; to < size; ++to) {
    const double key = lengths[to] + own + waiting[to];
    const double old = keys[to];
    const double kept = key < old ? key : old;
    parents[to] = key < old ? from : parents[to];
    keys[to] = kept;
    least = kept < least ? kept : least;
  }
  return or_infinity(least);
}

}  // namespace

void OneTree::load(int cities, std::span<const Link> links) {
  links_ = links;
  starts_.assign(cities + 2, 0);
  for (const Link& link : links) {
    ++starts_[link.from + 2];
    ++starts_[link.to + 2];
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  arcs_.resize(2 * links.size());
  for (int at = 0; at < count_of(links); ++at) {
    const double length = links[at].is_forced ? -infinity : links[at].length;
    arcs_[starts_[links[at].from + 1]++] = {links[at].to, at, length};
    arcs_[starts_[links[at].to + 1]++] = {links[at].from, at, length};
  }
  link_up_.resize(cities);
  order_.resize(cities);
}

void OneTree::rise(int place, int city) {
  for (; place > 0 && keys_[heap_[(place - 1) / 2]] > keys_[city]; place = (place - 1) / 2) {
    heap_[place] = heap_[(place - 1) / 2];
    places_[heap_[place]] = place;
  }
  heap_[place] = city;
  places_[city] = place;
}

int OneTree::pop_nearest() {
  const int nearest = heap_.front();
  const int size = count_of(heap_) - 1;
  int place = 0;
  for (int child = 1; child < size; place = child, child = 2 * place + 1) {
    child += keys_[heap_[child + 1]] < keys_[heap_[child]] && child + 1 < size ? 1 : 0;
    heap_[place] = heap_[child];
    places_[heap_[place]] = place;
  }
  rise(place, heap_.back());
  heap_.pop_back();
  return nearest;
}

bool OneTree::choose_at_first_city(std::span<const double> weights) {
  if (starts_[1] < 2) return false;
  const std::span arcs(arcs_.data(), starts_[1]);
  std::ranges::partial_sort(arcs, arcs.begin() + 2, {},
                            [&](const Arc& arc) { return arc.length + weights[arc.to]; });
  chosen_.insert(chosen_.end(), {arcs[0].link, arcs[1].link});
  return true;
}

double OneTree::compute(std::span<const double> weights) {
  const int cities = count_of(weights);
  keys_.assign(cities, infinity);
  places_.assign(cities, -1);
  keys_[0] = -infinity;
  heap_.assign(1, 1);
  chosen_.clear();
  order_[1] = 0;
  while (!heap_.empty()) {
    const int city = pop_nearest();
    keys_[city] = -infinity;
    if (city != 1) chosen_.push_back(link_up_[city]);
    order_[city] = count_of(chosen_);
    for (int at = starts_[city]; at < starts_[city + 1]; ++at) {
      const Arc& arc = arcs_[at];
      const double key = arc.length + weights[city] + weights[arc.to];
      if (!(key < keys_[arc.to])) continue;
      keys_[arc.to] = key;
      link_up_[arc.to] = arc.link;
      if (places_[arc.to] < 0) heap_.push_back(arc.to);
      rise(places_[arc.to] < 0 ? count_of(heap_) - 1 : places_[arc.to], arc.to);
    }
  }
  if (count_of(chosen_) < cities - 2 || !choose_at_first_city(weights)) return infinity;
  degrees_.assign(cities, 0);
  double bound = 0;
  for (const int link : chosen_) {
    bound += links_[link].length;
    ++degrees_[links_[link].from];
    ++degrees_[links_[link].to];
  }
  for (int city = 0; city < cities; ++city) bound += weights[city] * (degrees_[city] - 2);
  return bound;
}

bool OneTree::is_tour() const {
  return std::ranges::all_of(degrees_, [](int degree) { return degree == 2; });
}

double OneTree::ascend(std::vector<double>& weights, Ascent& ascent, double target, const Board& board) {
  std::vector<double> tried = weights;
  std::vector<double> direction(weights.size());
  double best = -infinity;
  for (int iteration = 0, idle = 0; iteration < ascent.iterations && !board.is_stopping(); ++iteration) {
    const double bound = compute(tried);
    const bool is_final = bound >= board.cutoff() || is_tour();
    idle = bound > best ? 0 : idle + 1;
    if (bound > best || is_final) std::tie(best, weights) = std::tie(bound, tried);
    if (is_final) return bound;
    if (idle == ascent.patience) std::tie(idle, ascent.pace) = std::pair(0, ascent.pace / 2);
    if (ascent.pace < 1e-3) break;
    double square = 0;
    for (std::size_t city = 0; city < tried.size(); ++city) {
      direction[city] = 0.5 * direction[city] + (degrees_[city] - 2);
      square += direction[city] * direction[city];
    }
    const double step = ascent.pace * std::max(target - best, 0.0) / std::max(square, 1.0);
    for (std::size_t city = 0; city < tried.size(); ++city) tried[city] += step * direction[city];
  }
  return compute(weights);
}

std::vector<double> OneTree::penalties(std::span<const double> weights) const {
  const auto weight_of = [&](int link) {
    return links_[link].length + weights[links_[link].from] + weights[links_[link].to];
  };
  std::vector<double> rises(links_.size(), infinity);
  std::vector<bool> is_chosen(links_.size());
  for (const int link : chosen_) is_chosen[link] = true;
  for (int link = 0; link < count_of(links_); ++link) {
    if (is_chosen[link]) continue;
    const auto exchange_with = [&](int other) {
      if (links_[other].is_forced) return;
      const double rise = weight_of(link) - weight_of(other);
      rises[link] = std::min(rises[link], rise);
      rises[other] = std::min(rises[other], rise);
    };
    int low = links_[link].from;
    int high = links_[link].to;
    if (low == 0 || high == 0) std::for_each(chosen_.end() - 2, chosen_.end(), exchange_with);
    while (low != 0 && high != 0 && low != high) {
      if (order_[low] < order_[high]) std::swap(low, high);
      exchange_with(link_up_[low]);
      low = links_[link_up_[low]].from + links_[link_up_[low]].to - low;
    }
  }
  return rises;
}

std::optional<CompleteTree> CompleteTree::compute(const Lengths& lengths, std::span<const double> weights,
                                                  const std::function<bool()>& interrupt) {
  const int size = lengths.size();
  std::vector<double> buffer;
  std::vector<double> waiting(weights.begin(), weights.end());
  std::vector<double> keys(size, infinity);
  std::vector<std::int64_t> parents(size);
  std::vector<std::vector<int>> partners(size);
  for (const auto [from, to] : lengths.instance().fixed) {
    partners[from].push_back(to);
    partners[to].push_back(from);
  }
  CompleteTree tree;
  // Adds the nearest city that waits, after the edges of `from` have been seen.
  const auto grow = [&](int from) {
    double least =
        relax(lengths.row(from, buffer), from, weights[from], waiting.data(), keys.data(), parents.data());
    for (const int to : partners[from]) {
      if (waiting[to] != infinity)
        std::tie(keys[to], parents[to], least) = std::tuple(-infinity, from, -infinity);
    }
    if (least == infinity) return false;
    const auto to = static_cast<int>(std::ranges::find(keys, least) - keys.begin());
    keys[to] = waiting[to] = infinity;
    tree.edges_.push_back({static_cast<int>(parents[to]), to});
    return true;
  };
  waiting[0] = waiting[1] = infinity;
  while (grow(tree.edges_.empty() ? 1 : tree.edges_.back().to)) {
    if (interrupt()) return {};
  }
  waiting.assign(weights.begin(), weights.end());
  if (count_of(tree.edges_) < size - 2 || !grow(0) || !grow(0)) tree.bound_ = infinity;
  std::vector<int> degrees(size, -2);
  for (const auto [from, to] : tree.edges_) {
    tree.bound_ += lengths(from, to);
    ++degrees[from];
    ++degrees[to];
  }
  for (int city = 0; city < size; ++city) tree.bound_ += weights[city] * degrees[city];
  return tree;
}

/// An edge would replace the dearest free one on its cycle. Fixed edges count as free, which keeps more.
std::vector<Edge> CompleteTree::useful_edges(const Lengths& lengths, std::span<const double> weights,
                                             double cutoff) const {
  const int size = lengths.size();
  const auto weight_of = [&](const Edge& edge) {
    return lengths(edge.from, edge.to) + weights[edge.from] + weights[edge.to];
  };
  std::vector<int> parents(size, -1);
  std::vector<double> up(size);
  const std::span branches(edges_.begin(), edges_.end() - 2);
  for (const Edge& edge : branches)
    std::tie(parents[edge.to], up[edge.to]) = std::pair(edge.from, weight_of(edge));
  std::vector<Edge> useful = edges_;
  std::vector<double> dearest(size, std::max(weight_of(edges_[size - 2]), weight_of(edges_[size - 1])));
  std::vector<int> on_way_up(size, -1);
  for (int from = 0; from < size; ++from) {
    if (from > 0) {
      dearest[from] = -infinity;
      for (int city = from; city >= 0; city = parents[city]) {
        on_way_up[city] = from;
        if (parents[city] >= 0) dearest[parents[city]] = std::max(dearest[city], up[city]);
      }
      for (const auto [parent, city] : branches) {
        if (on_way_up[city] != from) dearest[city] = std::max(dearest[parent], up[city]);
      }
    }
    for (int to = from + 1; to < size; ++to) {
      if (bound_ + weight_of({from, to}) - dearest[to] < cutoff) useful.push_back({from, to});
    }
  }
  return useful;
}

}  // namespace coppice::tsp
