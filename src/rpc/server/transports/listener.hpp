#pragma once

#include <functional>
#include <thread>
#include <vector>

#include "core/descriptor.hpp"
#include "rpc/common/address.hpp"
#include "rpc/server/journal.hpp"

namespace blindfit::rpc {

/// Accepts TCP connections. gRPC's own listener stops for good once the process has run out of descriptors. This one
/// pauses before that, so that the ledger and the models can still be opened, and goes on when there is room.
class Listener {
public:
    /// Connections queue from now on. Throws Error (io).
    Listener(Address address, const Journal& journal);

    /// With the port that was picked, if it was 0.
    [[nodiscard]] const Address& address() const { return address_; }

    /// Hands each connection to `take`, on a thread of its own, until `close`. The sockets do not block.
    void start(std::function<void(Descriptor)> take);
    void close();

private:
    void run(const std::stop_token& stop, const std::function<void(Descriptor)>& take) const;

    Address address_;
    const Journal& journal_;
    std::vector<Descriptor> sockets_;
    std::jthread thread_;
};

/// Lets this process open 65,536 descriptors, or as many as the system allows it.
void raise_descriptor_limit();

}  // namespace blindfit::rpc
