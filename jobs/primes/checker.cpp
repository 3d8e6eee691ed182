#include "jobs/primes/checker.hpp"

#include <cmath>
#include <numeric>

#include "engine/base/random.hpp"
#include "io/text/words.hpp"
#include "jobs/mip/model_io.hpp"
#include "jobs/optimum/claims.hpp"
#include "jobs/primes/answer.hpp"

namespace coppice::primes {
namespace {

constexpr int most_columns_in_full = 12;
constexpr std::size_t most_probes = 4096;
constexpr std::size_t most_comparisons = 4'000'000;
constexpr std::size_t most_terms_for_probes = 20'000'000;

/// The model's rows in whole numbers. The last is the cost.
template <class Number>
struct Tableau {
  std::vector<std::vector<std::pair<int, Number>>> columns{};
  std::vector<Number> lower{};
  std::vector<Number> upper{};
  double units = 1;  ///< of the cost
};

Tableau<Integer> tableau_of(const LinearModel& model) {
  Tableau<Integer> tableau;
  tableau.columns.resize(model.column_count());
  const auto add = [&](Terms terms, double lower, double upper) {
    Rational unit = 1;
    for (const Term& term : terms) unit = common_measure(unit, Rational::decimal(term.value));
    Integer beyond = 1;
    for (const Term& term : terms) {
      const Integer value(Rational::decimal(term.value) / unit);
      tableau.columns[term.index].emplace_back(count_of(tableau.lower), value);
      beyond += value.abs();
    }
    const auto floor_of = [&](double side) {
      if (std::isinf(side)) return side > 0 ? beyond : -beyond;
      return std::clamp(Integer(Rational::decimal(side) / unit), -beyond, beyond);
    };
    tableau.lower.push_back(-floor_of(-lower));
    tableau.upper.push_back(floor_of(upper));
    tableau.units = static_cast<double>(1 / unit);
  };
  for (int row = 0; row < model.row_count(); ++row)
    add(model.rows[row], model.row_lower[row], model.row_upper[row]);
  mip::Expression cost = mip::objective_of(model);
  if (model.maximize) cost.negate();
  add(cost.terms, -infinity, infinity);
  return tableau;
}

/// The same in machine words, if no sum can overflow.
std::optional<Tableau<std::int64_t>> in_words(const Tableau<Integer>& exact) {
  Tableau<std::int64_t> tableau;
  Integer total;
  const auto word = [&](const Integer& number) {
    total += number.abs();
    return number.is_small() ? number.small() : 0;
  };
  for (const auto& column : exact.columns) {
    auto& terms = tableau.columns.emplace_back();
    for (const auto& [row, value] : column) terms.emplace_back(row, word(value));
  }
  std::ranges::transform(exact.lower, std::back_inserter(tableau.lower), word);
  std::ranges::transform(exact.upper, std::back_inserter(tableau.upper), word);
  tableau.units = exact.units;
  return total.is_small() ? std::optional(std::move(tableau)) : std::nullopt;
}

template <class Number>
class Auditor {
 public:
  Auditor(const LinearModel& model, Tableau<Number> tableau, Ordering ordering)
      : model_(model),
        tableau_(std::move(tableau)),
        ordering_(ordering),
        spellings_(spellings_of(model)),
        names_(spellings_),
        values_(model.column_count()),
        sums_(tableau_.lower.size()) {
    const auto price = [&](int column) { return Rational::decimal(model.cost[column]).abs(); };
    for (int column = 0; column < model.column_count(); ++column) {
      (allows(column, 0) && allows(column, 1) ? ranked_ : fixed_).push_back(column);
      cheap_.push_back(model.sign() * model.cost[column] < 0 ? 1 : 0);
    }
    std::ranges::stable_sort(ranked_, {}, [&](int column) { return std::abs(model.cost[column]); });
    std::vector<std::pair<Rational, int>> gaps;
    gaps.reserve(ranked_.size());
    for (int rank = 0; rank < count_of(ranked_); ++rank)
      gaps.emplace_back(price(ranked_[rank]) - (rank > 0 ? price(ranked_[rank - 1]) : 0), rank);
    std::ranges::sort(gaps, std::greater());
    for (const auto& [gap, rank] : gaps) by_gap_.push_back(rank);
  }

