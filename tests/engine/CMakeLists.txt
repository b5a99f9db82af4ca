blindfit_add_parts(.)
