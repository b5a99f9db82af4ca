# The log owner's side. It links no transport, no compiler and no net.
blindfit_library(check PUBLIC blindfit_description blindfit_json blindfit_log blindfit_log_owner_engines blindfit_options
                 PRIVATE blindfit_rpc_common)
