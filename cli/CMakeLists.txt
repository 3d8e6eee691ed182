coppice_library(cli
  SOURCES command_line.cpp command_table.cpp commands.cpp console.cpp output.cpp submit.cpp
  PUBLIC coppice_jobs
  PRIVATE CLI11::CLI11 fmt::fmt)

add_executable(coppice allocator.cpp main.cpp)
target_link_libraries(coppice PRIVATE coppice_cli)
add_executable(coppice-cbc allocator.cpp cbc/arguments.cpp cbc/main.cpp cbc/texts.cpp)
target_link_libraries(coppice-cbc PRIVATE coppice_cli coppice_mip fmt::fmt)
set_target_properties(coppice coppice-cbc PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
# Otherwise CMake pads the path with an empty entry, and the loader looks for libraries in the current folder.
set_target_properties(coppice coppice-cbc PROPERTIES BUILD_WITH_INSTALL_RPATH ON)
add_custom_target(programs DEPENDS coppice coppice-cbc)

add_executable(coppice-describe describe.cpp)
target_link_libraries(coppice-describe PRIVATE coppice_cli)
add_custom_command(OUTPUT coppice.1 coppice.bash COMMAND coppice-describe coppice.1 coppice.bash
                   DEPENDS coppice-describe)
add_custom_target(man_page ALL DEPENDS coppice.1 coppice.bash)
