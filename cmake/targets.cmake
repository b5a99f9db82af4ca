# A folder with a CMakeLists.txt is one target, made of the .cpp files in it and in its plain subfolders.

# Makes the headers that tools write, so that the code can be linted without being built.
add_custom_target(generated_headers)

# Adds every subfolder of `parent` that has a CMakeLists.txt.
function(blindfit_add_parts parent)
    cmake_path(ABSOLUTE_PATH parent NORMALIZE)
    file(GLOB lists CONFIGURE_DEPENDS ${parent}/*/CMakeLists.txt)
    foreach(list IN LISTS lists)
        cmake_path(GET list PARENT_PATH folder)
        add_subdirectory(${folder})
    endforeach()
endfunction()

function(blindfit_find_sources variable)
    file(GLOB found CONFIGURE_DEPENDS *.cpp */*.cpp)
    file(GLOB other_targets */CMakeLists.txt)
    foreach(list IN LISTS other_targets)
        cmake_path(GET list PARENT_PATH folder)
        file(GLOB theirs ${folder}/*.cpp)
        list(REMOVE_ITEM found ${theirs})
    endforeach()
    set(${variable} ${found} PARENT_SCOPE)
endfunction()

# The static library blindfit_<name>. Further arguments go to target_link_libraries.
function(blindfit_library name)
    blindfit_find_sources(sources)
    add_library(blindfit_${name} STATIC ${sources})
    target_include_directories(blindfit_${name} PUBLIC ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/src)
    target_link_libraries(blindfit_${name} ${ARGN})
endfunction()

# The GoogleTest program <name>_test. Further arguments are the libraries that it links.
function(blindfit_tests name)
    blindfit_find_sources(sources)
    add_executable(${name}_test ${sources})
    if(NOT BLINDFIT_SANITIZE)
        target_compile_options(${name}_test PRIVATE -O0)  # Halves the time to compile GoogleTest's macros.
    endif()
    target_link_libraries(${name}_test PRIVATE blindfit_test_support GTest::gmock GTest::gtest_main ${ARGN})
    add_test(NAME ${name} COMMAND ${name}_test --gtest_brief=1)
endfunction()

# One libFuzzer program, fuzz_<file>, for each .cpp file. The arguments are the libraries that they link.
# Other builds only list them, for clang-tidy.
function(blindfit_fuzzers)
    file(GLOB sources CONFIGURE_DEPENDS *.cpp)
    foreach(source IN LISTS sources)
        cmake_path(GET source STEM name)
        add_executable(fuzz_${name} ${source})
        if(NOT BLINDFIT_FUZZ)
            set_target_properties(fuzz_${name} PROPERTIES EXCLUDE_FROM_ALL ON)
        endif()
        target_link_libraries(fuzz_${name} PRIVATE ${ARGN})
        target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
        set_target_properties(fuzz_${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/fuzzers)
    endforeach()
endfunction()
