add_library(blindfit_fuzz_nets STATIC ${PROJECT_SOURCE_DIR}/tests/nets/nets.cpp ${PROJECT_SOURCE_DIR}/tests/nets/random_nets.cpp)
target_include_directories(blindfit_fuzz_nets PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(blindfit_fuzz_nets PUBLIC blindfit_check blindfit_serving blindfit_both_parties)
set_target_properties(blindfit_fuzz_nets PROPERTIES EXCLUDE_FROM_ALL ON EXPORT_COMPILE_COMMANDS OFF)  # Linted as a test.
blindfit_fuzzers(blindfit_fuzz_nets)
