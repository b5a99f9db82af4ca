# The C++ caller of test_parity.py. It sees only the public headers.
add_executable(parity_caller parity_caller.cpp)
target_link_libraries(parity_caller PRIVATE blindfit::blindfit nlohmann_json::nlohmann_json)
