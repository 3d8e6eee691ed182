cmake_minimum_required(VERSION 3.22)
project(Coppice VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "A parallel batch engine for exact discrete computation")

option(COPPICE_WERROR "Treat compiler warnings as errors" OFF)
set(COPPICE_SANITIZE "" CACHE STRING "Sanitizers, as in address,undefined or thread")
option(COPPICE_FUZZ "Build the fuzzer, which needs Clang" OFF)
option(COPPICE_UNITY "Compile the files of a folder as one unit" ON)
option(BUILD_TESTING "Build the tests" ON)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
# The same objects go into the programs and into the shared library.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)
include(GNUInstallDirs)
include(cmake/libraries.cmake)

find_package(PkgConfig REQUIRED)
find_package(TBB REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(MPI REQUIRED COMPONENTS C)
find_package(HDF5 REQUIRED COMPONENTS C)
find_package(ZLIB REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(CLI11 REQUIRED)
find_package(pugixml REQUIRED)
find_path(TOML_INCLUDE_DIR toml++/toml.h REQUIRED)
find_path(XXHASH_INCLUDE_DIR xxhash.h REQUIRED)
find_path(FLINT_INCLUDE_DIR flint/fmpz_mat.h REQUIRED)
find_library(FLINT_LIBRARY flint REQUIRED)
file(REAL_PATH ${FLINT_LIBRARY} flint_file)
string(REGEX REPLACE "(\\.so\\.([0-9]+)).*" "\\1" flint_of_version ${flint_file})
pkg_check_modules(Nettle REQUIRED IMPORTED_TARGET nettle)
pkg_check_modules(Utf8proc REQUIRED IMPORTED_TARGET libutf8proc)
pkg_check_modules(GMP REQUIRED IMPORTED_TARGET gmpxx)
pkg_check_modules(Cbc REQUIRED IMPORTED_TARGET cbc)

# Debian's shared HDF5 loads curl and some thirty libraries with it, which doubles the time to start. So programs
# take the archive if there is one; the shared library cannot.
set(hdf5_for_programs ${HDF5_C_LIBRARIES})
if(HDF5_C_LIBRARY_hdf5)
  cmake_path(REPLACE_EXTENSION HDF5_C_LIBRARY_hdf5 .a OUTPUT_VARIABLE hdf5_archive)
  if(EXISTS ${hdf5_archive})
    list(TRANSFORM hdf5_for_programs REPLACE "^${HDF5_C_LIBRARY_hdf5}$" ${hdf5_archive})
  endif()
endif()
add_library(coppice_hdf5 INTERFACE)
target_include_directories(coppice_hdf5 SYSTEM INTERFACE ${HDF5_C_INCLUDE_DIRS})
target_link_libraries(coppice_hdf5 INTERFACE
  "$<IF:$<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>,${hdf5_for_programs},${HDF5_C_LIBRARIES}>")

add_library(coppice_settings INTERFACE)
target_include_directories(coppice_settings INTERFACE ${PROJECT_SOURCE_DIR})
# Rows and columns are numbered by int, as in COIN, so indexing a vector converts the sign. GCC's
# -Wconversion leaves that alone in C++; Clang has to be told.
target_compile_options(coppice_settings INTERFACE
  -Wall -Wextra -Wconversion -Wshadow -fno-semantic-interposition $<$<CXX_COMPILER_ID:Clang>:-Wno-sign-conversion>
  $<$<BOOL:${COPPICE_WERROR}>:-Werror>)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION MATCHES "^12")
  # GCC 12 sees an overlap in every "text" + std::string (its bug 105329).
  target_compile_options(coppice_settings INTERFACE -Wno-restrict)
  # With the instruction bt, it compares a bit with false where the source compares it with a variable.
  if(CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64")
    target_compile_options(coppice_settings INTERFACE -mtune-ctrl=^use_bt)
  endif()
endif()

if(COPPICE_SANITIZE)
  add_compile_options(-fsanitize=${COPPICE_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${COPPICE_SANITIZE})
endif()
if(COPPICE_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link
                      -fsanitize-coverage-allowlist=${PROJECT_SOURCE_DIR}/tests/fuzz/parsers.txt)
endif()

add_subdirectory(engine)
add_subdirectory(io)
add_subdirectory(jobs)
add_subdirectory(cli)
add_subdirectory(api)
include(cmake/install.cmake)

if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
