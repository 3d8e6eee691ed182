#include "jobs/vertices/search.hpp"

#include <numeric>

#include "jobs/vertices/target.hpp"

namespace coppice::vertices {
namespace {

State first_state(const Polyhedron& polyhedron) {
  std::vector<int> most;
  most.reserve(polyhedron.limits.size());
  for (const Limit& limit : polyhedron.limits) most.push_back(limit.most);
  State state{Cone(polyhedron.dimension, most), std::vector<int>(polyhedron.rows.size())};
  std::iota(state.left.rbegin(), state.left.rend(), 0);
  return state;
}

void append(std::vector<Cone::Ray>& rays, std::vector<Cone::Ray> more) {
  rays.insert(rays.end(), std::move_iterator(more.begin()), std::move_iterator(more.end()));
}

/// One slice of a Descent.
class Stepper {
 public:
  Stepper(const Descent& descent, const Descent::Node& node, TreeContext<Descent>& context)
      : polyhedron_(descent.polyhedron),
        heavy_work_(descent.heavy_work),
        context_(context),
        state_(node.state.empty() ? first_state(polyhedron_) : decode<State>(node.state)) {
    if (node.found.rays.empty() || !state_.pending) return;
    Pending& pending = *state_.pending;
    for (const auto& [source, rays] : node.found.rays)
      append(pending.fresh, decode<std::vector<Cone::Ray>>(rays));
    pending.sources_done = pending.sources;
  }

  void run() {
    do {
      if (!step()) return;
    } while (!context_.must_yield() && !is_worth_committing());
    context_.keep({encode(state_)});
  }

 private:
  /// A step may meet the memory limit, which loses the slice. So one lasts only until its work is many times
  /// that of encoding the cone.
  [[nodiscard]] bool is_worth_committing() const {
    return work_ > 1e9 + 2000.0 * count_of(state_.cone.rays()) * polyhedron_.dimension;
  }

  /// False when the search has its result.
  bool step() {
    context_.count_work(10.0 * (count_of(state_.cone.rays()) + count_of(state_.cone.lines())) *
                        polyhedron_.dimension);
    if (state_.pending) return cross(*state_.pending);
    std::vector<int>& left = state_.left;
    if (!state_.cone.lines().empty() && state_.lineless < count_of(left)) {
      const auto next = left.end() - 1 - state_.lineless;
      if (state_.cone.add_if_it_cuts_a_line(polyhedron_.rows[*next])) {
        note_added(polyhedron_.rows[*next]);
        left.erase(next);
        note_step();
      } else {
        ++state_.lineless;
      }
      return true;
    }
    Aim aim{.place = count_of(left) - 1};
    if (!polyhedron_.gain.empty() && state_.rays_judged == 0) aim = take_aim(polyhedron_, judge(), state_);
    if (aim.is_proved) return finish_with_best();
    if (left.empty() || (state_.cone.rays().empty() && !polyhedron_.is_hull)) return conclude();
    state_.pending = Pending{aim.cut ? *aim.cut : polyhedron_.rows[left[aim.place]]};
    if (!aim.cut) left.erase(left.begin() + aim.place);
    return cross(*state_.pending);
  }

  void note_added(const Cone::Row& row) {
    if (!polyhedron_.is_hull) return;
    const int bit = state_.cone.rows() - 1;
    state_.points.resize(bit / 64 + 1);
    if (row.normal[0] != 0) state_.points.back() |= std::uint64_t{1} << (bit % 64);
  }

  void note_step() {
    ++state_.standing.steps;
    state_.standing.rows_left = count_of(state_.left);
    state_.standing.rays = count_of(state_.cone.rays());
    context_.share(state_.standing);
    context_.count_nodes();
  }

  /// Takes the sources in growing rounds, which idle threads join, until the rest looks heavy.
  bool cross(Pending& pending) {
    Cone& cone = state_.cone;
    bool is_needed = true;
    if (pending.sources == 0 || pending.sources_done < pending.sources) {
      const Cone::Crossing crossing(cone, pending.row.normal);
      pending.sources = crossing.sources();
      // Other ranks must first be sent the cone.
      const double heavy = heavy_work_ * (1 + 4e-6 * count_of(cone.rays()) * polyhedron_.dimension);
      const int first = pending.sources_done;
      for (double work = 0; pending.sources_done < pending.sources;) {
        if (work * (pending.sources - pending.sources_done) > heavy * (pending.sources_done - first)) {
          context_.result() = {encode(state_), pending.sources_done, pending.sources};
          return false;
        }
        work += take_round(crossing, pending);
        if (context_.stopping()) return true;
      }
      // All equations have cut lines, or follow from those that did.
      is_needed = crossing.cuts() || !pending.row.limits.empty();
      if (is_needed) cone.add(pending.row, crossing, std::move(pending.fresh));
    } else {
      cone.add(pending.row, std::move(pending.fresh));
    }
    if (is_needed) note_added(pending.row);
    state_.pending.reset();
    note_step();
    return true;
  }

