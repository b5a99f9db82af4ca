blindfit_library(json PUBLIC blindfit_core nlohmann_json::nlohmann_json)
