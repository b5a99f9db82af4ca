find_package(ZLIB REQUIRED)
blindfit_tests(log blindfit_log ZLIB::ZLIB)
