find_package(CLI11 REQUIRED)
blindfit_library(cli
    PUBLIC blindfit_job
    PRIVATE blindfit_inspection blindfit_rpc_server blindfit_offline_log_owner blindfit_offline_model_owner CLI11::CLI11)
add_subdirectory(main)
