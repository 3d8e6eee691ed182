#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "jobs/mip/knowledge.hpp"
#include "jobs/mip/presolve/postsolve.hpp"

namespace coppice::mip {

/// One worker's pseudocosts. It reads them without a lock, and trades them with the others now and then.
class Pseudocosts {
 public:
  explicit Pseudocosts(int columns) : records_(2 * static_cast<std::size_t>(columns)) {}

  void observe(int column, bool up, double rise_per_unit);
  /// For a side that nobody has tried, the mean of the others.
  [[nodiscard]] double estimate(int column, bool up) const {
    const Record& record = records_[2 * column + (up ? 1 : 0)];
    return record.count > 0 ? record.mean : mean();
  }
  [[nodiscard]] double mean() const { return tried_ > 0 ? std::max(sum_of_means_, 0.0) / tried_ : 1; }
  /// Of the side with fewer.
  [[nodiscard]] std::uint32_t observations(int column) const {
    return std::min(records_[2 * column].count, records_[2 * column + 1].count);
  }

  /// The records that changed here since the last call.
  std::vector<Pseudocost> take_news();
  /// Takes over those of the model that presolve was given, each as one observation.
  void inherit(const Pseudocosts& others, const Postsolve& postsolve);
  void learn(std::span<const Pseudocost> records);

 private:
  struct Record {
    double mean = 0;
    std::uint32_t count = 0;
    bool is_news = false;
  };
  void set(int side, std::uint32_t count, double mean);

  std::vector<Record> records_;
  std::vector<int> news_;
  double sum_of_means_ = 0;
  int tried_ = 0;
};

}  // namespace coppice::mip
