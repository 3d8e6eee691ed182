#pragma once

#include <cstdint>
#include <tuple>
#include <vector>

#include "engine/model/scaled.hpp"

namespace coppice {

/// A sum of numbers that are not negative, without any rounding. So it has the same bits in whatever order
/// and on however many workers it was added up.
class ExactSum {
 public:
  void add(Scaled number);
  /// Adds whole * 2^exponent.
  void add(std::uint64_t whole, std::int64_t exponent);
  void merge(const ExactSum& other);
  [[nodiscard]] Scaled total() const;

  static auto fields(auto& self) { return std::tie(self.digits_); }

 private:
  /// value * 2^(32 place)
  struct Digit {
    std::int64_t place = 0;
    std::uint32_t value = 0;

    static auto fields(auto& self) { return std::tie(self.place, self.value); }
  };
  void add_at(std::int64_t place, std::uint64_t value);

  std::vector<Digit> digits_;  ///< by place; the highest is not 0
};

}  // namespace coppice
