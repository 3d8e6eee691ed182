#pragma once

#include <cstdint>
#include <optional>

#include "jobs/mip/query.hpp"
#include "jobs/ratio/answer.hpp"

namespace coppice::ratio {

/// One round of Dinkelbach's iteration: a solve that minimises `top - level bottom`.
class Round {
 public:
  struct Answer {
    mip::Query::Status status = mip::Query::Status::open;
    Incumbent best;
    std::optional<Ray> ray;
    double bound = -infinity;  ///< on the quotient
  };

  SearchStart begin(LinearModel model, const Quotient& quotient, const Rational& level,
                    const Incumbent& known, std::uint64_t seed);
  std::optional<SearchStart> hear(const SearchState& finished) { return query_.hear(finished); }
  /// The bottom is at least `least`. `open` is this round's search, or null once it has ended.
  [[nodiscard]] Answer answer(const Quotient& quotient, double least, const SearchState* open) const;
  [[nodiscard]] const Rational& level() const { return level_; }

  static auto fields(auto& self) { return std::tie(self.level_, self.scale_, self.query_); }

 private:
  Rational level_;
  Rational scale_;  ///< of the query's costs
  mip::Query query_;
};

}  // namespace coppice::ratio
