#include "jobs/reliability/frontier/weights.hpp"

#include <gmp.h>

#include <algorithm>
#include <bit>

namespace coppice::reliability {
namespace {

template <class T>
ByteView bytes_of(const std::vector<T>& values) {
  return {reinterpret_cast<const std::uint8_t*>(values.data()), values.size() * sizeof(T)};
}

class Probabilities final : public Weights {
 public:
  explicit Probabilities(const Sweep& sweep) : sweep_(sweep), width_(sweep.scenarios) {}

  [[nodiscard]] std::size_t bytes(std::size_t /*layer*/) const override { return width_ * sizeof(double); }
  [[nodiscard]] Bytes first_weight() const override {
    const std::vector<double> ones(width_, 1);
    return {bytes_of(ones).begin(), bytes_of(ones).end()};
  }

  void reset(const Sweep::Stage& stage, std::size_t states) override {
    stage_ = &stage;
    weights_.assign(states * width_, 0);
  }

  void add(ByteView bytes, const std::uint32_t* numbers) override {
    const auto* weights = reinterpret_cast<const double*>(bytes.data());
    const std::size_t count = bytes.size() / sizeof(double) / width_;
    if (width_ == 1) {
      for (std::size_t at = 0; at < count; ++at) weights_[numbers[at]] += weights[at];
      return;
    }
    for (std::size_t at = 0; at < count; ++at) {
      for (std::size_t k = 0; k < width_; ++k) weights_[numbers[at] * width_ + k] += weights[at * width_ + k];
    }
  }

  std::span<const std::uint32_t> thin_out(std::size_t most, Sweep::Result& result) override {
    if (weights_.size() <= most || width_ > 1) return {};
    spare_ = weights_;
    std::ranges::nth_element(spare_, spare_.end() - static_cast<std::ptrdiff_t>(most));
    const double lightest = spare_[spare_.size() - most];
    std::size_t ties = most - static_cast<std::size_t>(std::ranges::count_if(
                                  weights_, [&](double weight) { return weight > lightest; }));
    double dropped = 0;
    kept_.clear();
    for (std::uint32_t state = 0; state < weights_.size(); ++state) {
      const double weight = weights_[state];
      if (weight < lightest || (weight == lightest && ties == 0)) {
        dropped += weight;
        continue;
      }
      ties -= weight == lightest ? 1 : 0;
      weights_[kept_.size()] = weight;
      kept_.push_back(state);
    }
    result.dropped += weights_.size() - most;
    weights_.resize(most);
    result.masses.resize(1);
    result.masses[0].skipped.add(Scaled(dropped, stage_->exponent[0] + stage_->boost[0]));
    return kept_;
  }

  [[nodiscard]] ByteView all() const override { return bytes_of(weights_); }

  ByteView sort(const Routes& routes, Sweep::Result& result) override {
    prepare_factors(routes.outcomes);
    spare_.resize(std::max(spare_.size(), routes.codes.size() * width_));
    width_ == 1 ? spread<true>(routes) : spread<false>(routes);

    result.masses.resize(width_);
    result.heaviest.assign(width_, 0);
    for (std::size_t k = 0; k < width_; ++k) {
      const double* next = spare_.data() + routes.starts[routes.shards] * width_ + k;
      Masses& masses = result.masses[k];
      std::size_t place = routes.shards;
      for (ExactSum* sum : {&masses.fails, &masses.works, &masses.skipped}) {
        double total = 0;
        for (std::size_t left = routes.count(place++); left > 0; --left, next += width_) total += *next;
        sum->add(Scaled(total, stage_->exponent[k]));
      }
      double heaviest = 0;
      double lightest = 1;
      for (std::size_t at = k; at < weights_.size(); at += width_) {
        heaviest = std::max(heaviest, weights_[at]);
        lightest = std::min(lightest, weights_[at] > 0 ? weights_[at] : 1);
      }
      const bool lost_digits = !(least_factors_[k] * Scaled(lightest)).fits_double();
      result.underflow |= lost_digits;
      result.heaviest[k] = std::ldexp(heaviest, stage_->boost[k]);
      // Each product has lost at most the least normal double, times the weight if it was the factor that
      // did.
      if (lost_digits)
        masses.skipped.add(Scaled(static_cast<double>(routes.codes.size()) * (1 + result.heaviest[k]),
                                  stage_->exponent[k] - 1018));
    }
    return bytes_of(spare_);
  }

 private:
  /// For each set of outcomes.
  void prepare_factors(std::uint32_t outcomes) {
    const Step& step = sweep_.program.steps[stage_->layer];
    factors_.assign((std::size_t{1} << outcomes) * width_, 0);
    least_factors_.assign(width_, Scaled(1));
    for (std::uint32_t outcome = 0; outcome < outcomes; ++outcome) {
      for (std::size_t k = 0; k < width_; ++k) {
        const Scaled chance = outcome_chance(step, outcome, k) * Scaled(1, stage_->boost[k]);
        if (!chance.is_zero()) least_factors_[k] = std::min(least_factors_[k], chance);
        for (std::size_t set = 0; set < std::size_t{1} << outcome; ++set) {
          factors_[(set | std::size_t{1} << outcome) * width_ + k] =
              factors_[set * width_ + k] + chance.value();
        }
      }
    }
  }

