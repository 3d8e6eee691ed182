coppice_library(reliability
  SOURCES answer.cpp backtrack.cpp checker.cpp figures.cpp min_cut.cpp piece_plan.cpp question.cpp reduce.cpp reliability.cpp
          sample.cpp
          frontier/elimination.cpp frontier/order.cpp frontier/partition.cpp frontier/program.cpp
          frontier/reachability.cpp frontier/states.cpp frontier/sweep.cpp frontier/weights.cpp
  PUBLIC coppice_job
  PRIVATE PkgConfig::GMP OpenMP::OpenMP_CXX fmt::fmt)
# A fused multiply-add rounds differently, and results must have the same bits on every machine.
target_compile_options(coppice_reliability PRIVATE -ffp-contract=off)
