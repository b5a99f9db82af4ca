find_package(SQLite3 3.37 REQUIRED)
find_package(Boost 1.74 CONFIG REQUIRED)
find_package(spdlog REQUIRED)
# Found without its CMake file, which demands libcurl for a part that we do not use.
find_library(PROMETHEUS_CORE prometheus-cpp-core REQUIRED)
find_library(PROMETHEUS_PULL prometheus-cpp-pull REQUIRED)

add_subdirectory(transports/websocket)

# The model owner's target: nothing that it links can decrypt.
blindfit_library(rpc_server
    PUBLIC blindfit_rpc_common blindfit_serving
    PRIVATE blindfit_json blindfit_options blindfit_websocket Boost::headers OpenSSL::Crypto PkgConfig::GRPC
            SQLite::SQLite3 spdlog::spdlog ${PROMETHEUS_PULL} ${PROMETHEUS_CORE})
