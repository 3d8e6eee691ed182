# What a job is, without any job.
coppice_library(job SOURCES job.cpp options.cpp PUBLIC coppice_io)

add_subdirectory(mip)
add_subdirectory(reliability)
add_subdirectory(sensitivity)
add_subdirectory(sweep)

# The list of jobs, and what runs one.
coppice_library(jobs
  SOURCES job_list.cpp run/recorder.cpp run/run_slot.cpp run/sitting.cpp
  PUBLIC coppice_job coppice_schedule
  PRIVATE coppice_mip coppice_reliability coppice_sensitivity coppice_sweep)
target_compile_definitions(coppice_jobs PUBLIC COPPICE_VERSION="${PROJECT_VERSION}")
