coppice_library(allocate
  SOURCES allocate.cpp answer.cpp checker.cpp curves.cpp question.cpp sharing.cpp
  PUBLIC coppice_optimum)
