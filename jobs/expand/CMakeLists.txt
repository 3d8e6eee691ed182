coppice_library(expand
  SOURCES answer.cpp branch.cpp checker.cpp climb.cpp expand.cpp instance.cpp knapsack.cpp master.cpp pricing.cpp question.cpp steps.cpp
          relaxation.cpp router.cpp search.cpp tandem.cpp
  PUBLIC coppice_optimum coppice_relax)
# A fused multiply-add rounds differently, and a tree should not depend on the processor.
target_compile_options(coppice_expand PRIVATE -ffp-contract=off)
