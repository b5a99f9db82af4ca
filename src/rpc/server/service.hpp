#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "rpc/common/stream.hpp"
#include "rpc/common/wire.hpp"
#include "rpc/server/call_record.hpp"
#include "rpc/server/capacity.hpp"
#include "rpc/server/ledger.hpp"
#include "rpc/server/options.hpp"
#include "serving/prepared_model.hpp"

namespace blindfit::rpc {

/// A prepared model, with what the protocol says of it.
struct ServedModel {
    ServedModel(PreparedModel model) : prepared(std::move(model)) {}

    PreparedModel prepared;
    OfferedModel offered{prepared.description(), name_of(prepared.engine())};
    /// For each version of the protocol, from 1.
    std::array<std::string, protocol_version> digests{digest_of(in_protocol(offered, 1)), digest_of(offered)};
};

/// What the transport knows of a call before its first message.
struct Caller {
    std::string method;
    std::string peer;
    std::string authorization;  ///< The metadata of that name.
    std::string certificate;    ///< As PEM, if the caller has proved that it holds the key.
};

/// The model owner's side of the protocol, with no knowledge of gRPC. Safe to use from several threads.
class Service {
public:
    /// Throws Error (invalid_usage, io, invalid_file).
    Service(std::vector<ServedModel> models, const ServerOptions& options);

    [[nodiscard]] const std::vector<ServedModel>& models() const { return models_; }

    /// Runs one call to its end. Whatever goes wrong is in the record, and is not thrown.
    [[nodiscard]] CallRecord handle(const Caller& caller, Stream& stream);

    /// Refuses further batches, and waits up to `patience` for the open ones.
    void close(std::chrono::seconds patience) { capacity_.close(patience); }

private:
    [[nodiscard]] Account authenticate(const Caller& caller);
    [[nodiscard]] const ServedModel& find_model(const Account& client, const Opening& opening) const;
    void describe(const Account& client, Stream& stream) const;
    void run_batch(const Account& client, Stream& stream, CallRecord& record);

    std::vector<ServedModel> models_;
    std::optional<Ledger> ledger_;
    Capacity capacity_;
};

}  // namespace blindfit::rpc
