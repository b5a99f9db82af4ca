# All that the browser's page does, but show and carry. web/ compiles it to WebAssembly; here it is tested.
blindfit_library(tab PUBLIC blindfit_report_with_net blindfit_rpc_log_owner)
