#include <gtest/gtest.h>

#include <algorithm>

#include "engine/base/random.hpp"
#include "io/run_file/blob.hpp"

namespace coppice::test {
namespace {

Bytes drawn(std::uint64_t seed) {
  Random random(seed);
  Bytes bytes(static_cast<std::size_t>(random.below(1'500'000)));
  std::ranges::generate(bytes, [&] { return static_cast<std::uint8_t>(random.bits()); });
  return bytes;
}

TEST(Spool, BlobsComeBackFromMemoryFromDiskAndWithoutADisk) {
  for (const std::string& beside : {testing::TempDir() + "run.h5", std::string("/no/such/folder/run.h5")}) {
    std::vector<io::Blob> blobs;
    {
      io::Spool spool(beside);
      for (std::uint64_t seed = 0; seed < 50; ++seed) blobs.push_back(spool.put(drawn(seed)));
    }
    for (std::size_t freed = 1; freed < blobs.size(); freed += 2) blobs[freed] = {};
    for (std::size_t kept = 0; kept < blobs.size(); kept += 2)
      ASSERT_TRUE(blobs[kept].read() == drawn(kept)) << kept;
  }
}

}  // namespace
}  // namespace coppice::test
