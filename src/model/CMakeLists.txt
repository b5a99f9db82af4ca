find_package(pugixml REQUIRED)
blindfit_library(model PUBLIC blindfit_input PRIVATE pugixml::pugixml blindfit_json)
