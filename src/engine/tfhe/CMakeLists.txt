if(BLINDFIT_TFHE)
    blindfit_rust_bridge(tfhe)
    # Both bridges bring the C symbols of Rust's runtime, cxx and pulp. The copies are alike as long as the two lock files
    # agree on cxx: one compiler builds both, and pulp has its version in the names.
    set_property(TARGET blindfit_tfhe_bridge APPEND PROPERTY INTERFACE_LINK_OPTIONS LINKER:--allow-multiple-definition)
endif()

# Only one small file of each target knows whether TFHE-rs is there. All else is built and tested either way.
function(blindfit_link_tfhe target source)
    if(BLINDFIT_TFHE)
        set_source_files_properties(${source} PROPERTIES
            COMPILE_DEFINITIONS BLINDFIT_TFHE
            INCLUDE_DIRECTORIES ${PROJECT_BINARY_DIR}/bridges/tfhe)
        add_dependencies(${target} blindfit_tfhe_bridge_cargo)
        target_link_libraries(${target} INTERFACE $<LINK_ONLY:blindfit_tfhe_bridge>)
    endif()
endfunction()

blindfit_add_parts(.)
