#include "jobs/group/counting.hpp"

#include <algorithm>

namespace coppice::group {
namespace {

constexpr std::int64_t last_trial = 1'000'000;
/// A test of a longer number would take seconds.
constexpr std::size_t most_tested_bits = 4096;

/// For each i from 1, the product over the exponents e of p(e, i), the partitions of e into at most i parts.
/// It ends where it grows no more.
Integers partition_products(const std::map<Integer, int>& exponents) {
  int largest = 1;
  for (const auto& [prime, exponent] : exponents) largest = std::max(largest, exponent);
  Integers partitions(largest + 1);
  partitions[0] = 1;
  Integers products(largest, 1);
  for (int part = 1; part <= largest; ++part) {
    for (int sum = part; sum <= largest; ++sum) partitions[sum] += partitions[sum - part];
    for (const auto& [prime, exponent] : exponents)
      products[part - 1] = products[part - 1] * partitions[exponent];
  }
  return products;
}

}  // namespace

/// Each factor divides the first, so that one has all the primes.
Primes::Primes(const Integers& factors) {
  if (factors.empty()) return;
  Integer rest = factors.front();
  for (std::int64_t trial = 2; trial <= last_trial && trial * trial <= rest; trial += trial == 2 ? 1 : 2) {
    while (mpz_divisible_ui_p(Integer::View(rest).get(), trial) != 0) {
      exponents[trial] = 0;
      rest = rest / trial;
    }
  }
  const Integer::View left(rest);
  is_complete = rest == 1 || (mpz_sizeinbase(left.get(), 2) <= most_tested_bits &&
                              mpz_probab_prime_p(left.get(), 25) != 0);
  if (is_complete && rest > 1) exponents[rest] = 0;
  for (auto& [prime, exponent] : exponents) {
    for (Integer factor : factors) {
      for (; factor % prime == 0; factor = factor / prime) ++exponent;
    }
  }
}

std::optional<Integer> Primes::groups() const {
  return is_complete ? std::optional(partition_products(exponents).back()) : std::nullopt;
}

std::optional<Integer> Primes::groups_of_rows(int rows) const {
  if (!is_complete) return {};
  const Integers products = partition_products(exponents);
  Integer sum;
  for (int rank = 0; rank < rows; ++rank) sum += products[std::min<std::size_t>(rank, products.size() - 1)];
  return sum;
}

std::int64_t Primes::divisor_up_to(std::int64_t cap) const {
  constexpr std::size_t most_kept = 4096;
  std::vector<std::int64_t> divisors{1};  // descending
  for (const auto& [prime, exponent] : exponents) {
    if (prime > cap) break;
    for (const std::int64_t divisor : std::vector(divisors)) {
      std::int64_t more = divisor;
      for (int power = 0; power < exponent && (more *= prime.small()) <= cap; ++power)
        divisors.push_back(more);
    }
    std::ranges::sort(divisors, std::greater());
    divisors.resize(std::min(divisors.size(), most_kept));
  }
  return divisors.front();
}

}  // namespace coppice::group
