coppice_library(ratio
  SOURCES answer.cpp checker.cpp corner.cpp dinkelbach.cpp plan.cpp question.cpp quotient.cpp ratio.cpp
          relaxation.cpp root.cpp tree.cpp
  PUBLIC coppice_mip coppice_optimum coppice_relax PRIVATE coppice_lattice)
