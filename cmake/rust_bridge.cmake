find_program(CARGO cargo HINTS $ENV{HOME}/.cargo/bin REQUIRED)
set(BLINDFIT_CARGO_DIR ${PROJECT_BINARY_DIR}/cargo CACHE PATH "Where cargo builds; build folders may share it")

# Builds crypto/<name>, the crate blindfit_<name>_bridge, as the target of that name.
# C++ includes its generated header as "<name>_bridge.h".
function(blindfit_rust_bridge name)
    set(crate blindfit_${name}_bridge)
    set(source ${PROJECT_SOURCE_DIR}/crypto/${name})
    set(cargo_dir ${BLINDFIT_CARGO_DIR}/${name})
    set(out ${PROJECT_BINARY_DIR}/bridges/${name})
    file(GLOB_RECURSE inputs CONFIGURE_DEPENDS ${source}/*.rs ${source}/*.toml ${source}/*.lock)
    list(FILTER inputs EXCLUDE REGEX "/crypto/${name}/target/")
    file(MAKE_DIRECTORY ${out})
    add_custom_command(
        OUTPUT ${out}/built
        BYPRODUCTS ${out}/lib${crate}.a ${out}/${name}_bridge.h
        COMMAND ${CARGO} build --quiet --release --locked --target-dir ${cargo_dir}
        COMMAND ${CMAKE_COMMAND} -E copy_if_different ${cargo_dir}/release/lib${crate}.a ${out}
        COMMAND ${CMAKE_COMMAND} -E copy_if_different ${cargo_dir}/cxxbridge/${crate}/src/lib.rs.h
                ${out}/${name}_bridge.h
        COMMAND ${CMAKE_COMMAND} -E touch ${out}/built
        DEPENDS ${inputs} ${PROJECT_SOURCE_DIR}/crypto/wiping_allocator.rs
        WORKING_DIRECTORY ${source}
        COMMENT "Building the Rust bridge crypto/${name}"
        VERBATIM)
    add_custom_target(${crate}_cargo DEPENDS ${out}/built)
    add_library(${crate} STATIC IMPORTED GLOBAL)
    set_target_properties(${crate} PROPERTIES
        IMPORTED_LOCATION ${out}/lib${crate}.a
        INTERFACE_INCLUDE_DIRECTORIES ${out}
        INTERFACE_LINK_LIBRARIES "Threads::Threads;${CMAKE_DL_LIBS};m")
    add_dependencies(${crate} ${crate}_cargo)
    add_dependencies(generated_headers ${crate}_cargo)
endfunction()
