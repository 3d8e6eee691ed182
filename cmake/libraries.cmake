# Most of a file's compile time goes into the standard headers, so the files of a folder compile as one unit. Their
# private names must differ.
function(coppice_unite target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${COPPICE_UNITY} UNITY_BUILD_MODE GROUP)
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH folder)
    string(MAKE_C_IDENTIFIER "${target}/${folder}" group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()

# One static library per folder. It can call only the libraries that it names.
function(coppice_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;EMBED;PUBLIC;PRIVATE")
  add_library(coppice_${name} STATIC ${arg_SOURCES})
  target_link_libraries(coppice_${name} PUBLIC coppice_settings ${arg_PUBLIC} PRIVATE ${arg_PRIVATE})
  coppice_unite(coppice_${name})
  foreach(file IN LISTS arg_EMBED)
    coppice_embed(coppice_${name} ${file})
  endforeach()
endfunction()

function(coppice_write_if_changed path text)
  file(WRITE ${PROJECT_BINARY_DIR}/CMakeFiles/staged.txt "${text}")
  cmake_path(GET path PARENT_PATH folder)
  file(MAKE_DIRECTORY ${folder})
  file(COPY_FILE ${PROJECT_BINARY_DIR}/CMakeFiles/staged.txt ${path} ONLY_IF_DIFFERENT)
endfunction()

# Gives the target a header "page.js.hpp" that has the text of page.js as embedded::page_js.
function(coppice_embed target file)
  cmake_path(GET file FILENAME name)
  string(MAKE_C_IDENTIFIER ${name} constant)
  file(READ ${file} text)
  coppice_write_if_changed(${CMAKE_CURRENT_BINARY_DIR}/embedded/${name}.hpp "#pragma once
#include <string_view>
namespace coppice::embedded {
inline constexpr std::string_view ${constant} = R\"embedded(${text})embedded\";
}
")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
  target_include_directories(${target} SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/embedded)
endfunction()
