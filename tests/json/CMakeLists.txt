blindfit_tests(json blindfit_json)
