find_package(pugixml REQUIRED)
blindfit_library(model PUBLIC blindfit_input PRIVATE pugixml::pugixml nlohmann_json::nlohmann_json)
