blindfit_tests(job blindfit_job)
