#include "jobs/cutstock/master.hpp"

#include <algorithm>

#include "engine/relax/basis.hpp"

namespace coppice::cutstock {
namespace {

/// The price of a bar. The LP's tolerances are absolute, and billions of bars magnify them.
constexpr double bar_price = 1024;
/// For a piece that no known pattern gives.
constexpr double dearest = 3 * bar_price;

double worth_at(const Pattern& pattern, std::span<const double> prices) {
  double worth = 0;
  for (const auto [kind, count] : pattern) worth += prices[kind] * static_cast<double>(count);
  return worth;
}

}  // namespace

Master::Master(const Remainder& left, const Caps& caps, const Pool& pool, const Pace& pace)
    : left_(left), pace_(pace), columns_(left.stock.kinds(), -1), prices_(left.stock.kinds()) {
  Milp model;
  const auto add_kind = [&](int kind) {
    if (columns_[kind] < 0)
      columns_[kind] = model.add_column(-static_cast<double>(left.demands[kind]), 0, dearest, false);
  };
  const auto add_row = [&](const Pattern& pattern, bool is_usable) {
    Row& row = rows_.emplace_back(Row{pattern, is_usable});
    double most = bar_price;
    for (const auto [kind, count] : pattern) {
      add_kind(kind);
      most += dearest * static_cast<double>(count);
    }
    std::vector<Term> terms = terms_of(pattern);
    if (const auto cap = caps.find(pattern); is_usable && cap != caps.end()) {
      row.excess = model.add_column(static_cast<double>(cap->second), 0, most, false);
      terms.push_back({row.excess, -1});
    }
    model.add_row(terms, -infinity, is_usable ? bar_price : most);
  };
  const auto is_new = [&](const Pattern& pattern) {
    const auto cap = caps.find(pattern);
    return (cap == caps.end() || cap->second > 0) && known_.insert(pattern).second;
  };
  const auto add_if_new = [&](const Pattern& pattern) {
    if (is_new(pattern)) add_row(pattern, true);
  };

  for (const int kind : left.wanted) add_kind(kind);
  for (const Pattern& pattern : pool.basic)
    add_row(pattern, left.filled(left.clipped(pattern)) == pattern && is_new(pattern));
  for (const auto& [pattern, most] : caps) add_if_new(pattern);
  for (const Pattern& pattern : pool.basic) add_if_new(left.filled(left.clipped(pattern)));
  for (const Pattern& pattern : pool.spare) add_if_new(left.filled(left.clipped(pattern)));
  pace.count_work(500.0 * count_of(rows_) + 5.0 * left.stock.kinds());
  lp_ = std::make_unique<Lp>(std::move(model), pace.is_stopping);
  load_basis(pool);
}

void Master::load_basis(const Pool& pool) {
  if (pool.basic.empty() || pool.basic.size() != pool.priced.size()) return;
  const int columns = lp_->model().column_count();
  std::vector<Place> places(columns, Place::lower);
  for (const int kind : pool.priced) {
    if (columns_[kind] < 0) return;
    places[columns_[kind]] = Place::basic;
  }
  places.resize(columns + pool.basic.size(), Place::upper);
  places.resize(columns + rows_.size(), Place::basic);
  Bytes basis;
  encode_basis(columns, count_of(rows_), [&](int variable) { return places[variable]; }, basis);
  lp_->load_basis(basis);
}

std::vector<Term> Master::terms_of(const Pattern& pattern) const {
  std::vector<Term> terms;
  for (const auto [kind, count] : pattern) terms.push_back({columns_[kind], static_cast<double>(count)});
  return terms;
}

bool Master::solve() {
  const std::int64_t before = lp_->work();
  const LpStatus status = lp_->solve();
  pace_.count_work(iteration_cost(lp_->model()) * static_cast<double>(lp_->work() - before));
  if (status != LpStatus::optimal) return false;
  bars_ = -lp_->objective() / bar_price;
  for (const int kind : left_.wanted) prices_[kind] = lp_->values()[columns_[kind]] / bar_price;
  shares_.clear();
  for (int row = 0; row < count_of(rows_); ++row) {
    const double bars = std::abs(lp_->duals()[row]);
    if (bars > 1e-9 && rows_[row].is_usable) shares_.push_back({rows_[row].pattern, bars});
  }
  return true;
}

bool Master::add(std::vector<Pattern> patterns) {
  std::erase_if(patterns, [&](const Pattern& pattern) {
    return worth_at(pattern, prices_) <= 1 + 1e-12 || known_.contains(pattern);
  });
  if (patterns.empty()) return false;
  drop_idle_rows();
  std::vector<Cut> cuts;
  for (Pattern& pattern : patterns) {
    if (!known_.insert(pattern).second) continue;
    cuts.push_back({terms_of(pattern), bar_price});
    rows_.push_back({std::move(pattern)});
  }
  lp_->add_cuts(cuts);
  return true;
}

/// Only after progress, or the same rows could come and go for ever.
void Master::drop_idle_rows() {
  const int kept = 2 * count_of(left_.wanted) + 20;
  if (count_of(rows_) < kept + kept / 4 || bars_ >= bars_at_drop_ * (1 - 1e-9)) return;
  bars_at_drop_ = bars_;
  std::vector<double> worths;
  worths.reserve(rows_.size());
  for (const Row& row : rows_) worths.push_back(row.is_usable ? worth_at(row.pattern, prices_) : 0);
  std::vector<double> ranked = worths;
  std::ranges::nth_element(ranked, ranked.begin() + kept, std::greater());
  std::vector<int> idle;
  std::vector<Row> rows;
  for (int row = 0; row < count_of(rows_); ++row) {
    if (worths[row] > ranked[kept] || rows_[row].excess >= 0 || !lp_->is_slack(row)) {
      rows.push_back(std::move(rows_[row]));
      continue;
    }
    idle.push_back(row);
    if (rows_[row].is_usable) known_.erase(rows_[row].pattern);
  }
  lp_->remove_rows(idle);
  rows_ = std::move(rows);
}

/// A basic excess takes the place of the row's slack.
bool Master::is_tight(int row) const {
  return !lp_->is_slack(row) && (rows_[row].excess < 0 || !lp_->is_basic(rows_[row].excess));
}

Pool Master::pool() const {
  Pool pool;
  for (int row = 0; row < count_of(rows_); ++row) {
    const bool is_basic = is_tight(row);
    if (is_basic || rows_[row].is_usable) (is_basic ? pool.basic : pool.spare).push_back(rows_[row].pattern);
  }
  for (int kind = 0; kind < count_of(columns_); ++kind) {
    if (columns_[kind] >= 0 && lp_->is_basic(columns_[kind])) pool.priced.push_back(kind);
  }
  return pool;
}

}  // namespace coppice::cutstock
