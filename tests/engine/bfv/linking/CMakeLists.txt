# Each program links one party alone.
foreach(party log_owner model_owner)
    add_executable(bfv_only_${party} only_${party}.cpp)
    target_link_libraries(bfv_only_${party} PRIVATE blindfit_bfv_${party})
endforeach()
add_test(NAME bfv_linking COMMAND ${CMAKE_COMMAND} -DNM=${CMAKE_NM}
    -DLOG_OWNER=$<TARGET_FILE:bfv_only_log_owner> -DMODEL_OWNER=$<TARGET_FILE:bfv_only_model_owner>
    -P ${CMAKE_CURRENT_SOURCE_DIR}/check_symbols.cmake)
