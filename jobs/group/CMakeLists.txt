coppice_library(group
  SOURCES analysis.cpp answer.cpp check_cone.cpp checker.cpp corner.cpp counting.cpp diamond.cpp group.cpp layout.cpp
          paths.cpp subadditive.cpp subgroup.cpp tableau.cpp
  PUBLIC coppice_lattice coppice_mip coppice_optimum)
