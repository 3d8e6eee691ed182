coppice_library(primes
  SOURCES answer.cpp checker.cpp cover_trail.cpp dominance.cpp point_list.cpp primes.cpp question.cpp search.cpp
          sieve.cpp
  PUBLIC coppice_mip coppice_optimum)
