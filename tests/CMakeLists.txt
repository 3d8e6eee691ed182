find_package(GTest REQUIRED)
# The system's own, because it has the modules that Debian's packages bring.
find_program(PYTHON python3 HINTS /usr/bin REQUIRED)
include(GoogleTest)

function(coppice_tests name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LINK")
  add_executable(${name}_tests ${arg_SOURCES})
  target_link_libraries(${name}_tests PRIVATE ${arg_LINK} GTest::gmock GTest::gtest_main)
  target_compile_definitions(${name}_tests PRIVATE TEST_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data")
  target_compile_options(${name}_tests PRIVATE $<$<CONFIG:Release>:-O1>)  # it halves their build time
  coppice_unite(${name}_tests)
  gtest_discover_tests(${name}_tests PROPERTIES TIMEOUT 300)
endfunction()

coppice_tests(engine
  SOURCES engine/codec_test.cpp engine/coin_test.cpp engine/compiler_test.cpp engine/cone_test.cpp
          engine/exact_sum_test.cpp engine/group_test.cpp engine/integer_test.cpp engine/lattice_test.cpp
          engine/lp_test.cpp engine/rational_test.cpp engine/simplex_test.cpp
  LINK coppice_lattice coppice_schedule coppice_relax OpenMP::OpenMP_CXX PkgConfig::Cbc)
coppice_tests(scheduler
  SOURCES engine/memo_test.cpp engine/queue_test.cpp engine/scheduler_test.cpp engine/simulation_test.cpp
          engine/turns_test.cpp
  LINK coppice_schedule)
coppice_library(plain_threads SOURCES engine/plain_threads.cpp)
if(COPPICE_SANITIZE STREQUAL thread)
  target_sources(scheduler_tests PRIVATE $<TARGET_OBJECTS:coppice_plain_threads>)
endif()
coppice_tests(io
  SOURCES io/lp_reader_test.cpp io/mps_reader_test.cpp io/mps_writer_test.cpp io/network_reader_test.cpp
          io/or_library_test.cpp io/run_file_test.cpp io/spool_test.cpp io/text_test.cpp
  LINK coppice_io ZLIB::ZLIB)
coppice_library(fuzz_targets SOURCES fuzz/targets.cpp PUBLIC coppice_jobs)
coppice_library(fuzz_entry SOURCES fuzz/fuzzer.cpp)
coppice_tests(jobs
  SOURCES fuzz/replay_test.cpp jobs/options_test.cpp jobs/batch/simulation_test.cpp
          jobs/mip/cuts_test.cpp jobs/mip/listing_test.cpp jobs/mip/parts_test.cpp jobs/mip/plugins_test.cpp
          jobs/mip/solve_test.cpp
          jobs/reliability/answers_test.cpp jobs/reliability/methods_test.cpp
          jobs/sensitivity/known_test.cpp jobs/sensitivity/random_test.cpp
          jobs/sweep/known_test.cpp jobs/sweep/random_test.cpp
  LINK coppice_fuzz_targets coppice_jobs coppice_mip coppice_reliability coppice_sensitivity coppice_sweep)
coppice_tests(optimum
  SOURCES jobs/allocate/allocate_test.cpp
          jobs/cutstock/input_test.cpp jobs/cutstock/known_test.cpp jobs/cutstock/search_test.cpp
          jobs/expand/expand_test.cpp
          jobs/location/locate_test.cpp
          jobs/schedule/complexity_test.cpp jobs/schedule/no_wait_test.cpp jobs/schedule/tardiness_test.cpp
          jobs/tsp/reader_test.cpp jobs/tsp/search_test.cpp
  LINK coppice_jobs coppice_cutstock coppice_expand coppice_location coppice_relax coppice_scheduling coppice_tsp
       fmt::fmt)
coppice_tests(questions
  SOURCES jobs/group/known_test.cpp jobs/group/random_test.cpp
          jobs/pareto/dialogue_test.cpp jobs/pareto/front_test.cpp
          jobs/primes/primes_test.cpp
          jobs/ratio/cuts_test.cpp jobs/ratio/ratio_test.cpp
          jobs/vertices/known_test.cpp jobs/vertices/random_test.cpp
  LINK coppice_jobs coppice_group coppice_lattice coppice_primes coppice_ratio coppice_vertices)
coppice_tests(api SOURCES api/session_test.cpp LINK Coppice::Coppice)

add_executable(scale bench/scale.cpp)
target_link_libraries(scale PRIVATE coppice_schedule fmt::fmt)
add_test(NAME Simulation.TheScaleBenchmarkGetsItsAnswers COMMAND scale 4)
if(COPPICE_FUZZ)
  add_executable(fuzzer $<TARGET_OBJECTS:coppice_fuzz_entry>)
  target_link_libraries(fuzzer PRIVATE coppice_fuzz_targets -fsanitize=fuzzer)
endif()

# The tests below start processes, and keep MPI on this machine.
set(local_mpi OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_btl=self,vader
              OMPI_MCA_oob_tcp_if_include=lo)

add_executable(mpi_tests engine/mpi_test.cpp)
target_link_libraries(mpi_tests PRIVATE coppice_schedule GTest::gtest)
foreach(scenario IN ITEMS QueensSurviveSnapshots UnbalancedTreeIsCountedOnce ManySearchesShareThePool)
  foreach(ranks IN ITEMS 2 5)
    add_test(NAME Mpi.${scenario}/${ranks}
             COMMAND ${MPIEXEC_EXECUTABLE} --oversubscribe --bind-to none -n ${ranks} $<TARGET_FILE:mpi_tests>
                     --gtest_filter=Mpi.${scenario})
    set_tests_properties(Mpi.${scenario}/${ranks} PROPERTIES ENVIRONMENT "${local_mpi}" TIMEOUT 300 PROCESSORS 2)
  endforeach()
endforeach()

# Cli.install builds the examples as a user would. Here they get our warnings, and a place in the linter's list.
add_subdirectory(${PROJECT_SOURCE_DIR}/examples examples)
target_link_libraries(golomb PRIVATE coppice_settings)
target_link_libraries(workshop PRIVATE coppice_settings)

foreach(suite IN ITEMS batch conformance faults files install limits pareto python report runs slurm special usage
                       vertices)
  add_test(NAME Cli.${suite} COMMAND ${PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/cli/${suite}_test.py)
  set_tests_properties(Cli.${suite} PROPERTIES
    ENVIRONMENT "${local_mpi};COPPICE=$<TARGET_FILE:coppice>" TIMEOUT 600 PROCESSORS 2)
endforeach()
