#pragma once

#include <atomic>
#include <memory>
#include <optional>
#include <string>

#include "blindfit/blindfit.hpp"
#include "core/notes.hpp"
#include "core/stop.hpp"
#include "engine/engine.hpp"
#include "rpc/client/endpoint.hpp"
#include "rpc/common/status.hpp"
#include "rpc/common/wire.hpp"

namespace blindfit::rpc {

/// How a client reaches the front end that runs it. Both may be empty.
struct ClientHooks {
    StopFlag stop = nullptr;
    NoteListener notice;  ///< Hears of retries and waits, on the thread of the batch.
};

/// The log owner's way to one server. It holds no connection, and is safe to use from several threads.
class Client {
public:
    /// Reads the credentials. Throws Error (invalid_usage, io, invalid_file).
    explicit Client(const Connection& connection, ClientHooks hooks = {});

    [[nodiscard]] const Endpoint& endpoint() const { return endpoint_; }

    /// Asks what this client may use. Throws Error (refused, unavailable, invalid_message, cancelled).
    [[nodiscard]] Offer offer() const;

    /// Runs a batch on the server, which refuses it unless it serves exactly `model`. If the connection drops, the
    /// batch starts over under a fresh key.
    [[nodiscard]] BatchResult run(const OfferedModel& model, const Batch& batch, const Progress& progress = {}) const;

private:
    /// What the batches of one check share, through all copies of this client.
    struct Siblings {
        std::atomic<std::uint64_t> replies = 0;
        std::atomic<bool> told_of_waiting = false;
    };

    template <typename Attempt>
    auto persist(int retries, bool tells_of_drops, const Attempt& attempt) const;

    Endpoint endpoint_;
    int retries_;
    ClientHooks hooks_;
    std::shared_ptr<Siblings> siblings_ = std::make_shared<Siblings>();
};

}  // namespace blindfit::rpc
