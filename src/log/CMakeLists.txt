find_package(EXPAT REQUIRED)
blindfit_library(log PUBLIC blindfit_input PRIVATE EXPAT::EXPAT)
