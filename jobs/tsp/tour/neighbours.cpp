#include "jobs/tsp/tour/neighbours.hpp"

#include <numeric>

#include "engine/base/random.hpp"

namespace coppice::tsp {
namespace {

/// A k-d tree in an array: the middle of each range splits it.
class PointTree {
 public:
  static constexpr int anywhere = -1;

  explicit PointTree(std::vector<Point> points)
      : points_(std::move(points)), order_(points_.size()), boxes_(points_.size()) {
    std::iota(order_.begin(), order_.end(), 0);
    build(0, count_of(order_));
  }

  /// The two bits of a quadrant say whether x and y are greater than the city's.
  void add_nearest(int city, int quadrant, std::size_t count, std::vector<Edge>& edges) {
    found_.clear();
    search(0, count_of(order_), {city, quadrant, count});
    for (const Neighbour& near : found_) edges.push_back({city, near.city});
  }

 private:
  struct Box {
    Point low{infinity, infinity, infinity};
    Point high{-infinity, -infinity, -infinity};
  };
  struct Query {
    int city = 0;
    int quadrant = anywhere;
    std::size_t count = 0;
  };

  void build(int first, int last) {
    if (first == last) return;
    const int middle = (first + last) / 2;
    auto& [low, high] = boxes_[middle];
    for (int at = first; at < last; ++at) {
      const Point& point = points_[order_[at]];
      low = {std::min(low.x, point.x), std::min(low.y, point.y), std::min(low.z, point.z)};
      high = {std::max(high.x, point.x), std::max(high.y, point.y), std::max(high.z, point.z)};
    }
    double Point::* axis = &Point::x;
    for (double Point::* other : {&Point::y, &Point::z})
      axis = high.*other - low.*other > high.*axis - low.*axis ? other : axis;
    std::nth_element(
        order_.begin() + first, order_.begin() + middle, order_.begin() + last,
        [&](int a, int b) { return std::pair(points_[a].*axis, a) < std::pair(points_[b].*axis, b); });
    build(first, middle);
    build(middle + 1, last);
  }

  [[nodiscard]] double squared_gap(const Box& box, const Query& query) const {
    const Point& from = points_[query.city];
    const bool is_outside = query.quadrant != anywhere &&
                            (((query.quadrant & 1) != 0 ? box.high.x <= from.x : box.low.x > from.x) ||
                             ((query.quadrant & 2) != 0 ? box.high.y <= from.y : box.low.y > from.y));
    if (is_outside) return infinity;
    return squared_distance(
        from, {std::clamp(from.x, box.low.x, box.high.x), std::clamp(from.y, box.low.y, box.high.y),
               std::clamp(from.z, box.low.z, box.high.z)});
  }

  void search(int first, int last, const Query& query) {
    const auto reach = [&] { return found_.size() < query.count ? infinity : found_.back().length; };
    const int middle = (first + last) / 2;
    if (first == last || squared_gap(boxes_[middle], query) >= reach()) return;
    const int city = order_[middle];
    if (const double gap = squared_gap({points_[city], points_[city]}, query);
        city != query.city && gap < reach()) {
      found_.insert(std::ranges::upper_bound(found_, gap, {}, &Neighbour::length), {city, gap});
      found_.resize(std::min(found_.size(), query.count));
    }
    const bool is_right_first = middle + 1 < last && squared_gap(boxes_[(middle + 1 + last) / 2], query) <
                                                         squared_gap(boxes_[(first + middle) / 2], query);
    if (is_right_first) search(middle + 1, last, query);
    search(first, middle, query);
    if (!is_right_first) search(middle + 1, last, query);
  }

  std::vector<Point> points_;
  std::vector<int> order_;
  std::vector<Box> boxes_;
  std::vector<Neighbour> found_;
};

std::vector<Edge> near_in_space(const Instance& instance) {
  std::vector<Point> points = instance.points;
  for (Point& point : points) {
    if (instance.metric == Metric::geo) point = on_unit_sphere(degrees_of_geo(point));
    if (instance.metric == Metric::globe) point = on_unit_sphere(point);
  }
  PointTree tree(std::move(points));
  std::vector<Edge> edges;
  for (int city = 0; city < instance.size; ++city) {
    tree.add_nearest(city, PointTree::anywhere, 6, edges);
    for (int quadrant = 0; quadrant < 4; ++quadrant) tree.add_nearest(city, quadrant, 2, edges);
  }
  return edges;
}

/// Each city's column first loses its least entry, which changes no tour's rank. Ties fall at random.
std::vector<Edge> near_in_matrix(const Lengths& lengths) {
  const int size = lengths.size();
  std::vector<double> buffer;
  std::vector<double> least(size, lengths.instance().is_symmetric ? 0 : infinity);
  for (int from = 0; from < size && !lengths.instance().is_symmetric; ++from)
    std::ranges::transform(least, lengths.row(from, buffer), least.begin(),
                           [](double a, double b) { return std::min(a, b); });
  std::vector<Edge> edges;
  std::vector<Neighbour> found;
  for (int from = 0; from < size; ++from) {
    const std::span<const double> row = lengths.row(from, buffer);
    found.clear();
    for (int step = 0, to = Random(from).below(size); step < size; ++step, to = to + 1 == size ? 0 : to + 1) {
      if (row[to] == infinity || (found.size() == 10 && row[to] - least[to] >= found.back().length)) continue;
      found.insert(std::ranges::upper_bound(found, row[to] - least[to], {}, &Neighbour::length),
                   {to, row[to] - least[to]});
      found.resize(std::min<std::size_t>(found.size(), 10));
    }
    for (const Neighbour& near : found) edges.push_back({from, near.city});
  }
  return edges;
}

Neighbours listed(const Lengths& lengths, std::span<const Edge> edges, bool for_both_ends) {
  Neighbours neighbours(lengths.size());
  for (const auto [from, to] : edges) {
    neighbours[from].push_back({to, lengths.soft(from, to)});
    if (for_both_ends) neighbours[to].push_back({from, lengths.soft(to, from)});
  }
  for (std::vector<Neighbour>& list : neighbours) {
    std::ranges::sort(list, {}, [](const Neighbour& near) { return std::pair(near.length, near.city); });
    list.erase(std::ranges::unique(list, {}, &Neighbour::city).begin(), list.end());
  }
  return neighbours;
}

}  // namespace

Neighbours near_neighbours(const Lengths& lengths) {
  const bool has_points = lengths.instance().metric != Metric::matrix;
  return listed(lengths, has_points ? near_in_space(lengths.instance()) : near_in_matrix(lengths), false);
}

Neighbours neighbours_by(const Lengths& lengths, std::span<const Edge> edges) {
  return listed(lengths, edges, lengths.instance().is_symmetric);
}

std::vector<Edge> edges_of(const Neighbours& neighbours, bool is_symmetric, std::size_t most_per_city) {
  std::vector<Edge> edges;
  for (int from = 0; from < count_of(neighbours); ++from) {
    for (const Neighbour& near :
         std::span(neighbours[from]).first(std::min(neighbours[from].size(), most_per_city)))
      edges.push_back(is_symmetric ? undirected(from, near.city) : Edge{from, near.city});
  }
  std::ranges::sort(edges, std::less());
  edges.erase(std::ranges::unique(edges).begin(), edges.end());
  return edges;
}

}  // namespace coppice::tsp
