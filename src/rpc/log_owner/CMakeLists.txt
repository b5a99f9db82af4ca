# The log owner's side of the protocol. It knows no transport, and never waits.
blindfit_library(rpc_log_owner PUBLIC blindfit_rpc_common blindfit_log_owner_engines)
