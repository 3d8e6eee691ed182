#include <algorithm>
#include <cmath>
#include <sstream>

#include "io/text/words.hpp"
#include "jobs/mip/model_io.hpp"
#include "jobs/sensitivity/checker.hpp"

namespace coppice::sensitivity {
namespace {

using Element = std::vector<double>;  // a whole number for each factor

void require(bool holds, const std::string& otherwise) {
  if (!holds) throw std::runtime_error("the dual certificate " + otherwise);
}

Element numbers_in(const std::string& text) {
  std::istringstream words(io::replace_all(io::replace_all(text, "Z", ""), "x", ""));
  Element numbers;
  for (int number = 0; words >> number;) numbers.push_back(number);
  return numbers;
}

/// The least cost of each sum in the group, over the variables so far.
class Sums {
 public:
  explicit Sums(Element factors) : factors_(std::move(factors)) {
    double order = 1;
    for (const double factor : factors_) order *= factor;
    require(order >= 1 && order <= 1e7 && std::ranges::count(factors_, 0) == 0, "has no usable group");
    least_.assign(static_cast<std::size_t>(order), infinity);
    least_[0] = 0;
  }

  void add_variable(double cost, const Element& image, double lower, double upper) {
    const double start =
        cost == 0 ? (std::abs(lower) <= std::abs(upper) ? lower : upper) : (cost > 0 ? lower : upper);
    require(cost == 0 || std::isfinite(start), "prices a variable towards a bound that it lacks");
    constant_ += cost == 0 ? 0 : cost * start;
    if (std::ranges::count(image, 0) == std::ssize(image)) return;
    least_ = shifted(image, std::isfinite(start) ? start : 0, 0);
    const double way = start == lower ? 1 : -1;
    const double range = std::min(upper - lower, static_cast<double>(least_.size()));
    for (double reached = 0; reached < range;) {
      const double more = std::min(reached + 1, range - reached);
      const std::vector<double> moved = shifted(image, way * more, std::abs(cost) * more);
      std::ranges::transform(least_, moved, least_.begin(),
                             [](double a, double b) { return std::min(a, b); });
      reached += more;
    }
  }

  [[nodiscard]] double least_at_zero() const { return constant_ + least_[0]; }

 private:
  [[nodiscard]] std::vector<double> shifted(const Element& image, double times, double cost) const {
    std::vector<std::size_t> places{0};  // where each element goes, factor by factor
    for (std::size_t part = 0; part < factors_.size(); ++part) {
      const double factor = factors_[part];
      const auto turn =
          static_cast<std::size_t>(factor + std::fmod(std::fmod(times, factor) * image[part], factor));
      const auto size = static_cast<std::size_t>(factor);
      const std::vector<std::size_t> inner = std::exchange(places, {});
      for (std::size_t digit = 0; digit < size; ++digit) {
        for (const std::size_t place : inner) places.push_back(place + (digit + turn) % size * inner.size());
      }
    }
    std::vector<double> moved(least_.size());
    for (std::size_t from = 0; from < least_.size(); ++from) moved[places[from]] = least_[from] + cost;
    return moved;
  }

  Element factors_;
  std::vector<double> least_;
  double constant_ = 0;
};

}  // namespace

void check_certificate(const LinearModel& model, const io::Result& result) {
  const auto* claimed = result.find<double>("dual_bound");
  const auto* group = result.find<std::string>("group");
  const auto* duals = result.find<io::Table>("duals");
  if (claimed == nullptr) return;
  if (group == nullptr || duals == nullptr) return require(false, "is not whole");
  const Element factors = numbers_in(*group);
  Sums sums(factors);
  std::vector<double> costs = model.cost;
  std::vector<Element> images(costs.size(), Element(factors.size()));
  const mip::NameIndex rows(model.row_names);
  double size = std::abs(*claimed) + std::abs(model.offset);
  for (std::size_t at = 0; at < duals->rows(); ++at) {
    const int row = rows.at(duals->at<std::string>("name", at));
    require(std::ranges::count(model.indicators, row, &Indicator::row) == 0, "uses a row that need not hold");
    const double multiplier = duals->at<double>("multiplier", at);
    const bool is_whole = std::isfinite(duals->at<double>("unit", at));
    const double unit = is_whole ? duals->at<double>("unit", at) : 1;
    Element image = is_whole ? numbers_in(duals->at<std::string>("image", at)) : Element();
    image.resize(factors.size());
    for (const auto [column, value] : model.rows[row]) {
      costs[column] -= multiplier * value;
      const double units = std::nearbyint(value / unit);
      require(!is_whole || (model.is_integer(column) && std::abs(value / unit - units) < 1e-6),
              "counts a row in units that it lacks");
      for (std::size_t part = 0; part < factors.size(); ++part)
        images[column][part] = std::fmod(images[column][part] - units * image[part], factors[part]);
    }
    const auto inwards = [&](double upper) {
      return is_whole ? std::floor((upper + 1e-6 + 1e-15 * std::abs(upper)) / unit) : upper;
    };
    sums.add_variable(model.sign() * multiplier * unit, image, -inwards(-model.row_lower[row]),
                      inwards(model.row_upper[row]));
    for (const double side : {model.row_lower[row], model.row_upper[row]})
      size += std::isfinite(side) ? std::abs(multiplier * side) : 0;
  }
  for (int column = 0; column < model.column_count(); ++column) {
    const bool may_be_zero = std::ranges::binary_search(model.semicontinuous, column);
    const auto inwards = [&](double upper) {
      return std::max(model.is_integer(column) ? std::floor(upper + 1e-6) : upper,
                      may_be_zero ? 0 : -infinity);
    };
    const double lower = -inwards(-model.lower[column]);
    const double upper = inwards(model.upper[column]);
    const double cost = model.sign() * costs[column];
    const bool is_noise =
        std::isinf(cost > 0 ? lower : upper) && std::abs(cost) <= 1e-8 + 1e-10 * std::abs(model.cost[column]);
    sums.add_variable(is_noise ? 0 : cost, images[column], lower, upper);
  }
  require(model.sign() * (*claimed - model.offset) <= sums.least_at_zero() + 1e-6 + 1e-9 * size,
          "does not give its bound");
}

}  // namespace coppice::sensitivity
