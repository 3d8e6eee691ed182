#pragma once

// What Lenstra, Rinnooy Kan and Brucker's survey of 1977 knows, from its Tables 2 and 3 and its Sections 4
// and 5.

#include <span>

namespace coppice::schedule {

struct EasyResult {
  const char* problem;
  const char* order;
  const char* method;
};

struct HardResult {
  const char* source;
  const char* problem;
  const char* proof;
  bool is_strong = false;  ///< it holds for numbers in unary
};

std::span<const EasyResult> polynomial_results();
std::span<const EasyResult> pseudopolynomial_results();
/// The strong ones come first.
std::span<const HardResult> hard_results();
/// Those that the survey names as open.
std::span<const char* const> open_problems();
/// How later work has settled those.
std::span<const HardResult> later_results();

}  // namespace coppice::schedule
