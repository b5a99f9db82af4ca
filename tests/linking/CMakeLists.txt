# Each program links one party alone, and all that the party's front doors can reach.
add_executable(only_log_owner only_log_owner.cpp)
target_link_libraries(only_log_owner PRIVATE blindfit_check blindfit_report)
add_executable(only_model_owner only_model_owner.cpp)
target_link_libraries(only_model_owner PRIVATE blindfit_rpc_server blindfit_offline_model_owner)

# Every target that a target links, at any depth.
function(blindfit_linked_by target variable)
    set(found ${target})
    set(next 0)
    set(count 1)
    while(next LESS count)
        list(GET found ${next} one)
        get_target_property(own ${one} LINK_LIBRARIES)
        list(FILTER own INCLUDE REGEX "^blindfit_|GRPC|cadical")
        foreach(other IN LISTS own)
            if(TARGET ${other} AND NOT other IN_LIST found)
                list(APPEND found ${other})
            endif()
        endforeach()
        list(LENGTH found count)
        math(EXPR next "${next} + 1")
    endwhile()
    set(${variable} ${found} PARENT_SCOPE)
endfunction()
blindfit_linked_by(only_log_owner log_owner_targets)
blindfit_linked_by(only_model_owner model_owner_targets)

add_test(NAME linking COMMAND ${CMAKE_COMMAND} -DNM=${CMAKE_NM} -DTFHE=${BLINDFIT_TFHE}
    -DLOG_OWNER=$<TARGET_FILE:only_log_owner> "-DLOG_OWNER_TARGETS=${log_owner_targets}"
    -DMODEL_OWNER=$<TARGET_FILE:only_model_owner> "-DMODEL_OWNER_TARGETS=${model_owner_targets}"
    -DBOTH=$<TARGET_FILE:blindfit> -DSOURCES=${PROJECT_SOURCE_DIR}/src
    -P ${CMAKE_CURRENT_SOURCE_DIR}/check_symbols.cmake)
