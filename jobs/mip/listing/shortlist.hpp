#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "engine/model/linear_model.hpp"
#include "engine/search/tree.hpp"
#include "jobs/mip/solutions.hpp"

namespace coppice::mip {

/// A solution in a list. Two are the same if their integers are.
struct Listed {
  Listed() = default;
  Listed(const LinearModel& model, const Solution& solution);

  [[nodiscard]] std::vector<double> point(const LinearModel& model) const;

  double cost = 0;
  std::string integers;  ///< packed
  std::vector<Term> others;

  static auto fields(auto& self) { return std::tie(self.cost, self.integers, self.others); }
};

/// The best few distinct solutions. Its merge is idempotent.
class Shortlist {
 public:
  Shortlist() = default;
  explicit Shortlist(std::uint64_t most) : most_(most) {}

  /// The gain is major if last_cost() falls.
  Gain add(const Listed& solution);
  Gain merge(const Shortlist& other);
  /// What a solution must beat: infinity while there is room.
  [[nodiscard]] double last_cost() const {
    return most_ > 0 && order_.size() == most_ ? order_.rbegin()->first : infinity;
  }
  /// The best first.
  [[nodiscard]] std::vector<Listed> solutions() const;

  void encode(Encoder& encoder) const;
  static Shortlist decode(Decoder& decoder);

 private:
  std::uint64_t most_ = 0;
  std::map<std::string, Listed> by_integers_;
  std::set<std::pair<double, std::string>> order_;
};

}  // namespace coppice::mip
