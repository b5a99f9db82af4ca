#pragma once

#include <functional>

#include "cli/shell/command.hpp"
#include "rpc/server/ledger/ledger.hpp"
#include "rpc/server/setup/config.hpp"

namespace blindfit::cli {

[[nodiscard]] OptionGroup credential_options();

/// Makes or reads the credential that those options ask for, writes the client's files, and has `enrol` enter it in the
/// ledger. A failure leaves no file. Gives the sentences that say what was written.
[[nodiscard]] std::string issue_credential(const rpc::Account& client, const rpc::Config& config,
                                           const Arguments& arguments,
                                           const std::function<void(const rpc::Credential&)>& enrol);

}  // namespace blindfit::cli