  /// Returns the work. A round that is stopped keeps the sources before its first gap.
  double take_round(const Cone::Crossing& crossing, Pending& pending) {
    struct Part {
      std::vector<Cone::Ray> fresh;
      double work = 0;
      bool is_done = false;
    };
    const int first = pending.sources_done;
    std::vector<Part> parts(
        std::min(pending.sources - first, heavy_work_ > 0 ? std::clamp(3 * first, 32, 4096) : 1));
    const auto take = [&](int at) {
      if (at > 0 && context_.stopping()) return;
      parts[at].work = crossing.cross(first + at, parts[at].fresh);
      parts[at].is_done = true;
    };
    if (first > 0) context_.parallel_for(count_of(parts), take);
    for (int at = 0; first == 0 && at < count_of(parts); ++at) take(at);
    double work = 0;
    for (Part& part : parts) {
      if (!part.is_done) break;
      append(pending.fresh, std::move(part.fresh));
      work += part.work;
      ++pending.sources_done;
    }
    context_.count_work(work);
    work_ += work;
    return work;
  }

  /// Sorts the cone's rays into the answer. A direction counts if it keeps the limits from some vertex.
  bool conclude() {
    const std::vector<Cone::Ray>& rays = state_.cone.rays();
    std::vector<const Cone::Ray*> points;
    for (const Cone::Ray& ray : rays) {
      if (is_point(ray)) points.push_back(&ray);
    }
    const bool wants_best = !polyhedron_.gain.empty();
    Answer& answer = state_.answer;
    for (double work = 0; !polyhedron_.is_hull && state_.rays_judged < count_of(rays);) {
      if (work > 5e7) return true;
      const Cone::Ray& ray = rays[state_.rays_judged++];
      if (ray.x[0] != 0 || (wants_best && dot(polyhedron_.gain, ray.x) <= 0)) continue;
      const auto start = std::ranges::find_if(points, [&](const Cone::Ray* point) {
        return state_.cone.allows(point->zeros.data(), ray.zeros.data());
      });
      work += 20.0 * static_cast<double>(start - points.begin());
      if (start == points.end()) continue;
      answer.rays.push_back(ray.x);
      if (!wants_best) continue;
      state_.standing.best = (*start)->x;
      break;
    }
    if (wants_best) return finish_with_best();
    for (const Cone::Ray* point : points) answer.points.push_back(point->x);
    return finish();
  }

  /// A hull that is unbounded, or one point, has a facet at infinity. No point lies on it.
  bool is_point(const Cone::Ray& ray) {
    if (polyhedron_.is_hull)
      return !std::ranges::equal(ray.zeros, state_.points,
                                 [](auto zeros, auto points) { return (zeros & points) == 0; });
    return ray.x[0] != 0 && (!has_floors_ || judge().admits(ray.x, {}));
  }

  bool finish_with_best() {
    if (!state_.standing.best.empty()) state_.answer.points = {state_.standing.best};
    return finish();
  }

  bool finish() {
    if (polyhedron_.is_hull || !state_.answer.points.empty()) state_.answer.lines = state_.cone.lines();
    context_.result().last = encode(state_.answer);
    return false;
  }

  const Judge& judge() { return judge_ ? *judge_ : judge_.emplace(polyhedron_); }

  const Polyhedron& polyhedron_;
  double heavy_work_;
  TreeContext<Descent>& context_;
  State state_;
  double work_ = 0;
  std::optional<Judge> judge_;
  const bool has_floors_ = std::ranges::any_of(polyhedron_.limits, &Limit::least);
};

const Integers& pending_normal(const State& state) {
  if (!state.pending) throw DecodeError();
  return state.pending->row.normal;
}

}  // namespace

void Descent::Worker::explore(const Node& node, TreeContext<Descent>& context) const {
  Stepper(descent, node, context).run();
}

Edges::Prepared::Prepared(const Bytes& bytes)
    : state(decode<State>(bytes)), crossing(state.cone, pending_normal(state)) {}

void Edges::Worker::explore(Node node, TreeContext<Edges>& context) const {
  const Cone::Crossing& crossing = edges.prepared.get(edges.state).crossing;
  const int first = node.from;
  const std::size_t most_rays = std::size_t{1} << 14;
  std::vector<Cone::Ray> fresh;
  do {
    context.count_work(crossing.cross(node.from++, fresh));
    context.count_nodes();
  } while (node.from < node.to && fresh.size() < most_rays && !context.should_yield());
  context.result().size = (context.result().rays[first] = encode(fresh)).size();
  const int middle = std::midpoint(node.to, node.from);
  if (middle < node.to) context.hand_over({middle, node.to});
  if (node.from < middle) context.keep({node.from, middle});
}

}  // namespace coppice::vertices