  void check(const io::Result& result, std::size_t most) {
    const auto primes = cells_of<std::string>(result, "primes");
    const bool has_ended = result.status() != "stopped";
    const auto count = static_cast<std::size_t>(result.at<std::int64_t>("count"));
    require(has_ended ? primes.size() == std::min(count, most) : primes.size() <= count,
            "the count does not fit the list");
    require(!has_ended || result.status() == (count > 0 ? "exact" : "infeasible"),
            "the status does not fit the count");
    check_best(result);
    each_listed(result, "candidates", "candidate_objectives", [] {});

    std::vector<Probe> probes = make_probes(primes);
    each_listed(result, "primes", "objectives", [&] {
      for (const int rank : raised_) {
        if (can_flip(ranked_[rank]))
          fail("is not prime: it is a solution with another value of " + name_of(rank));
      }
      compare(probes);
    });
    for (const Probe& probe : probes) {
      const bool is_due = has_ended && (primes.size() == count || probe.cost < sums_.back());
      require(probe.is_covered || !is_due,
              "a prime is missing: none that is listed comes before some solution");
    }
  }

 private:
  /// A solution that is not taken on trust.
  struct Probe {
    Number cost;
    std::vector<int> profile;
    bool is_covered = false;
  };

  [[noreturn]] void fail(const std::string& fault) const {
    std::string ones;
    for (int column = 0; column < count_of(values_); ++column) {
      if (values_[column] != 0) ones += (ones.empty() ? "" : " ") + spellings_[column];
    }
    throw std::runtime_error("the point " + io::quote(ones) + " " + fault);
  }
  [[nodiscard]] std::string name_of(int rank) const { return io::quote(model_.column_names[ranked_[rank]]); }
  [[nodiscard]] bool allows(int column, double value) const {
    return model_.lower[column] <= value && value <= model_.upper[column];
  }
  [[nodiscard]] bool meets(int row, const Number& sum) const {
    return tableau_.lower[row] <= sum && sum <= tableau_.upper[row];
  }

  void clear() {
    std::ranges::fill(values_, 0);
    std::ranges::fill(sums_, 0);
  }
  void flip(int column) {
    values_[column] ^= 1;
    const Number sign = values_[column] != 0 ? 1 : -1;
    for (const auto& [row, value] : tableau_.columns[column]) sums_[row] += sign * value;
  }
  [[nodiscard]] bool can_flip(int column) const {
    return std::ranges::all_of(tableau_.columns[column], [&](const auto& term) {
      const auto& [row, value] = term;
      return meets(row, values_[column] != 0 ? sums_[row] - value : sums_[row] + value);
    });
  }
  void go_to(std::string_view point) {
    clear();
    split_point(point, words_);
    for (const std::string_view word : words_) {
      const int column = names_.at(word);
      require(values_[column] == 0, "a point names a column twice");
      flip(column);
    }
  }

  /// It also notes the ranks of the columns that have their dearer value, from the top.
  bool is_solution() {
    raised_.resize(ranked_.size());
    std::size_t count = 0;
    for (int rank = count_of(ranked_) - 1; rank >= 0; --rank) {
      raised_[count] = rank;
      count += values_[ranked_[rank]] ^ cheap_[ranked_[rank]];
    }
    raised_.resize(count);
    for (int row = 0; row < count_of(sums_); ++row) {
      if (!meets(row, sums_[row])) return false;
    }
    return std::ranges::all_of(fixed_, [&](int column) { return allows(column, values_[column]); });
  }

  void check_point(double objective) {
    if (!is_solution()) fail("is no solution");
    const double sum = model_.sign() * static_cast<double>(sums_.back()) / tableau_.units;
    if (!(std::abs(model_.offset + sum - objective) <= 1e-14 * (std::abs(sum) + std::abs(model_.offset))))
      fail("has the objective " + io::format_number(model_.offset + sum) + ", not " +
           io::format_number(objective));
  }

  void check_best(const io::Result& result) {
    const auto* objective = result.find<double>("objective");
    const auto* bound = result.find<double>("bound");
    const auto objectives = cells_of<double>(result, "objectives");
    require(bound == nullptr ? result.status() != "exact" : objective != nullptr && *bound == *objective,
            "the bound is not the objective");
    require(objective == nullptr
                ? objectives.empty()
                : result.status() == "stopped" || (!objectives.empty() && objectives[0] == *objective),
            "the objective is not that of the first prime");
    if (objective == nullptr) return;
    const std::vector<double> point =
        mip::NameIndex(model_.column_names).point_of(result.at<io::NamedValues>("solution"));
    clear();
    for (int column = 0; column < count_of(point); ++column) {
      require(point[column] == 0 || point[column] == 1, "the solution is not binary");
      if (point[column] == 1) flip(column);
    }
    check_point(*objective);
  }

