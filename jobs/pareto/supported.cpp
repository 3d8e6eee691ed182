// The extreme supported points. The least weighted sum of the known points is concave in the weights, so it
// is the true optimum as soon as it is so at each of its vertices. Those are the rays of a cone in the
// weights and the sum, and each new point cuts that cone. With two objectives this is dichotomic search.

#include <numeric>

#include "engine/model/cone.hpp"
#include "jobs/pareto/weighted_job.hpp"

namespace coppice::pareto {
namespace {

class Supported final : public WeightedJob {
 public:
  Supported(Question question, const JobRequest& request)
      : WeightedJob(std::move(question), request), cone_(size() + 1) {
    for (int at = 0; at < size(); ++at) {
      Integers unit(size() + 1);
      unit[at] = 1;
      cone_.add({unit});
    }
  }

  std::vector<SearchStart> begin() override { return with_vertices({}); }

  std::vector<SearchStart> hear(const SearchState& finished) override {
    std::vector<SearchStart> starts;
    if (take(finished, starts)) {
      Outcome row = solves().points.back().outcome;
      row.emplace_back(-1);
      cone_.add({primitive(row)});
    }
    return with_vertices(std::move(starts));
  }

  [[nodiscard]] Bytes save() const override { return encode(solves(), cone_); }
  void restore(ByteView saved) override { Decoder{saved}(solves(), cone_); }

  [[nodiscard]] io::Result report(std::span<const SearchState> open) const override {
    const std::vector<Point>& points = solves().points;
    std::vector<std::vector<int>> cells(points.size());  // the vertices at which each point is best
    for (int ray = 0; ray < count_of(cone_.rays()); ++ray) {
      for (int at = 0; at < count_of(points); ++at) {
        if (cone_.rays()[ray].lies_on(size() + at)) cells[at].push_back(ray);
      }
    }
    std::vector<int> order;
    for (int at = 0; at < count_of(points); ++at) {
      if (is_facet(size() + at, cells[at])) order.push_back(at);
    }
    std::ranges::sort(order, {}, [&](int at) -> const Outcome& { return points[at].outcome; });
    std::vector<const Choice*> choices;
    std::vector<io::Table::Vector> weights;
    for (const int at : order) {
      choices.push_back(&points[at].choice);
      io::Table::Vector& mean = weights.emplace_back(size());
      for (const int ray : cells[at]) {
        std::ranges::transform(mean, shares_of(weights_of(cone_.rays()[ray])), mean.begin(),
                               [&](double sum, double share) { return sum + share / count_of(cells[at]); });
      }
    }
    io::Result result = report_points(question(), choices, open.empty(), solves().setback);
    if (result.status() != "unbounded") result.set("weights", io::Table{{{"values", std::move(weights)}}});
    return result;
  }

 private:
  [[nodiscard]] int size() const { return question().size(); }

  [[nodiscard]] Integers weights_of(const Cone::Ray& ray) const {
    const std::span<const Integer> weights(ray.x.data(), size());
    return combine(1, weights, 0, weights);
  }

  /// Unless another row holds all of its vertices too.
  [[nodiscard]] bool is_facet(int row, const std::vector<int>& cell) const {
    for (int other = 0; other < cone_.rows(); ++other) {
      if (other != row &&
          std::ranges::all_of(cell, [&](int ray) { return cone_.rays()[ray].lies_on(other); }))
        return false;
    }
    return true;
  }

  std::vector<SearchStart> with_vertices(std::vector<SearchStart> starts) {
    for (const Cone::Ray& ray : cone_.rays()) {
      const Integers weights = weights_of(ray);
      if (std::ranges::any_of(weights, &Integer::sign)) want(weights, starts);
    }
    return starts;
  }

  Cone cone_;
};

}  // namespace

std::unique_ptr<Job> make_supported(Question question, const JobRequest& request) {
  return std::make_unique<Supported>(std::move(question), request);
}

}  // namespace coppice::pareto
