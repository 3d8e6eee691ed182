coppice_library(optimum
  SOURCES claims.cpp labels.cpp map.cpp resolution.cpp settings.cpp staged_job.cpp
  PUBLIC coppice_job)
