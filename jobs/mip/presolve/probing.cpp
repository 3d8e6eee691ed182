#include <algorithm>
#include <array>

#include "jobs/mip/domain.hpp"
#include "jobs/mip/presolve/draft.hpp"
#include "jobs/mip/structure/choice_sets.hpp"

namespace coppice::mip {
namespace {

class Probing {
 public:
  explicit Probing(Draft& draft)
      : draft_(draft),
        model_(draft.model()),
        domain_(model_, model_.row_count()),
        when_one_(model_.cost.size()),
        is_tied_(model_.cost.size()) {}

  /// It goes on for as long as it keeps finding something.
  void run() {
    std::vector<int> lengths(model_.cost.size());
    for (int row = 0; row < model_.row_count(); ++row) {
      for (const Term& term : model_.rows[row]) lengths[term.index] += model_.rows[row].size() < 10 ? 3 : 1;
    }
    std::vector<int> binaries;
    for (int column = 0; column < model_.column_count(); ++column) {
      if (is_binary(model_, column)) binaries.push_back(column);
    }
    std::ranges::stable_sort(binaries, std::greater(), [&](int column) { return lengths[column]; });
    const std::int64_t patience = 300'000 + 2 * static_cast<std::int64_t>(model_.rows.nonzeros());
    std::int64_t end = patience;
    for (const int column : binaries) {
      if (!domain_.propagate() || domain_.work() > std::min(end, 50 * patience)) break;
      const std::size_t before = domain_.mark() + ties_.size();
      if (!domain_.is_fixed(column) && !is_tied_[column]) probe(column);
      end += 5000 * static_cast<std::int64_t>(domain_.mark() + ties_.size() - before);
    }
    domain_.propagate() ? apply() : draft_.declare_infeasible();
  }

 private:
  struct Range {
    int probed = -1;
    double lower = 0;
    double upper = 0;
  };
  /// column = constant + factor * binary
  struct Tie {
    int column = 0;
    double constant = 0;
    Term binary;
  };

  bool survives(int column, double value) {
    const Domain::Mark mark = domain_.mark();
    domain_.fix(column, value);
    if (domain_.propagate()) return true;
    domain_.undo(mark);
    domain_.fix(column, 1 - value);
    return false;
  }

  /// Continuous columns are left alone, because their bounds in a domain have the tolerance in them.
  void probe(int column) {
    const Domain::Mark mark = domain_.mark();
    if (!survives(column, 1)) return;
    for (const Domain::Step& step : domain_.trail().subspan(mark + 1)) {
      const int other = step.change.column;
      if (model_.is_integer(other)) when_one_[other] = {column, domain_.lower(other), domain_.upper(other)};
    }
    domain_.undo(mark);
    if (!survives(column, 0)) return;
    std::vector<BoundChange> either_way;
    for (const Domain::Step& step : domain_.trail().subspan(mark + 1)) {
      const int other = step.change.column;
      const auto [probed, lower, upper] = std::exchange(when_one_[other], {});
      if (probed != column) continue;
      either_way.push_back({other, false, std::min(lower, domain_.lower(other))});
      either_way.push_back({other, true, std::max(upper, domain_.upper(other))});
      const double change = lower - domain_.lower(other);
      if (lower < upper || !domain_.is_fixed(other) || change == 0 || std::abs(change) > 1e3 ||
          is_tied_[other] || draft_.is_kept(other))
        continue;
      ties_.push_back({other, domain_.lower(other), {column, change}});
      is_tied_[other] = is_tied_[column] = true;
    }
    domain_.undo(mark);
    for (const BoundChange& change : either_way) domain_.tighten(change);
  }

  void apply() {
    for (int column = 0; column < model_.column_count(); ++column) {
      if (model_.is_integer(column)) draft_.narrow(column, domain_.lower(column), domain_.upper(column));
    }
    for (const auto& [column, constant, binary] : ties_) {
      const auto allows = [&, tied = column](double value) {
        return model_.lower[tied] <= value && value <= model_.upper[tied];
      };
      draft_.narrow(binary.index, allows(constant) ? 0 : 1, allows(constant + binary.value) ? 1 : 0);
      draft_.replace(column, constant, {binary});
    }
  }

  Draft& draft_;
  const Milp& model_;
  Domain domain_;
  std::vector<Range> when_one_;
  std::vector<Tie> ties_;
  std::vector<bool> is_tied_;
};

}  // namespace

void probe_binaries(Draft& draft) { Probing(draft).run(); }

}  // namespace coppice::mip