  template <bool IsSingle>
  void spread(const Routes& routes) {
    const std::size_t width = IsSingle ? 1 : width_;
    const std::uint32_t* code = routes.codes.data();
    const std::uint32_t* position = routes.positions.data();
    double* const sorted = spare_.data();
    const double* const factors = factors_.data();
    for (std::uint32_t outcome = 0; outcome < routes.outcomes; ++outcome) {
      const double* weight = weights_.data();
      for (std::size_t state = 0; state < routes.states; ++state, ++code, weight += width) {
        double* const cursor = sorted + *position++ * width;
        for (std::size_t k = 0; k < width; ++k)
          cursor[k] = weight[k] * factors[Routes::members(*code) * width + k];
      }
    }
  }

  const Sweep& sweep_;
  std::size_t width_;
  const Sweep::Stage* stage_ = nullptr;
  std::vector<double> weights_;
  std::vector<double> factors_;
  std::vector<Scaled> least_factors_;  ///< by scenario
  std::vector<double> spare_;
  std::vector<std::uint32_t> kept_;
};

/// For each number of working links so far, how many sets of links give the state.
class Counts final : public Weights {
 public:
  explicit Counts(const Sweep& sweep) : sweep_(sweep), limbs_(sweep.limbs()) {}

  [[nodiscard]] std::size_t bytes(std::size_t layer) const override {
    return words(layer) * sizeof(std::uint64_t);
  }
  [[nodiscard]] Bytes first_weight() const override {
    Bytes one(bytes(0));
    one.at(0) = 1;
    return one;
  }

  void reset(const Sweep::Stage& stage, std::size_t states) override {
    words_ = words(stage.layer);
    next_words_ = words(stage.layer + 1);
    counts_.assign(states * words_, 0);
  }

  void add(ByteView bytes, const std::uint32_t* numbers) override {
    const std::span counts(reinterpret_cast<const std::uint64_t*>(bytes.data()),
                           bytes.size() / sizeof(std::uint64_t));
    for (std::size_t at = 0; at * words_ < counts.size(); ++at) {
      add_counts(&counts_[numbers[at] * words_], counts.subspan(at * words_, words_));
    }
  }

  [[nodiscard]] ByteView all() const override { return bytes_of(counts_); }

  ByteView sort(const Routes& routes, Sweep::Result& result) override {
    if (routes.count(routes.shards + Routes::unknown) > 0) ++result.dropped;
    result.polynomial.assign(next_words_, 0);
    sorted_.assign(routes.starts[routes.shards] * next_words_, 0);
    for (std::size_t at = 0; at < routes.codes.size(); ++at) {
      const std::uint32_t place = Routes::place(routes.codes[at]);
      std::uint64_t* target = result.polynomial.data();
      if (place < routes.shards) {
        target = &sorted_[routes.positions[at] * next_words_];
      } else if (place != routes.shards + Routes::works) {
        continue;
      }
      for (std::uint32_t outcome = 0; outcome < routes.outcomes; ++outcome) {
        if ((Routes::members(routes.codes[at]) >> outcome & 1) == 0) continue;
        add_counts(target + static_cast<std::size_t>(std::popcount(outcome)) * limbs_,
                   std::span(counts_).subspan(at % routes.states * words_, words_));
      }
    }
    return bytes_of(sorted_);
  }

 private:
  [[nodiscard]] std::size_t words(std::size_t layer) const {
    return (sweep_.links_before(layer) + 1) * limbs_;
  }

  const Sweep& sweep_;
  std::size_t limbs_;
  std::size_t words_ = 0;
  std::size_t next_words_ = 0;
  std::vector<std::uint64_t> counts_;
  std::vector<std::uint64_t> sorted_;
};

}  // namespace

std::unique_ptr<Weights> Weights::make(const Sweep& sweep) {
  if (sweep.purpose == Sweep::Purpose::polynomial) return std::make_unique<Counts>(sweep);
  return std::make_unique<Probabilities>(sweep);
}

Scaled outcome_chance(const Step& step, std::uint32_t outcome, std::size_t scenario, int except) {
  Scaled chance(1);
  int bit = 0;
  for (const Operation& operation : step.operations) {
    if (operation.odds.empty()) continue;
    const Chance& odds = operation.odds[scenario];
    if (bit != except) chance = chance * ((outcome >> bit & 1) != 0 ? odds.works : odds.fails);
    ++bit;
  }
  return chance;
}

// No count overflows its limbs, so no carry passes from one to the next, and all can be added as one number.
void add_counts(std::uint64_t* sums, std::span<const std::uint64_t> counts) {
  static_assert(std::same_as<mp_limb_t, std::uint64_t>);
  if (!counts.empty()) mpn_add_n(sums, sums, counts.data(), static_cast<mp_size_t>(counts.size()));
}

}  // namespace coppice::reliability
