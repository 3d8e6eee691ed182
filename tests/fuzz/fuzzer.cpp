// libFuzzer's entry. COPPICE_TARGET names the parser; scripts/sanitize goes through all of them.

#include "engine/schedule/host.hpp"
#include "tests/fuzz/targets.hpp"

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  static const std::string target = coppice::environment_variable("COPPICE_TARGET").value_or("model");
  coppice::test::feed(target, {bytes, size});
  return 0;
}
