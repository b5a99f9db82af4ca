// The input as a server's configuration, as an invitation, and as the body of a checkpoint with a sound checksum.
#include <cstdlib>

#include "core/bytes.hpp"
#include "core/sha256.hpp"
#include "job/checkpoints.hpp"
#include "rpc/common/address.hpp"
#include "rpc/common/invitation.hpp"
#include "rpc/server/setup/config.hpp"

namespace blindfit::rpc {
namespace {

void require(bool holds) {
    if (!holds) {
        std::abort();
    }
}

void read_as_checkpoint(const std::string& body) {
    if (const auto result = decode_checkpoint("name", "blindfit-checkpoint 1 name " + sha256(body) + "\n" + body)) {
        require(decode_checkpoint("name", encode_checkpoint("name", *result)).value().lanes == result->lanes);
    }
}

void read_as_config(const std::string& text) {
    try {
        const Config config = parse_config(text, "server.json");
        require(config.options.ledger && config.options.limits.open_batches > 0 &&
                config.options.limits.steps <= max_steps);
        const Address address = parse_address(config.options.listen);
        require(parse_address(address.text()).is_loopback() == address.is_loopback());
    } catch (const Error& error) {
        require(error.code() == ErrorCode::invalid_file || error.code() == ErrorCode::invalid_usage);
    }
}

void read_as_invitation(const std::string& text) {
    try {
        const Invitation invitation = parse_invitation(text, "invitation");
        require(parse_invitation(invitation_text(invitation), "again") == invitation);
    } catch (const Error& error) {
        require(error.code() == ErrorCode::invalid_file);
    }
}

}  // namespace
}  // namespace blindfit::rpc

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const std::string text(blindfit::as_text({data, size}));
    blindfit::rpc::read_as_checkpoint(text);
    blindfit::rpc::read_as_config(text);
    blindfit::rpc::read_as_invitation(text);
    return 0;
}
