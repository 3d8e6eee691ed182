coppice_library(location
  SOURCES answer.cpp ascent.cpp benders.cpp branch.cpp checker.cpp costs.cpp dantzig_wolfe.cpp heuristics.cpp
          instance.cpp locate.cpp opening.cpp published.cpp question.cpp search.cpp volume.cpp
  PUBLIC coppice_optimum
  PRIVATE coppice_relax OpenMP::OpenMP_CXX)
# A fused multiply-add rounds differently, and a tree should not depend on the processor.
target_compile_options(coppice_location PRIVATE -ffp-contract=off -fno-math-errno -fno-trapping-math)
