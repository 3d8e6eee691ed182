#pragma once

#include <span>
#include <tuple>
#include <vector>

#include "engine/base/numbers.hpp"

namespace coppice::sweep {

struct Segment;

/// A function of theta. If its base is infinite, its slope is 0.
struct Line {
  double base = 0;
  double slope = 0;

  static Line through(double theta, double value, double slope) { return {value - slope * theta, slope}; }
  double operator()(double theta) const { return base + slope * theta; }
  bool operator==(const Line&) const = default;
  static auto fields(auto& self) { return std::tie(self.base, self.slope); }
};

/// A piece of the envelope. Nothing beats it anywhere if nothing falls below `cutoff` from `low` to `high`.
struct Target {
  double low = 0;
  double high = 1;
  Line cost;
  Line cutoff;
  const Segment* segment = nullptr;
};

/// Where a subtree could still beat the envelope, and by how much.
struct Outlook {
  bool is_alive = false;
  double gap = 0;             ///< the most by which its bound is under the cutoff
  double theta = 0;           ///< where that is
  double cutoff = -infinity;  ///< the greatest where it is alive
  double room = 0;            ///< the most by which a given line is under the cutoff there
};

/// What is known of a subtree as a function of theta: it is of no use outside an interval, and inside it
/// costs at least the highest of the lines that it and its ancestors got from dual solutions (Marsten and
/// Morin). It is alive wherever that is under the cutoff.
class Prospect {
 public:
  [[nodiscard]] double low() const { return low_; }
  [[nodiscard]] double high() const { return high_; }
  [[nodiscard]] const Line& line_at(double theta) const;

  void narrow(double low, double high);
  /// Keeps only where the line is not positive.
  void exclude_positive(const Line& line);
  void raise(const Line& line);

  /// Also narrows the interval to the first and the last theta that are alive.
  Outlook compare(std::span<const Target> targets, const Line& line = {});

  static auto fields(auto& self) { return std::tie(self.low_, self.high_, self.facets_); }

 private:
  struct Facet {
    Line line{-infinity, 0};
    double until = infinity;

    static auto fields(auto& self) { return std::tie(self.line, self.until); }
  };

  double low_ = 0;
  double high_ = 1;
  std::vector<Facet> facets_ = std::vector<Facet>(1);  ///< in order; the last has no end
};

}  // namespace coppice::sweep
