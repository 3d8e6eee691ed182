coppice_library(search
  SOURCES search/memo.cpp search/search.cpp search/task.cpp search/task_queue.cpp search/turns.cpp)

# Apart, so that a test can link other threads.
coppice_library(threads SOURCES schedule/threads.cpp PRIVATE TBB::tbb)
coppice_library(schedule
  SOURCES schedule/cluster.cpp schedule/conductor.cpp schedule/exchange.cpp schedule/host.cpp schedule/leader.cpp
          schedule/messages.cpp schedule/pool.cpp schedule/pool_searches.cpp schedule/rank.cpp schedule/scheduler.cpp
          schedule/simulation.cpp
  PUBLIC coppice_search
  PRIVATE coppice_threads MPI::MPI_C)
target_compile_definitions(coppice_schedule PRIVATE OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)

coppice_library(model
  SOURCES model/cone.cpp model/decimals.cpp model/exact_sum.cpp model/group.cpp model/integer.cpp model/linear_model.cpp
          model/rational.cpp model/sparse_matrix.cpp
  PUBLIC PkgConfig::GMP)

# Apart, because FLINT's headers define many short macros. It is loaded at its first use, by the name of its version.
coppice_library(lattice SOURCES model/lattice.cpp PUBLIC coppice_model PRIVATE ${CMAKE_DL_LIBS})
target_include_directories(coppice_lattice SYSTEM PRIVATE ${FLINT_INCLUDE_DIR})
target_compile_definitions(coppice_lattice PRIVATE COPPICE_FLINT_LIBRARY="${flint_of_version}")

coppice_library(relax
  SOURCES relax/clp_solver.cpp relax/coin.cpp relax/coin_guard.cpp relax/dual_proof.cpp relax/lp.cpp
          relax/own_solver.cpp relax/separators.cpp relax/sub_mip.cpp relax/tableau.cpp relax/verdict.cpp
          relax/simplex/dual.cpp relax/simplex/elimination.cpp relax/simplex/factor.cpp relax/simplex/pivot.cpp
          relax/simplex/primal.cpp relax/simplex/simplex.cpp
  PUBLIC coppice_model
  PRIVATE PkgConfig::Cbc OpenMP::OpenMP_CXX)
# A fused multiply-add rounds differently, and a tree should not depend on the processor.
target_compile_options(coppice_relax PRIVATE -ffp-contract=off -fno-trapping-math)

find_library(LEMON_LIBRARY lemon REQUIRED)
# LEMON 1.3 calls members of std::allocator that C++20 has removed.
coppice_library(graphs SOURCES model/cut_tree.cpp model/planarity.cpp PRIVATE ${LEMON_LIBRARY})
set_target_properties(coppice_graphs PROPERTIES CXX_STANDARD 17)
target_link_libraries(coppice_model PUBLIC coppice_graphs)
