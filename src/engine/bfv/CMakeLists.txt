blindfit_rust_bridge(bfv)
target_link_libraries(blindfit_bfv_bridge INTERFACE blindfit_ring)  # The library calls our transform.
blindfit_add_parts(.)
