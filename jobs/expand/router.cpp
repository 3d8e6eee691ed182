#include "jobs/expand/router.hpp"

namespace coppice::expand {

Router::Router(const Instance& instance)
    : out_(instance.nodes),
      in_(instance.nodes),
      to_target_(instance.nodes, infinity),
      onward_(instance.nodes) {
  const auto join = [&](int link, int from, int to) {
    out_[from].push_back({link, to});
    in_[to].push_back({link, from});
  };
  for (int at = 0; at < count_of(instance.links); ++at) {
    const Link& link = instance.links[at];
    if (link.capacity == 0) continue;
    join(at, link.from, link.to);
    if (instance.is_undirected) join(at, link.to, link.from);
  }
}

void Router::push(double key, int node) {
  heap_.emplace_back(key, node);
  std::ranges::push_heap(heap_, std::greater(), &std::pair<double, int>::first);
}

std::pair<double, int> Router::pop() {
  std::ranges::pop_heap(heap_, std::greater(), &std::pair<double, int>::first);
  const std::pair<double, int> least = heap_.back();
  heap_.pop_back();
  return least;
}

void Router::spread(int origin, std::span<const double> lengths) {
  from_origin_.assign(out_.size(), infinity);
  from_origin_[origin_ = origin] = 0;
  for (push(0, origin); !heap_.empty();) {
    const auto [distance, node] = pop();
    if (distance > from_origin_[node]) continue;
    for (const auto [link, next] : out_[node]) {
      const double further = distance + lengths[link];
      if (further < from_origin_[next]) push(from_origin_[next] = further, next);
    }
  }
}

double Router::find(int target, std::span<const double> lengths, double limit, std::vector<int>& links) {
  const auto reach = [&](int node, double rest, Step onward) {
    if (rest >= to_target_[node] || from_origin_[node] + rest >= limit) return;
    reached_.push_back(node);
    to_target_[node] = rest;
    onward_[node] = onward;
    node == origin_ ? void(limit = rest) : push(from_origin_[node] + rest, node);
  };
  for (reach(target, 0, {}); !heap_.empty() && heap_.front().first < limit;) {
    const auto [key, node] = pop();
    if (key > from_origin_[node] + to_target_[node]) continue;
    for (const auto [link, earlier] : in_[node])
      reach(earlier, to_target_[node] + lengths[link], {link, node});
  }
  links.clear();
  for (int node = origin_; to_target_[origin_] < infinity && node != target; node = onward_[node].node)
    links.push_back(onward_[node].link);
  for (const int node : reached_) to_target_[node] = infinity;
  reached_.clear();
  heap_.clear();
  return limit;
}

}  // namespace coppice::expand
