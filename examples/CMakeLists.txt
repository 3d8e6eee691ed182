# A project of its own, built against an installed Coppice.
cmake_minimum_required(VERSION 3.22)
project(CoppiceExamples LANGUAGES CXX)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()
if(NOT TARGET Coppice::Coppice)
  find_package(Coppice REQUIRED)
endif()

foreach(example IN ITEMS golomb workshop)
  add_executable(${example} ${example}.cpp)
  target_link_libraries(${example} PRIVATE Coppice::Coppice)
endforeach()
