blindfit_tests(replay blindfit_test_nets)
add_subdirectory(paper)
