coppice_library(optimum SOURCES labels.cpp map.cpp resolution.cpp staged_job.cpp PUBLIC coppice_job)
