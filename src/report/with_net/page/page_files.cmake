# The page's files become string constants, in page_files.hpp of the current build folder.
function(read_page_file variable path)
    file(READ ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/${path} text)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/${path})
    set(${variable} "${text}" PARENT_SCOPE)
endfunction()
read_page_file(page_html report.html)
read_page_file(colours colours.css)
read_page_file(page_css report.css)
string(PREPEND page_css "${colours}")

# The modules become one script, so each comes after those that it imports, and their top-level names must differ.
set(page_js "\"use strict\";\n")
foreach(module IN ITEMS wording periods data dom choice trace search selection shares filter_bar figures overview timeline
                        breakdowns download orders columns printed_ids listing net evidence main)
    read_page_file(text script/${module}.js)
    string(REGEX REPLACE "\nimport [^;]*;" "" text "${text}")
    string(REPLACE "\nexport " "\n" text "${text}")
    string(APPEND page_js "${text}")
endforeach()
configure_file(${CMAKE_CURRENT_LIST_DIR}/page_files.hpp.in page_files.hpp @ONLY)
