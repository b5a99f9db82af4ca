# The forms of a result that replay it on a net, or draw that net.
blindfit_library(report_with_net PUBLIC blindfit_report blindfit_replay PRIVATE OpenSSL::Crypto)

# The page's files become string constants.
foreach(kind IN ITEMS html css js)
    file(READ page/report.${kind} page_${kind})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS page/report.${kind})
endforeach()
configure_file(page/page_files.hpp.in page_files.hpp @ONLY)
target_include_directories(blindfit_report_with_net PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
