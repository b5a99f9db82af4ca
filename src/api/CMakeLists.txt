blindfit_library(api PRIVATE blindfit_inspection blindfit_job blindfit_rpc_server)

# libblindfit.so exports what include/blindfit declares, and nothing else.
add_library(blindfit_shared SHARED $<TARGET_OBJECTS:blindfit_api>)
add_library(blindfit::blindfit ALIAS blindfit_shared)
target_link_libraries(blindfit_shared PRIVATE blindfit_api)
target_link_options(blindfit_shared PRIVATE LINKER:--exclude-libs,ALL)
target_include_directories(blindfit_shared INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_compile_features(blindfit_shared INTERFACE cxx_std_20)
set_target_properties(blindfit_shared PROPERTIES
    OUTPUT_NAME blindfit
    EXPORT_NAME blindfit
    VERSION ${PROJECT_VERSION}
    SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
