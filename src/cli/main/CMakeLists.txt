add_executable(blindfit main.cpp)
target_link_libraries(blindfit PRIVATE blindfit_cli)
set_target_properties(blindfit PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
