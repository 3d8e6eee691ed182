coppice_library(scheduling
  SOURCES complexity/chain.cpp complexity/chain_checker.cpp complexity/classify.cpp complexity/generate.cpp
          complexity/problem.cpp complexity/reductions.cpp complexity/results.cpp complexity/source.cpp
          complexity/witness_checker.cpp
          no_wait/checker.cpp no_wait/flow_shop.cpp no_wait/no_wait.cpp
          tardiness/checker.cpp tardiness/decomposition.cpp tardiness/local_search.cpp tardiness/machine.cpp
          tardiness/opening.cpp tardiness/question.cpp tardiness/sequencing.cpp tardiness/tardiness.cpp
          tardiness/timeline.cpp
  PUBLIC coppice_optimum
  PRIVATE coppice_tsp)
# A fused multiply-add rounds differently, and a tree should not depend on the processor.
target_compile_options(coppice_scheduling PRIVATE -ffp-contract=off)
