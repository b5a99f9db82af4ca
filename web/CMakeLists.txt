# The log owner's side of the library as one WebAssembly module, and the page around it. ./run web runs this, with the
# programs of toolchain.txt in TOOLCHAIN.
cmake_minimum_required(VERSION 3.22)
file(STRINGS ../CMakeLists.txt declaration REGEX "^project")
string(REGEX MATCH "[0-9.]+" version "${declaration}")
project(blindfit_page VERSION ${version} LANGUAGES C CXX)
if(POLICY CMP0135)
    cmake_policy(SET CMP0135 NEW)
endif()

cmake_path(GET PROJECT_SOURCE_DIR PARENT_PATH root)
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
# No path of the building machine may reach the bytes.
set(target_flags -msimd128 -fwasm-exceptions -ffile-prefix-map=${root}=. -ffile-prefix-map=${TOOLCHAIN}=toolchain)
add_compile_options(${target_flags} -O2)
include(sources.cmake)

# The toolchain's other headers are for Linux, so only these folders are shown.
file(MAKE_DIRECTORY ${configured}/include)
foreach(library IN ITEMS fast_float fmt hwy nlohmann)
    file(CREATE_LINK ${TOOLCHAIN}/include/${library} ${configured}/include/${library} SYMBOLIC)
endforeach()

set(proto ${root}/proto/blindfit/v1/replay.proto)
set(messages ${configured}/include/blindfit/v1/replay.pb)
add_custom_command(
    OUTPUT ${messages}.cc ${messages}.h
    COMMAND ${TOOLCHAIN}/bin/protoc --proto_path=${root}/proto --cpp_out=${configured}/include ${proto}
    DEPENDS ${proto}
    VERBATIM)

set(crate blindfit_bfv_bridge)
set(rust_target wasm32-unknown-emscripten)
set(rust_out ${PROJECT_BINARY_DIR}/cargo/${rust_target})
file(GLOB_RECURSE rust_inputs CONFIGURE_DEPENDS ${root}/crypto/bfv/*.rs ${root}/crypto/bfv/*.lock)
add_custom_command(
    OUTPUT ${rust_out}/release/lib${crate}.a ${configured}/include/bfv_bridge.h
    COMMAND ${PROJECT_SOURCE_DIR}/build_bridge.sh ${PROJECT_BINARY_DIR}/cargo ${target_flags}
    COMMAND ${CMAKE_COMMAND} -E copy ${PROJECT_BINARY_DIR}/cargo/cxxbridge/${crate}/src/lib.rs.h ${configured}/include/bfv_bridge.h
    COMMAND ${CMAKE_COMMAND} -E touch ${rust_out}/release/lib${crate}.a
    DEPENDS ${rust_inputs} ${root}/crypto/wiping_allocator.rs build_bridge.sh
    WORKING_DIRECTORY ${root}/crypto/bfv
    VERBATIM)

include(${root}/src/report/with_net/page/page_files.cmake)

# Each folder is compiled as one file, as in the native build. What is left out needs OpenSSL, the system or a net.
set(left_out "core/(secrets|sha256)|common/(certificates|grpc_log)|with_net/places|program/logic")
foreach(folder IN ITEMS core input json log program description options ring engine engine/bfv/common
                        engine/bfv/log_owner engine/tfhe/common engine/tfhe/log_owner engine/log_owner check
                        deviations saved_result report report/with_net rpc/common rpc/log_owner tab)
    file(GLOB found CONFIGURE_DEPENDS ${root}/src/${folder}/*.cpp)
    if(folder MATCHES "^(log|check)$")
        file(GLOB_RECURSE found CONFIGURE_DEPENDS ${root}/src/${folder}/*.cpp)
    endif()
    list(FILTER found EXCLUDE REGEX "/src/.*(${left_out})")
    string(REPLACE "/" "_" group ${folder})
    set_source_files_properties(${found} PROPERTIES UNITY_GROUP ${group})
    list(APPEND sources ${found})
endforeach()
set_source_files_properties(${root}/src/ring/ring.cpp PROPERTIES
    SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS "-O3;-ffp-contract=off")

add_executable(engine ${sources} ${root}/src/model/petri_net.cpp stand_ins.cpp ${messages}.cc ${messages}.h
                      ${configured}/include/bfv_bridge.h)
set_target_properties(engine PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
target_include_directories(engine PRIVATE ${root}/include ${root}/src ${PROJECT_BINARY_DIR})
target_include_directories(engine SYSTEM PRIVATE ${configured}/include)
target_compile_definitions(engine PRIVATE FMT_HEADER_ONLY HWY_COMPILE_ONLY_STATIC BLINDFIT_VERSION="${PROJECT_VERSION}")
# A size that 32 bits cannot hold must not be cut short in silence.
target_compile_options(engine PRIVATE -Werror=constant-conversion -Werror=shift-count-overflow -Werror=shift-overflow)
target_link_libraries(engine PRIVATE expat md protobuf utf8proc zip zlib ${rust_out}/release/lib${crate}.a)
# Above -O1, the link needs a newer binaryen than the toolchain has.
target_link_options(engine PRIVATE -O1 -msimd128 -fwasm-exceptions --no-entry -Wl,--strip-all -sASSERTIONS=0
    -sSTACK_SIZE=4MB -sALLOW_MEMORY_GROWTH -sMAXIMUM_MEMORY=4GB -sDYNAMIC_EXECUTION=0 -sENVIRONMENT=worker -sMODULARIZE
    -sEXPORT_NAME=loadEngine -sEXPORTED_RUNTIME_METHODS=HEAPU8
    -sEXPORTED_FUNCTIONS=_tab_input,_tab_call,_tab_output,_tab_output_size)
