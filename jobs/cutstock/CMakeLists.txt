coppice_library(cutstock
  SOURCES answer.cpp arc_flow.cpp checker.cpp cutstock.cpp dive.cpp greedy.cpp master.cpp pricer.cpp published.cpp
          question.cpp stock.cpp
  PUBLIC coppice_mip coppice_optimum
  PRIVATE coppice_relax OpenMP::OpenMP_CXX)
# A fused multiply-add rounds differently, and a tree should not depend on the processor.
target_compile_options(coppice_cutstock PRIVATE -ffp-contract=off)
