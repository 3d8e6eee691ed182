coppice_library(sweep
  SOURCES checker.cpp cost_plan.cpp direction.cpp envelope.cpp steps.cpp summary.cpp sweep.cpp tidy.cpp
          rhs/family.cpp rhs/lattice.cpp rhs/plan.cpp rhs/prospect.cpp rhs/root.cpp rhs/station.cpp rhs/survey.cpp
          rhs/targets.cpp rhs/trace.cpp rhs/tree.cpp
  PUBLIC coppice_mip
  PRIVATE fmt::fmt)
