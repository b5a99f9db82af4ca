#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <string>

#include "blindfit/blindfit.hpp"
#include "core/notes.hpp"
#include "core/stop.hpp"
#include "engine/engine.hpp"
#include "rpc/client/endpoint.hpp"
#include "rpc/common/status.hpp"
#include "rpc/common/wire.hpp"
#include "rpc/log_owner/batch_call.hpp"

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
    /// batch starts over under a fresh key, or its last reply is fetched again.
    [[nodiscard]] BatchResult run(const OfferedModel& model, const Batch& batch, const Progress& progress = {}) const;

private:
    /// The last reason to wait that was told, which all copies of this client share.
    struct Wait {
        std::mutex mutex;
        std::string reason;
    };

    /// `batch` is null for the offer.
    template <typename Attempt>
    auto persist(int retries, BatchCall* batch, const Attempt& attempt) const;

    [[nodiscard]] bool is_new_wait(const std::string& reason) const;

    Endpoint endpoint_;
    int retries_;
    ClientHooks hooks_;
    std::shared_ptr<Wait> wait_ = std::make_shared<Wait>();
};

}  // namespace blindfit::rpc
