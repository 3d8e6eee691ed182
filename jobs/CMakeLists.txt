# What a job is, without any job.
coppice_library(job SOURCES job.cpp options.cpp PUBLIC coppice_io)

add_subdirectory(allocate)
add_subdirectory(cutstock)
add_subdirectory(expand)
add_subdirectory(group)
add_subdirectory(location)
add_subdirectory(mip)
add_subdirectory(optimum)
add_subdirectory(pareto)
add_subdirectory(primes)
add_subdirectory(ratio)
add_subdirectory(reliability)
add_subdirectory(schedule)
add_subdirectory(sensitivity)
add_subdirectory(sweep)
add_subdirectory(tsp)
add_subdirectory(vertices)

# The list of jobs, and what runs them.
coppice_library(jobs
  SOURCES job_list.cpp
          batch/active_job.cpp batch/batch.cpp batch/batch_file.cpp batch/description.cpp batch/ledger.cpp
          batch/run.cpp batch/slurm.cpp
          report/report.cpp
          run/archivist.cpp run/crew.cpp run/load.cpp run/recorder.cpp run/run_slot.cpp run/sitting.cpp
  EMBED batch/slurm.sbatch.in
  PUBLIC coppice_job coppice_schedule
  PRIVATE coppice_allocate coppice_cutstock coppice_expand coppice_group coppice_location coppice_mip coppice_pareto
          coppice_primes coppice_ratio coppice_reliability coppice_scheduling coppice_sensitivity coppice_sweep
          coppice_tsp coppice_vertices fmt::fmt)
target_include_directories(coppice_jobs SYSTEM PRIVATE ${TOML_INCLUDE_DIR})
target_compile_definitions(coppice_jobs PUBLIC COPPICE_VERSION="${PROJECT_VERSION}")
