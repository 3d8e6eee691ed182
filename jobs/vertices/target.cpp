#include "jobs/vertices/target.hpp"

#include <cmath>

namespace coppice::vertices {
namespace {

/// A point with its gain, which is a fraction over the first coordinate. Any point is better than none.
struct Rated {
  const Integers* x = nullptr;
  Integer gain{};

  [[nodiscard]] bool beats(const Rated& other) const {
    return x != nullptr && (other.x == nullptr || gain * other.x->front() > other.gain * x->front());
  }
};

}  // namespace

Judge::Judge(const Polyhedron& polyhedron) : polyhedron_(polyhedron) {
  for (const Cone::Row& row : polyhedron.rows) forms_.emplace_back(row.normal);
}

std::vector<int> Judge::positives(const Integers& x) const {
  std::vector<int> counts(polyhedron_.limits.size());
  for (std::size_t row = 0; row < forms_.size() && !counts.empty(); ++row) {
    const std::vector<int>& limits = polyhedron_.rows[row].limits;
    if (limits.empty() || forms_[row].sign_at(x) <= 0) continue;
    for (const int limit : limits) ++counts[limit];
  }
  return counts;
}

bool Judge::admits(const Integers& x, std::span<const int> left) const {
  const auto is_kept = [](int count, const Limit& limit) {
    return limit.least <= count && count <= limit.most;
  };
  return std::ranges::all_of(left, [&](int row) { return forms_[row].sign_at(x) >= 0; }) &&
         std::ranges::equal(positives(x), polyhedron_.limits, is_kept);
}

int Judge::objection(const Integers& x, std::span<const int> left) const {
  const std::vector<int> counts = positives(x);
  const auto is_exceeded = [&](int limit) { return counts[limit] > polyhedron_.limits[limit].most; };
  int chosen = count_of(left) - 1;
  double worst = -1;
  for (int place = chosen; place >= 0; --place) {
    const Cone::Row& row = polyhedron_.rows[left[place]];
    const Integer value = forms_[left[place]].at(x);
    double depth = value > 0 && std::ranges::any_of(row.limits, is_exceeded) ? 0 : -1;
    if (value < 0) {
      double squares = 0;
      for (const Integer& entry : std::span(row.normal).subspan(1))
        squares += entry.roughly() * entry.roughly();
      depth = -value.roughly() / std::sqrt(squares);
    }
    if (depth > worst) std::tie(worst, chosen) = std::pair(depth, place);
  }
  return chosen;
}

Aim take_aim(const Polyhedron& polyhedron, const Judge& judge, State& state) {
  const Form gain(polyhedron.gain);
  const std::vector<Cone::Ray>& rays = state.cone.rays();
  Standing& standing = state.standing;
  Rated best = standing.best.empty() ? Rated() : Rated{&standing.best, gain.at(standing.best)};
  Rated top;
  const Integers* upward = nullptr;
  for (const Cone::Ray& ray : rays) {
    const Rated rated{&ray.x, gain.at(ray.x)};
    if (ray.x[0] == 0) {
      if (rated.gain > 0) upward = &ray.x;
    } else if (rated.beats(best)) {
      if (rated.beats(top)) top = rated;
      // A vertex of the cone so far that keeps the other rows is one of the polyhedron (Lemma 4).
      if (judge.admits(ray.x, state.left)) best = rated;
    }
  }
  if (best.x != nullptr) standing.best = *best.x;
  const bool is_bounded =
      upward == nullptr &&
      std::ranges::all_of(state.cone.lines(), [&](const Integers& line) { return gain.sign_at(line) == 0; });
  if (is_bounded && (!top.beats(best) || state.left.empty())) return {.is_proved = true};
  if (is_bounded) standing.top = *top.x;
  if (is_bounded && best.x != nullptr) {
    Integers ahead(polyhedron.dimension);
    ahead[0] = 1;
    Cone::Row cut{combine(standing.best[0], polyhedron.gain, -best.gain, ahead)};
    const Form form(cut.normal);
    // It brings vertices of its own, so it pays only if it takes most of the old ones.
    const auto stay =
        std::ranges::count_if(rays, [&](const Cone::Ray& ray) { return form.sign_at(ray.x) >= 0; });
    if (stay < std::ssize(rays) / 4) return {.cut = std::move(cut)};
  }
  const Integers* target = upward != nullptr ? upward : top.x;
  return {.place = target != nullptr ? judge.objection(*target, state.left) : count_of(state.left) - 1};
}

}  // namespace coppice::vertices
