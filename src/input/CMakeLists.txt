find_package(ZLIB REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(LIBZIP REQUIRED IMPORTED_TARGET GLOBAL libzip)
blindfit_library(input PUBLIC blindfit_core PRIVATE ZLIB::ZLIB PkgConfig::LIBZIP)
