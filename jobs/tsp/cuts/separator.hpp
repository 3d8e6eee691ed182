#pragma once

#include <functional>
#include <unordered_set>

#include "engine/base/codec.hpp"
#include "jobs/tsp/cuts/support.hpp"

namespace coppice::tsp {

/// One worker's source of cuts. It keeps those that it has found, and tries them and their like again.
class Separator {
 public:
  explicit Separator(std::uint64_t seed) : random_(seed) {}

  /// Keeps a cut that came from elsewhere.
  void remember(const Inequality& cut);
  /// The most violated first. `effort` is the number of random shrinkings.
  std::vector<Inequality> separate(const Support& solution, int effort,
                                   const std::function<bool()>& interrupt);

  void save(Encoder& encoder) const { encoder(random_, pool_); }
  /// Before any cut is kept.
  void load(Decoder& decoder);

 private:
  struct Kept {
    Inequality cut;
    double slack = 0;
    int idle = 0;  ///< solutions since it was last about tight

    static auto fields(auto& self) { return std::tie(self.cut, self.idle); }
  };

  Random random_;
  std::vector<Kept> pool_;
  std::unordered_set<std::uint64_t> known_;
};

}  // namespace coppice::tsp
