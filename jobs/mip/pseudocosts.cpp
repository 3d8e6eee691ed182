#include "jobs/mip/pseudocosts.hpp"

#include <algorithm>
#include <utility>

namespace coppice::mip {

void Pseudocosts::set(int side, std::uint32_t count, double mean) {
  Record& record = records_[side];
  if (record.count == 0) ++tried_;
  sum_of_means_ += mean - record.mean;
  record.count = count;
  record.mean = mean;
}

void Pseudocosts::observe(int column, bool up, double rise_per_unit) {
  const int side = 2 * column + (up ? 1 : 0);
  Record& record = records_[side];
  const std::uint32_t count = std::max(record.count, record.count + 1);  // it saturates
  set(side, count, record.mean + (std::max(rise_per_unit, 0.0) - record.mean) / count);
  if (!std::exchange(record.is_news, true)) news_.push_back(side);
}

std::vector<Pseudocost> Pseudocosts::take_news() {
  std::ranges::sort(news_);
  std::vector<Pseudocost> news;
  for (const int side : news_) {
    records_[side].is_news = false;
    news.push_back({side, records_[side].count, records_[side].mean});
  }
  news_.clear();
  return news;
}

void Pseudocosts::inherit(const Pseudocosts& others, const Postsolve& postsolve) {
  for (int side = 0; side < count_of(records_); ++side) {
    const Record& record = others.records_[2 * postsolve.origin(side / 2) + side % 2];
    if (record.count > 0) set(side, 1, record.mean);
  }
}

void Pseudocosts::learn(std::span<const Pseudocost> records) {
  for (const auto& [side, count, mean] : records) {
    // A root that was killed after it had shared its records may have ended on fewer columns the next time.
    if (side < count_of(records_) && count > records_[side].count) set(side, count, mean);
  }
}

}  // namespace coppice::mip
