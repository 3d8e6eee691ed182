# The library that users link. It is shared, so that they need none of our dependencies' headers.
add_library(Coppice SHARED answer.cpp input.cpp own_search.cpp session.cpp)
add_library(Coppice::Coppice ALIAS Coppice)
coppice_unite(Coppice)
target_link_libraries(Coppice PRIVATE coppice_jobs)
target_link_options(Coppice PRIVATE LINKER:-Bsymbolic-functions)
if(NOT COPPICE_SANITIZE)  # a sanitizer's runtime is in the program
  target_link_options(Coppice PRIVATE LINKER:--no-undefined)
endif()
target_compile_features(Coppice PUBLIC cxx_std_20)
target_include_directories(Coppice PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}> $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
set_target_properties(Coppice PROPERTIES
  OUTPUT_NAME coppice VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})

# A search is a template, so its few engine headers are installed too. They go under coppice/detail, and the
# includes follow them there.
function(stage_header source target)
  file(READ ${source} text)
  string(REGEX REPLACE "#include \"engine/[a-z]+/" "#include \"coppice/detail/" text "${text}")
  coppice_write_if_changed(${PROJECT_BINARY_DIR}/include/coppice/${target} "${text}")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${source})
endfunction()

foreach(name IN ITEMS input search session)
  stage_header(${CMAKE_CURRENT_SOURCE_DIR}/coppice/${name}.hpp ${name}.hpp)
endforeach()
foreach(path IN ITEMS base/codec base/memory_fence base/numbers
                      search/plan search/search search/slice search/task search/tree)
  cmake_path(GET path FILENAME name)
  stage_header(${PROJECT_SOURCE_DIR}/engine/${path}.hpp detail/${name}.hpp)
endforeach()
