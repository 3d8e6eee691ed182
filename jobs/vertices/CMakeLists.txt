coppice_library(vertices
  SOURCES answer.cpp checker.cpp instance.cpp order.cpp published.cpp question.cpp search.cpp target.cpp vertices.cpp
  PUBLIC coppice_mip coppice_optimum)
