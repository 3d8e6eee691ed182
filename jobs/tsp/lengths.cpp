#include "jobs/tsp/lengths.hpp"

#include "engine/base/vectorise.hpp"

namespace coppice::tsp {
namespace {

FOR_EACH_PROCESSOR void fill_euclidean(const Point& from, const double* x, const double* y, const double* z,
                                       Metric metric, std::span<double> lengths) {
  const auto fill = [&](const auto& length_of) {
    for (std::size_t to = 0; to < lengths.size(); ++to)
      lengths[to] = length_of(squared_distance(from, {x[to], y[to], z[to]}));
  };
  if (metric == Metric::euclidean) fill([](double square) { return std::floor(std::sqrt(square) + 0.5); });
  if (metric == Metric::ceiling) fill([](double square) { return std::ceil(std::sqrt(square)); });
  if (metric == Metric::plane) fill([](double square) { return std::sqrt(square); });
  if (metric == Metric::globe) fill([](double square) { return kilometres_of_chord(std::sqrt(square)); });
}

}  // namespace

Lengths::Lengths(const Instance& instance) : instance_(instance) {
  const int size = instance.size;
  const Metric metric = instance.metric;
  if (metric == Metric::euclidean || metric == Metric::ceiling || metric == Metric::plane ||
      metric == Metric::globe) {
    for (const Point& given : instance.points) {
      const Point point = metric == Metric::globe ? on_unit_sphere(given) : given;
      x_.push_back(point.x);
      y_.push_back(point.y);
      z_.push_back(point.z);
    }
  }
  if (metric == Metric::matrix) {
    matrix_ = instance.matrix.data();
  } else if (size <= (metric == Metric::geo || metric == Metric::globe ? 1500 : 500)) {
    std::vector<double> buffer;
    cache_.reserve(static_cast<std::size_t>(size) * size);
    for (int from = 0; from < size; ++from) {
      const std::span<const double> lengths = row(from, buffer);
      cache_.insert(cache_.end(), lengths.begin(), lengths.end());
    }
    matrix_ = cache_.data();
  }

  for (const double length : instance.matrix) least_ = std::min(least_, length);
  missing_ = beyond(instance.resolution.ceiling());

  if (!instance.fixed.empty()) fixed_.assign(size, {-1, -1});
  const auto tie = [&](int from, int to) {
    (fixed_[from].from < 0 ? fixed_[from].from : fixed_[from].to) = to;
  };
  for (const auto [from, to] : instance.fixed) {
    tie(from, to);
    if (instance.is_symmetric) tie(to, from);
  }
}

std::span<const double> Lengths::row(int from, std::vector<double>& buffer) const {
  const std::size_t count = size();
  if (matrix_ != nullptr) return {matrix_ + from * count, count};
  buffer.resize(count);
  if (x_.empty()) {
    for (int to = 0; to < size(); ++to) buffer[to] = instance_.length(from, to);
  } else {
    fill_euclidean({x_[from], y_[from], z_[from]}, x_.data(), y_.data(), z_.data(), instance_.metric, buffer);
  }
  buffer[from] = infinity;
  return buffer;
}

double Lengths::of_tour(std::span<const int> tour) const {
  double sum = 0;
  for (std::size_t at = 0; tour.size() > 1 && at < tour.size(); ++at)
    sum += (*this)(tour[at], tour[(at + 1) % tour.size()]);
  return sum;
}

}  // namespace coppice::tsp
