coppice_library(cli SOURCES command_line.cpp commands.cpp console.cpp PUBLIC coppice_jobs PRIVATE CLI11::CLI11 fmt::fmt)

add_executable(coppice main.cpp)
target_link_libraries(coppice PRIVATE coppice_cli)
set_target_properties(coppice PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
