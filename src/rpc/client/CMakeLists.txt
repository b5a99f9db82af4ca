blindfit_library(rpc_client PUBLIC blindfit_rpc_log_owner PRIVATE PkgConfig::GRPC OpenSSL::Crypto)
