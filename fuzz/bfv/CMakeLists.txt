add_library(blindfit_bfv_samples STATIC ${PROJECT_SOURCE_DIR}/tests/engine/bfv/samples.cpp)
target_include_directories(blindfit_bfv_samples PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(blindfit_bfv_samples PUBLIC blindfit_both_parties)
blindfit_fuzzers(blindfit_bfv_samples)
