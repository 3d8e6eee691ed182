#pragma once

#include <vector>

#include "engine/model/cone.hpp"
#include "jobs/pareto/weighted_job.hpp"

namespace coppice::pareto {

struct Preference {
  Outcome chosen;
  Outcome other;
  bool is_equal = false;

  bool operator==(const Preference&) const = default;
  static auto fields(auto& self) { return std::tie(self.chosen, self.other, self.is_equal); }
};

/// The weights that fit the answers so far, with their boundary (Zionts, paper 37).
class Region {
 public:
  explicit Region(int objectives);

  /// False, with no change, if no positive weights fit it and the earlier ones.
  bool add(const Preference& preference);
  [[nodiscard]] const std::vector<Preference>& preferences() const { return preferences_; }
  [[nodiscard]] std::vector<Integers> vertices() const;
  /// The mean of the vertices, when each objective is measured by its scale. No scale is 1 for each.
  [[nodiscard]] Integers centre(const Outcome& scales = {}) const;

  static auto fields(auto& self) { return std::tie(self.cone_, self.preferences_); }

 private:
  Cone cone_;
  std::vector<Preference> preferences_;
};

/// Reads lines such as `3 0 > 2 2` into the region. Throws io::InputError.
void read_preferences(const io::Text& text, const Question& question, Region& region);

}  // namespace coppice::pareto
