#include "engine/model/lattice.hpp"

#include <dlfcn.h>
#include <flint/fmpz_mat.h>

#include <algorithm>
#include <map>
#include <stdexcept>

#include "engine/base/disjoint_sets.hpp"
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

/// The sets of columns that the rows connect.
std::map<int, std::vector<int>> column_components(const WholeMatrix& matrix) {
  const int size = count_of(matrix.front());
  DisjointSets sets(size);
  for (const Integers& row : matrix) {
    for (int first = first_nonzero(row), column = first; column < size; ++column) {
      if (row[column].sign() != 0) sets.join(first, column);
    }
  }
  std::map<int, std::vector<int>> components;
  for (int column = 0; column < size; ++column) components[sets.find(column)].push_back(column);
  return components;
}

/// Hermite forms of the rows and of the columns in turn end in a diagonal (Kannan and Bachem). Returns the
/// multiplier, which FLINT's own Smith form lacks.
WholeMatrix diagonalise(WholeMatrix& generators) {
  drop_zero_rows(generators);
  generators = hermite_form(generators);
  if (generators.empty() || generators.size() < generators.front().size())
    throw std::domain_error("a lattice without full rank has no finite group");
  WholeMatrix multiplier = identity_matrix(count_of(generators));
  while (!is_diagonal(generators)) {
    const Hermite columns(transposed(generators));
    multiplier = product(columns.multiplier, multiplier);
    generators = hermite_form(transposed(columns.form));
  }
  return multiplier;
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

void Hermite::mix(Integers& one, Integers& other) const {
  for (std::size_t at = 0; at < one.size(); ++at) {
    if (one[at].sign() == 0 && other[at].sign() == 0) continue;
    const Integer first = multiplier[0][0] * one[at] + multiplier[0][1] * other[at];
    other[at] = multiplier[1][0] * one[at] + multiplier[1][1] * other[at];
    one[at] = first;
  }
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

Smith::Smith(const WholeMatrix& generators) {
  if (has_no_entry(generators)) return;
  const int size = count_of(generators.front());
  for (const auto& [root, columns] : column_components(generators)) {
    WholeMatrix block(generators.size());
    for (std::size_t row = 0; row < block.size(); ++row) {
      for (const int column : columns) block[row].push_back(generators[row][column]);
    }
    const WholeMatrix own = diagonalise(block);
    for (std::size_t row = 0; row < own.size(); ++row) {
      factors.push_back(block[row][row]);
      Integers& weights = multiplier.emplace_back(size);
      for (std::size_t at = 0; at < columns.size(); ++at) weights[columns[at]] = own[row][at];
    }
  }
  // Z_a + Z_b is Z_gcd + Z_lcm, by the rows (s, t) and (-b, a) / gcd, where s a + t b = gcd.
  for (int one = 0; one < size; ++one) {
    for (int other = one + 1; other < size; ++other) {
      if (factors[other] % factors[one] == 0) continue;
      const Hermite pair({{factors[one]}, {factors[other]}});
      pair.mix(multiplier[one], multiplier[other]);
      factors[other] = factors[one] / pair.form[0][0] * factors[other];
      factors[one] = pair.form[0][0];
    }
  }
}

}  // namespace coppice
