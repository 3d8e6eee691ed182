#pragma once

// The double description method as two searches that take turns. Descent adds rows until one is heavy, and
// Edges shares that row among all workers.

#include <map>

#include "engine/search/once.hpp"
#include "engine/search/tree.hpp"
#include "jobs/vertices/question.hpp"

namespace coppice::vertices {

/// What a stopped run can say.
struct Standing {
  int steps = 0;
  int rows_left = 0;
  int rays = 0;
  Integers best{};  ///< for --optimize: the best vertex so far, if there is one
  Integers top{};   ///< and a point that no vertex is better than

  Gain merge(const Standing& other) {
    if (other.steps <= steps) return Gain::none;
    *this = other;
    return Gain::minor;
  }
  static auto fields(auto& self) {
    return std::tie(self.steps, self.rows_left, self.rays, self.best, self.top);
  }
};

/// For a hull, the facets stand in `points` and the equations in `lines`.
struct Answer {
  std::vector<Integers> points;
  std::vector<Integers> rays;
  std::vector<Integers> lines;

  static auto fields(auto& self) { return std::tie(self.points, self.rays, self.lines); }
};

/// A row whose crossing has begun.
struct Pending {
  Cone::Row row;
  int sources_done = 0;
  int sources = 0;
  std::vector<Cone::Ray> fresh{};

  static auto fields(auto& self) { return std::tie(self.row, self.sources_done, self.sources, self.fresh); }
};

struct State {
  Cone cone;
  std::vector<int> left;  ///< the rows to come, the next one last
  int lineless = 0;       ///< so many of the next ones cut no line
  Cone::RowSet points{};  ///< of a hull: the cone's rows that are points
  std::optional<Pending> pending{};
  Standing standing{};
  int rays_judged = 0;  ///< at the end, when directions are matched with vertices
  Answer answer{};

  static auto fields(auto& self) {
    return std::tie(self.cone, self.left, self.lineless, self.points, self.pending, self.standing,
                    self.rays_judged, self.answer);
  }
};

/// The rays that Edges found, encoded, by the first source of each block.
struct Blocks {
  std::map<int, Bytes> rays;
  std::size_t size = 0;

  void merge(const Blocks& other) {
    rays.insert(other.rays.begin(), other.rays.end());
    size += other.size;
  }
  [[nodiscard]] std::size_t bytes() const { return size; }
  static auto fields(auto& self) { return std::tie(self.rays, self.size); }
};

/// One task. States travel as bytes, since the plan has no time to decode them.
struct Descent {
  static constexpr auto kind = "vertices/descent/1";
  static constexpr Order order = Order::depth_first;
  static constexpr std::uint64_t grain = 1;
  using Shared = Standing;

  struct Node {
    Bytes state;  ///< empty at the start
    Blocks found{};

    static auto fields(auto& self) { return std::tie(self.state, self.found); }
  };
  struct Result {
    Bytes last;  ///< the Answer if no sources are left, and otherwise the State
    int sources_done = 0;
    int sources = 0;

    void merge(const Result& other) {
      if (!other.last.empty()) *this = other;
    }
    static auto fields(auto& self) { return std::tie(self.last, self.sources_done, self.sources); }
  };
  struct Worker {
    explicit Worker(const Descent& problem) : descent(problem) {}
    void explore(const Node& node, TreeContext<Descent>& context) const;

    const Descent& descent;
  };

  Polyhedron polyhedron;
  double heavy_work = 0;

  static auto fields(auto& self) { return std::tie(self.polyhedron, self.heavy_work); }
};

struct Edges {
  static constexpr auto kind = "vertices/edges/1";
  static constexpr Order order = Order::depth_first;
  static constexpr std::uint64_t grain = 8;
  using Shared = Standing;
  using Result = Blocks;

  /// A range of sources.
  struct Node {
    int from = 0;
    int to = 0;

    static auto fields(auto& self) { return std::tie(self.from, self.to); }
  };
  struct Prepared {
    explicit Prepared(const Bytes& bytes);

    State state;
    Cone::Crossing crossing;
  };
  struct Worker {
    explicit Worker(const Edges& problem) : edges(problem) {}
    void explore(Node node, TreeContext<Edges>& context) const;

    const Edges& edges;
  };

  Bytes state;
  Once<Prepared> prepared{};

  static auto fields(auto& self) { return std::tie(self.state); }
};

}  // namespace coppice::vertices
