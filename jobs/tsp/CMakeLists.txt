coppice_library(tsp
  SOURCES assignment.cpp checker.cpp enumeration.cpp figures.cpp instance.cpp lengths.cpp one_tree.cpp opening.cpp
          question.cpp tour_job.cpp tsp.cpp tsplib.cpp
          cuts/branch_and_cut.cpp cuts/branching.cpp cuts/comb_builder.cpp cuts/combs.cpp cuts/pricing.cpp
          cuts/relaxation.cpp cuts/rounding.cpp cuts/separator.cpp cuts/shrunk.cpp cuts/subtours.cpp
          tour/greedy.cpp tour/improver.cpp tour/neighbours.cpp tour/patching.cpp
  PUBLIC coppice_optimum
  PRIVATE coppice_relax OpenMP::OpenMP_CXX)
# A fused multiply-add rounds differently, and a length must be the same wherever it is computed.
target_compile_options(coppice_tsp PRIVATE -ffp-contract=off -fno-math-errno -fno-trapping-math)
