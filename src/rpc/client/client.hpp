#pragma once

#include <optional>
#include <string>

#include "blindfit/blindfit.hpp"
#include "core/notes.hpp"
#include "engine/engine.hpp"
#include "rpc/client/call.hpp"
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

    /// Asks what this client may use. Throws Error (refused, unavailable, invalid_message, cancelled).
    [[nodiscard]] Offer offer() const;

    /// Runs a batch on the server, which refuses it unless it serves exactly `model`. If the connection drops, the
    /// batch
    /// starts over under a fresh key.
    [[nodiscard]] BatchResult run(const OfferedModel& model, const Batch& batch, const Progress& progress = {}) const;

private:
    [[nodiscard]] BatchResult run_once(const OfferedModel& model, const Batch& batch, const Progress& progress) const;

    Endpoint endpoint_;
    int retries_;
    ClientHooks hooks_;
};

/// The model of that name, or the only one if no name is given, by this engine and method. It never picks another
/// engine: tfhe takes the consent of both parties. Throws Error (invalid_usage, refused), listing the offer.
[[nodiscard]] const OfferedModel& choose_model(const Offer& offer, const std::optional<std::string>& name,
                                               std::string_view engine = "bfv", Method method = Method::replay);

/// Throws Error (refused) if a check of this many lanes would end half done. That tells the server no more than the
/// batches' lane counts would.
void require_quota(const Offer& offer, std::uint64_t lanes);

}  // namespace blindfit::rpc
