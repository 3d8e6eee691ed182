cmake_minimum_required(VERSION 3.22)
project(Coppice VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "A parallel batch engine for exact discrete computation")

option(COPPICE_WERROR "Treat compiler warnings as errors" OFF)
option(BUILD_TESTING "Build the tests" ON)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

find_package(PkgConfig REQUIRED)
find_package(TBB REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(MPI REQUIRED COMPONENTS C)
# Debian's shared HDF5 loads curl and some thirty libraries with it, which doubles the time to start.
option(HDF5_USE_STATIC_LIBRARIES "Link HDF5's archive if there is one" ON)
find_package(HDF5 REQUIRED COMPONENTS C)
find_package(ZLIB REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(CLI11 REQUIRED)
find_package(pugixml REQUIRED)
pkg_check_modules(GMP REQUIRED IMPORTED_TARGET gmpxx)
pkg_check_modules(Cbc REQUIRED IMPORTED_TARGET cbc)

add_library(coppice_settings INTERFACE)
target_include_directories(coppice_settings INTERFACE ${PROJECT_SOURCE_DIR})
# Rows and columns are numbered by int, as in COIN, so indexing a vector converts the sign. GCC's
# -Wconversion leaves that alone in C++; Clang has to be told.
target_compile_options(coppice_settings INTERFACE
  -Wall -Wextra -Wconversion -Wshadow $<$<CXX_COMPILER_ID:Clang>:-Wno-sign-conversion>
  $<$<BOOL:${COPPICE_WERROR}>:-Werror>)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION MATCHES "^12")
  # GCC 12 sees an overlap in every "text" + std::string (its bug 105329).
  target_compile_options(coppice_settings INTERFACE -Wno-restrict)
endif()

# One static library per folder. It can call only the libraries that it names.
function(coppice_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;PUBLIC;PRIVATE")
  add_library(coppice_${name} STATIC ${arg_SOURCES})
  target_link_libraries(coppice_${name} PUBLIC coppice_settings ${arg_PUBLIC} PRIVATE ${arg_PRIVATE})
endfunction()

add_subdirectory(engine)
add_subdirectory(io)
add_subdirectory(jobs)
add_subdirectory(cli)

if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
