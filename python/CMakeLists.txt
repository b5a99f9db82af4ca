find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(
    COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
    OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
find_package(nanobind CONFIG REQUIRED)

nanobind_add_module(_core NB_SUPPRESS_WARNINGS binding/module.cpp binding/settings.cpp binding/unsaved.cpp)
target_link_libraries(_core PRIVATE blindfit_cli blindfit_rpc_server)
target_link_options(_core PRIVATE LINKER:--exclude-libs,ALL)
set_target_properties(nanobind-static PROPERTIES UNITY_BUILD OFF EXPORT_COMPILE_COMMANDS OFF)  # Not ours to lint.
target_compile_options(nanobind-static PRIVATE -w)

if(SKBUILD)
    install(TARGETS _core LIBRARY DESTINATION blindfit)
else()
    # With build/python on PYTHONPATH, the package can be imported from the build folder.
    set(package ${CMAKE_CURRENT_BINARY_DIR}/blindfit)
    set_target_properties(_core PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package})
    file(MAKE_DIRECTORY ${package})
    file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/blindfit blindfit/*.py)
    foreach(module IN LISTS modules)
        file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/blindfit/${module} ${package}/${module} SYMBOLIC)
    endforeach()
endif()