  /// Goes to each point of a list. They must be solutions, in order and so distinct.
  void each_listed(const io::Result& result, const char* key, const char* objectives_key, const auto& visit) {
    const auto points = cells_of<std::string>(result, key);
    const auto objectives = cells_of<double>(result, objectives_key);
    require(points.size() == objectives.size(), "each point needs an objective");
    std::tuple<Number, std::vector<int>> last;
    for (std::size_t at = 0; at < points.size(); ++at) {
      go_to(points[at]);
      check_point(objectives[at]);
      if (at > 0 && std::tie(sums_.back(), raised_) <= last) fail("is out of order, or listed twice");
      last = std::tie(sums_.back(), raised_);
      visit();
    }
  }

  /// The paper's index vector, from the top. For P3, how many entries of its difference vector reach each
  /// value.
  const std::vector<int>& profile() {
    if (ordering_ != Ordering::differences) return raised_;
    profile_.clear();
    for (int reaching = 0; const int rank : by_gap_) {
      reaching += static_cast<int>(std::ranges::upper_bound(raised_, rank, std::greater()) - raised_.begin());
      profile_.push_back(reaching);
    }
    return profile_;
  }

  [[nodiscard]] bool is_before(const std::vector<int>& one, const std::vector<int>& other) const {
    if (one.size() > other.size()) return false;
    return ordering_ == Ordering::inclusion
               ? std::ranges::includes(other, one, std::greater())
               : std::equal(one.begin(), one.end(), other.begin(), std::less_equal());
  }

  void compare(std::vector<Probe>& probes) {
    const std::vector<int>& own = profile();
    for (Probe& probe : probes) {
      probe.is_covered = probe.is_covered || is_before(own, probe.profile);
      if (probe.cost <= sums_.back() && is_before(probe.profile, own) && probe.profile != own)
        fail("is not prime: another solution comes before it");
    }
  }

  /// All solutions of a small model. Otherwise some of the primes, and solutions near them.
  std::vector<Probe> make_probes(std::span<const std::string> primes) {
    std::vector<Probe> probes;
    const auto try_point = [&] {
      if (is_solution()) probes.push_back({sums_.back(), profile()});
    };
    if (ranked_.size() <= most_columns_in_full) {
      clear();
      for (const int column : fixed_) {
        if (allows(column, 1)) flip(column);
      }
      try_point();
      for (unsigned step = 1; step < 1U << ranked_.size(); ++step) {
        flip(ranked_[std::countr_zero(step)]);
        try_point();
      }
      return probes;
    }
    if (primes.empty()) return probes;
    const std::size_t wanted = std::clamp<std::size_t>(
        std::min(most_comparisons / primes.size(), 64 * primes.size()), 4, most_probes);
    Random random(primes.size());
    std::size_t tries = std::min(
        8 * wanted, 4 + most_terms_for_probes / (values_.size() + sums_.size() + model_.rows.nonzeros()));
    for (; tries > 0 && probes.size() < wanted; --tries) {
      go_to(primes[random.bits() % primes.size()]);
      if (is_solution() && !raised_.empty() && tries % 8 != 0) {
        flip(ranked_[raised_[random.below(count_of(raised_))]]);
        for (int left = random.between(1, 3); left > 0; --left)
          flip(ranked_[random.below(count_of(ranked_))]);
      }
      try_point();
    }
    return probes;
  }

  const LinearModel& model_;
  Tableau<Number> tableau_;
  Ordering ordering_;
  std::vector<std::string> spellings_;
  mip::NameIndex names_;
  std::vector<int> fixed_;
  std::vector<int> ranked_;          ///< the other columns, cheapest first
  std::vector<int> by_gap_;          ///< their ranks, by falling gap to the one below
  std::vector<std::uint8_t> cheap_;  ///< each column's cheaper value

  // The point in hand.
  std::vector<std::uint8_t> values_;
  std::vector<Number> sums_;
  std::vector<int> raised_;
  std::vector<int> profile_;
  std::vector<std::string_view> words_;
};

}  // namespace

void check_primes(const LinearModel& model, Ordering ordering, std::size_t most, const io::Result& result) {
  Tableau<Integer> exact = tableau_of(model);
  if (auto small = in_words(exact)) return Auditor(model, std::move(*small), ordering).check(result, most);
  Auditor(model, std::move(exact), ordering).check(result, most);
}

}  // namespace coppice::primes
