#include "jobs/schedule/complexity/results.hpp"

#include <array>

namespace coppice::schedule {

std::span<const EasyResult> polynomial_results() {
  static constexpr auto results = std::to_array<EasyResult>({
      {"1|prec,r_j|Cmax", "O(n^2)", "by release dates, once these obey the precedences"},
      {"1|tree|sum w_j C_j", "O(n log n)", "Horn; Adolphson and Hu; Sidney"},
      {"1|deadlines|sum C_j", "O(n log n)", "Smith"},
      {"1||sum U_j", "O(n log n)", "Moore"},
      {"1|prec|Lmax", "O(n^2)", "Lawler"},
      {"1|prec,r_j,p_j=1|Lmax", "O(n^2)", "Lageweg, Lenstra and Rinnooy Kan"},
      {"1|r_j,p_j=1|sum w_j U_j", "O(n^2)", "Lageweg and Lawler"},
      {"1|r_j,p_j=1|sum w_j T_j", "O(n^3)", "Lawler, as an assignment problem"},
      {"F2||Cmax", "O(n log n)", "Johnson"},
      {"F2|no-wait|Cmax", "O(n^2)", "Gilmore and Gomory"},
      {"J2|n_j<=2|Cmax", "O(n log n)", "Jackson"},
      {"J|n=2|Cmax", "O(m^2)", "Szwarc; Hardgrave and Nemhauser"},
      {"P|tree,p_j=1|Cmax", "O(n)", "Hu"},
      {"P||sum C_j", "O(n log n)", "Conway, Maxwell and Miller"},
      {"P2|prec,p_j=1|sum C_j", "O(n^2)", "Coffman and Graham; Garey"},
      {"P2|prec,p_j=1|Cmax", "O(n^2)", "Coffman and Graham"},
      {"P2|prec,r_j,deadlines,p_j=1|Cmax", "O(n^3)", "Garey and Johnson"},
      {"P|r_j,p_j=1|sum w_j C_j", "O(n^3)", "Lawler, as an assignment problem"},
      {"R||sum C_j", "polynomial", "Horn; Bruno, Coffman and Sethi"},
  });
  return results;
}

std::span<const EasyResult> pseudopolynomial_results() {
  static constexpr auto results = std::to_array<EasyResult>({
      {"P2||Cmax", "O(n sum p_j)", "dynamic programming"},
      {"P2||sum w_j C_j", "O(n sum p_j)", "dynamic programming"},
      {"1||sum w_j U_j", "O(n sum p_j)", "Lawler and Moore"},
      {"1||sum T_j", "O(n^4 sum p_j)", "Lawler"},
  });
  return results;
}

std::span<const HardResult> hard_results() {
  static constexpr auto results = std::to_array<HardResult>({
      {"3-Partition", "1||sum w_j T_j", "Section 4", true},
      {"3-Partition", "1|r_j|sum C_j", "Theorem 5", true},
      {"3-Partition", "F2||sum C_j", "Garey, Johnson and Sethi", true},
      {"3-Partition", "F3||Cmax", "Garey, Johnson and Sethi", true},
      {"3-Partition", "J2||Cmax", "Garey, Johnson and Sethi", true},
      {"Linear arrangement", "1|prec,p_j=1|sum w_j C_j", "Lawler; Lenstra and Rinnooy Kan", true},
      {"Linear arrangement", "1|prec|sum C_j", "Lawler; Lenstra and Rinnooy Kan", true},
      {"Clique", "1|prec,p_j=1|sum T_j", "Lenstra and Rinnooy Kan", true},
      {"Clique", "1|prec,p_j=1|sum U_j", "Garey and Johnson; Lenstra and Rinnooy Kan", true},
      {"Clique", "P2|prec,p_j<=2|Cmax", "Lenstra and Rinnooy Kan; Ullman", true},
      {"Clique", "P|prec,p_j=1|Cmax", "Lenstra and Rinnooy Kan; Ullman", true},
      {"Directed Hamiltonian path", "F|no-wait|Cmax", "Theorem 6(a)", true},
      {"Directed Hamiltonian path", "F|no-wait|sum C_j", "Theorem 6(b)", true},
      {"Partition", "P2||Cmax", "Theorem 3(a)"},
      {"Partition", "P2||sum w_j C_j", "Theorem 3(b)"},
      {"Knapsack", "J2|n_j<=3|Cmax", "Theorem 4(a)"},
      {"Knapsack", "J3|n_j<=2|Cmax", "Theorem 4(b)"},
      {"Knapsack", "F2|r_j|Cmax", "Theorem 4(d)"},
      {"Knapsack", "F2||Lmax", "Theorem 4(e)"},
      {"Knapsack", "F2|chains|Cmax", "Theorem 4(f)"},
      {"Knapsack", "1|r_j|Lmax", "Theorem 4(g)"},
      {"Knapsack", "1||sum w_j U_j", "Theorem 4(h)"},
      {"Knapsack", "1|deadlines|sum w_j C_j", "Theorem 4(j)"},
  });
  return results;
}

std::span<const char* const> open_problems() {
  static constexpr std::array problems{"1||sum T_j", "F3|no-wait|Cmax", "F2|no-wait|sum C_j",
                                       "P3|prec,p_j=1|Cmax"};
  return problems;
}

std::span<const HardResult> later_results() {
  static constexpr auto results = std::to_array<HardResult>({
      {"", "F3|no-wait|Cmax", "Roeck, 1984", true},
      {"", "F2|no-wait|sum C_j", "Roeck, 1984", true},
      {"", "1||sum T_j", "Du and Leung, 1990"},
  });
  return results;
}

}  // namespace coppice::schedule
