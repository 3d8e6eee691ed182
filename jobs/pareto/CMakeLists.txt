coppice_library(pareto
  SOURCES answer.cpp boxes.cpp checker.cpp dialogue.cpp front.cpp pareto.cpp published.cpp question.cpp region.cpp
          slab.cpp supported.cpp weighted_job.cpp
  PUBLIC coppice_mip coppice_optimum)
