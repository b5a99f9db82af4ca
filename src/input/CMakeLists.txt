find_package(ZLIB REQUIRED)
blindfit_library(input PUBLIC blindfit_core PRIVATE ZLIB::ZLIB)
