blindfit_tests(input blindfit_input)
