#include <gtest/gtest.h>

#include <filesystem>

#include "io/text/text.hpp"
#include "tests/fuzz/targets.hpp"

namespace coppice::test {
namespace {

TEST(Fuzz, GoodInputsAreReadAndBadOnesRefused) {
  for (const std::string& target : fuzz_targets()) {
    for (const auto& entry : std::filesystem::directory_iterator(TEST_DATA "/fuzz/" + target)) {
      const std::string refusal = feed(target, io::read_file(entry.path()).bytes);
      EXPECT_EQ(!refusal.empty(), entry.path().filename().string().starts_with("bad-"))
          << entry.path() << refusal;
    }
  }
}

}  // namespace
}  // namespace coppice::test
