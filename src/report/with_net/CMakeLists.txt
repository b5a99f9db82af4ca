# The forms of a result that replay it on a net, or draw that net.
blindfit_library(report_with_net PUBLIC blindfit_report blindfit_replay)

include(page/page_files.cmake)
target_include_directories(blindfit_report_with_net PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
