# Apart, since Beast is slow to compile.
blindfit_library(websocket PUBLIC blindfit_rpc_common PRIVATE blindfit_json Boost::headers OpenSSL::SSL)
