#pragma once

#include <memory>
#include <set>

#include "engine/relax/lp.hpp"
#include "jobs/cutstock/pricer.hpp"

namespace coppice::cutstock {

/// What one LP leaves to the next, which may have other demands and caps.
struct Pool {
  std::vector<Pattern> basic;
  std::vector<Pattern> spare;
  std::vector<int> priced;  ///< the kinds whose prices are basic, ascending

  static auto fields(auto& self) { return std::tie(self.basic, self.spare, self.priced); }
};

/// The LP that covers a remainder with the known patterns. An Lp takes new rows but no new columns, so this
/// is its dual: the prices with the greatest worth, under which no pattern is worth more than a bar.
class Master {
 public:
  struct Share {
    Pattern pattern;
    double bars = 0;
  };

  Master(const Remainder& left, const Caps& caps, const Pool& pool, const Pace& pace);

  /// False if it failed or the sitting ends.
  bool solve();
  /// Takes those that are new and that the prices overpay. False if there is none.
  bool add(std::vector<Pattern> patterns);
  [[nodiscard]] Pool pool() const;

  // Of the last solve that succeeded.
  [[nodiscard]] double bars() const { return bars_; }
  [[nodiscard]] const std::vector<double>& prices() const { return prices_; }
  [[nodiscard]] const std::vector<Share>& shares() const { return shares_; }

 private:
  struct Row {
    Pattern pattern;
    bool is_usable = true;  ///< otherwise it is there only to keep the old basis whole, and cannot bind
    int excess = -1;        ///< of a pattern with a cap: the column of its worth beyond a bar
  };

  void load_basis(const Pool& pool);
  [[nodiscard]] std::vector<Term> terms_of(const Pattern& pattern) const;
  [[nodiscard]] bool is_tight(int row) const;
  void drop_idle_rows();

  const Remainder& left_;
  const Pace& pace_;
  std::vector<int> columns_;  ///< by kind, or -1
  std::vector<Row> rows_;
  std::set<Pattern> known_;
  std::unique_ptr<Lp> lp_;
  double bars_ = infinity;
  double bars_at_drop_ = infinity;
  std::vector<double> prices_;
  std::vector<Share> shares_;
};

}  // namespace coppice::cutstock
