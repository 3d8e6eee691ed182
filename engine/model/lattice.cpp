#include "engine/model/lattice.hpp"

#include <dlfcn.h>
#include <flint/fmpz_mat.h>

#include <algorithm>
#include <stdexcept>

#include "engine/base/numbers.hpp"

namespace coppice {
namespace {

/// FLINT takes 4 ms to load, a quarter of a small job's time. So only the jobs that use it load it.
template <class Function>
Function* flint_function(const char* name) {
  static void* const library = dlopen(COPPICE_FLINT_LIBRARY, RTLD_NOW);
  void* found = library != nullptr ? dlsym(library, name) : nullptr;
  if (found == nullptr) throw std::runtime_error("this job needs the library " COPPICE_FLINT_LIBRARY);
  return reinterpret_cast<Function*>(found);
}

#define COPPICE_FLINT(name)                                              \
  ([] {                                                                  \
    static auto* const function = flint_function<decltype(name)>(#name); \
    return function;                                                     \
  }())

class FlintMatrix {
 public:
  FlintMatrix(std::size_t rows, std::size_t columns) {
    COPPICE_FLINT(fmpz_mat_init)(&matrix_, static_cast<slong>(rows), static_cast<slong>(columns));
  }
  /// It must have a row.
  explicit FlintMatrix(const WholeMatrix& matrix) : FlintMatrix(matrix.size(), matrix.front().size()) {
    for (slong row = 0; row < matrix_.r; ++row) {
      for (slong column = 0; column < matrix_.c; ++column)
        COPPICE_FLINT(fmpz_set_mpz)(at(row, column), Integer::View(matrix[row][column]).get());
    }
  }
  FlintMatrix(const FlintMatrix&) = delete;
  FlintMatrix& operator=(const FlintMatrix&) = delete;
  ~FlintMatrix() { clear_(&matrix_); }

  fmpz_mat_struct* get() { return &matrix_; }
  fmpz* at(slong row, slong column) { return fmpz_mat_entry(&matrix_, row, column); }

  WholeMatrix read() {
    WholeMatrix matrix(matrix_.r, Integers(matrix_.c));
    for (slong row = 0; row < matrix_.r; ++row) {
      for (slong column = 0; column < matrix_.c; ++column) {
        const fmpz entry = *at(row, column);
        matrix[row][column] = COEFF_IS_MPZ(entry) ? Integer(COEFF_TO_PTR(entry)) : Integer(entry);
      }
    }
    return matrix;
  }

 private:
  decltype(fmpz_mat_clear)* clear_ = COPPICE_FLINT(fmpz_mat_clear);
  fmpz_mat_struct matrix_{};
};

int first_nonzero(const Integers& row) {
  return static_cast<int>(std::ranges::find_if(row, &Integer::sign) - row.begin());
}

bool has_no_entry(const WholeMatrix& matrix) { return matrix.empty() || matrix.front().empty(); }

void drop_zero_rows(WholeMatrix& matrix) {
  std::erase_if(matrix, [](const Integers& row) { return first_nonzero(row) == count_of(row); });
}

bool is_diagonal(const WholeMatrix& matrix) {
  return std::ranges::all_of(
      matrix, [](const Integers& row) { return std::ranges::count(row, 0) + 1 == count_of(row); });
}

}  // namespace

WholeMatrix identity_matrix(int size) {
  WholeMatrix matrix(size, Integers(size));
  for (int at = 0; at < size; ++at) matrix[at][at] = 1;
  return matrix;
}

WholeMatrix transposed(const WholeMatrix& matrix) {
  WholeMatrix columns(matrix.empty() ? 0 : matrix.front().size());
  for (const Integers& row : matrix) {
    for (std::size_t column = 0; column < row.size(); ++column) columns[column].push_back(row[column]);
  }
  return columns;
}

WholeMatrix product(const WholeMatrix& left, const WholeMatrix& right) {
  const WholeMatrix columns = transposed(right);
  WholeMatrix result(left.size());
  for (std::size_t row = 0; row < left.size(); ++row) {
    for (const Integers& column : columns) result[row].push_back(dot(left[row], column));
  }
  return result;
}

Echelon::Echelon(const WholeMatrix& matrix) {
  if (has_no_entry(matrix)) return;
  FlintMatrix form(matrix.size(), matrix.front().size());
  FlintMatrix scale(1, 1);
  COPPICE_FLINT(fmpz_mat_rref)(form.get(), scale.at(0, 0), FlintMatrix(matrix).get());
  rows = form.read();
  drop_zero_rows(rows);
  if (rows.empty()) return;
  const Integer signed_denominator = scale.read()[0][0];
  denominator = signed_denominator.abs();
  for (Integers& row : rows) {
    pivots.push_back(first_nonzero(row));
    for (Integer& entry : row) entry = entry * signed_denominator.sign();
  }
}

WholeMatrix hermite_form(const WholeMatrix& generators) {
  if (has_no_entry(generators)) return {};
  FlintMatrix form(generators.size(), generators.front().size());
  COPPICE_FLINT(fmpz_mat_hnf)(form.get(), FlintMatrix(generators).get());
  WholeMatrix basis = form.read();
  drop_zero_rows(basis);
  return basis;
}

Hermite::Hermite(const WholeMatrix& generators)
    : form(generators), multiplier(identity_matrix(count_of(generators))) {
  if (has_no_entry(generators)) return;
  FlintMatrix triangle(generators.size(), generators.front().size());
  FlintMatrix weights(generators.size(), generators.size());
  COPPICE_FLINT(fmpz_mat_hnf_transform)(triangle.get(), weights.get(), FlintMatrix(generators).get());
  form = triangle.read();
  multiplier = weights.read();
}

std::optional<Integers> Hermite::express(Integers target) const {
  Integers weights(form.size());
  for (std::size_t row = 0; row < form.size(); ++row) {
    const int pivot = first_nonzero(form[row]);
    if (pivot == count_of(target)) break;
    const Integer times = target[pivot] / form[row][pivot];
    for (std::size_t at = 0; at < target.size(); ++at) target[at] += -times * form[row][at];
    for (std::size_t at = 0; at < weights.size(); ++at) weights[at] += times * multiplier[row][at];
  }
  return first_nonzero(target) == count_of(target) ? std::optional(weights) : std::nullopt;
}

/// Hermite forms of the rows and of the columns in turn end in a diagonal (Kannan and Bachem). FLINT's own
/// Smith form has no multiplier.
Smith::Smith(const WholeMatrix& generators) {
  WholeMatrix basis = hermite_form(generators);
  const int size = count_of(basis);
  multiplier = identity_matrix(size);
  while (!is_diagonal(basis)) {
    const Hermite columns(transposed(basis));
    multiplier = product(columns.multiplier, multiplier);
    basis = hermite_form(transposed(columns.form));
  }
  for (int at = 0; at < size; ++at) factors.push_back(basis[at][at]);
  // Z_a + Z_b is Z_gcd + Z_lcm, by the rows (s, t) and (-b, a) / gcd, where s a + t b = gcd.
  for (int one = 0; one < size; ++one) {
    for (int other = one + 1; other < size; ++other) {
      if (factors[other] % factors[one] == 0) continue;
      const Hermite pair({{factors[one]}, {factors[other]}});
      const WholeMatrix rows = product(pair.multiplier, {multiplier[one], multiplier[other]});
      std::tie(multiplier[one], multiplier[other]) = std::pair(rows[0], rows[1]);
      factors[other] = factors[one] / pair.form[0][0] * factors[other];
      factors[one] = pair.form[0][0];
    }
  }
}

}  // namespace coppice
