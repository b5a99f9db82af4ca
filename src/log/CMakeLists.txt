blindfit_library(log PUBLIC blindfit_input PRIVATE ${UTF8PROC_LIBRARY})
