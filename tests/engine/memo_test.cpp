#include "engine/search/memo.hpp"

#include <gtest/gtest.h>

#include <memory>

namespace coppice {
namespace {

/// Fills a memo with entries whose worth is their number, and returns the numbers that it still has.
std::vector<std::uint32_t> remembered(bool may_grow) {
  const auto memo = std::make_unique<Memo>();
  for (std::uint32_t number = 1; number <= 1000; ++number)
    memo->visit({7, number}, may_grow,
                [&](Memo::Entry& entry) { entry = {entry.key, -std::int64_t{number}, 0, number}; });
  std::vector<std::uint32_t> numbers;
  for (std::uint32_t number = 1; number <= 1000; ++number) {
    const Memo::Entry found =
        memo->visit({7, number}, may_grow, [](const Memo::Entry& entry) { return entry; });
    if (found.worth > 0) numbers.push_back(static_cast<std::uint32_t>(-found.value));
  }
  return numbers;
}

TEST(Memo, ItKeepsAllWhileItMayGrowAndOtherwiseTheWorthiest) {
  EXPECT_EQ(remembered(true).size(), 1000);
  const std::vector<std::uint32_t> kept = remembered(false);
  EXPECT_LE(kept.size(), 64);
  EXPECT_EQ(kept.back(), 1000);
  EXPECT_EQ(kept.front(), 1001 - kept.size());
}

}  // namespace
}  // namespace coppice
