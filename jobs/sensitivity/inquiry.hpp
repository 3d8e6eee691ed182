#pragma once

#include <span>

#include "jobs/mip/query.hpp"
#include "jobs/sensitivity/question.hpp"

namespace coppice::sensitivity {

/// One solve towards the answer of a question.
///
/// The first finds the least handicap, which settles a question whose rates are all 1. The others are
/// Dinkelbach's: they minimise the handicap less the best known ratio times the rate, until that gains
/// nothing.
class Inquiry {
 public:
  /// The question is `questions[asked]`.
  SearchStart begin(const Optimum& optimum, std::span<const Question> questions, int asked,
                    std::uint64_t seed);
  std::optional<SearchStart> hear(const SearchState& finished) { return query_.hear(finished); }
  /// Tells what it found to all questions that have the same rivals. `open` is as for Query::answer().
  void conclude(const Optimum& optimum, std::span<Question> questions,
                const SearchState* open = nullptr) const;

  [[nodiscard]] int asked() const { return asked_; }
  static auto fields(auto& self) { return std::tie(self.asked_, self.goal_, self.ratio_, self.query_); }

 private:
  enum class Goal : std::uint8_t { least_handicap, highest_rate, lower_ratio, polish };

  int asked_ = 0;
  Goal goal_ = Goal::least_handicap;
  Rational ratio_;  ///< the one to beat
  mip::Query query_;
};

/// Whether the question needs another solve. It marks one that its bounds have settled.
bool needs_inquiry(const Optimum& optimum, Question& question);

}  // namespace coppice::sensitivity
