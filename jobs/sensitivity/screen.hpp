#pragma once

#include <optional>
#include <vector>

#include "engine/search/tree.hpp"
#include "jobs/sensitivity/lagrangean.hpp"
#include "jobs/sensitivity/question.hpp"

namespace coppice::sensitivity {

/// One task that solves the group dual, and reads a safe distance for each question from its tables.
struct Screen {
  static constexpr auto kind = "sensitivity.screen/1";
  static constexpr Order order = Order::depth_first;
  static constexpr std::uint64_t grain = 1;
  using Node = Nothing;
  using Shared = Nothing;

  struct Result {
    Dual dual;
    std::vector<double> safe;  ///< per question

    void merge(const Result& other) {
      if (other.dual.bound > -infinity) *this = other;
    }
    static auto fields(auto& self) { return std::tie(self.dual, self.safe); }
  };

  struct Worker {
    explicit Worker(const Screen& screen) : search(screen) {}
    void explore(const Nothing& node, TreeContext<Screen>& context) const;

    const Screen& search;
  };

  LinearModel model;
  std::vector<double> point;
  std::vector<Question> questions;  ///< by datum
  int most_order = 1;

  static auto fields(auto& self) { return std::tie(self.model, self.point, self.questions, self.most_order); }
};

}  // namespace coppice::sensitivity
