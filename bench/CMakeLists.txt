add_executable(floor floor.cpp)
target_link_libraries(floor PRIVATE blindfit_both_parties blindfit_check blindfit_replay nlohmann_json::nlohmann_json)
set_target_properties(floor PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
