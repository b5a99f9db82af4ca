# The forms of a result that replay it on a net, or draw that net.
blindfit_library(report_with_net PUBLIC blindfit_report blindfit_replay PRIVATE OpenSSL::Crypto)

# The page's files become string constants.
function(read_page_file variable path)
    file(READ page/${path} text)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS page/${path})
    set(${variable} "${text}" PARENT_SCOPE)
endfunction()
read_page_file(page_html report.html)
read_page_file(page_css report.css)

# The modules become one script, so each comes after those that it imports, and their top-level names must differ.
set(page_js "\"use strict\";\n")
foreach(module IN ITEMS data wording dom selection overview breakdowns trace download listing net evidence main)
    read_page_file(text script/${module}.js)
    string(REGEX REPLACE "\nimport [^;]*;" "" text "${text}")
    string(REPLACE "\nexport " "\n" text "${text}")
    string(APPEND page_js "${text}")
endforeach()
configure_file(page/page_files.hpp.in page_files.hpp @ONLY)
target_include_directories(blindfit_report_with_net PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
