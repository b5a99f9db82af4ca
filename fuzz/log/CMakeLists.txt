find_package(ZLIB REQUIRED)
include_directories(${PROJECT_SOURCE_DIR}/tests)
blindfit_fuzzers(blindfit_log ZLIB::ZLIB)
