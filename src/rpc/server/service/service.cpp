#include "rpc/server/service/service.hpp"

#include <fmt/format.h>

#include <utility>

#include "core/text.hpp"
#include "engine/model_owner/engines.hpp"
#include "rpc/common/wire.hpp"

namespace blindfit::rpc {
namespace {

/// Only refusals of what the client sent are passed on. Other texts may name files, or parts of a program.
void record_failure(const std::exception& failure, CallRecord& record) {
    const auto* error = dynamic_cast<const Error*>(&failure);
    const ErrorCode code = error != nullptr ? error->code() : ErrorCode::internal;
    record.reason = failure.what();
    if (const auto* call_error = dynamic_cast<const CallError*>(&failure)) {
        record.status = call_error->status();
    } else if (code == ErrorCode::invalid_message) {
        record.status = Status::bad_message;
    } else if (code == ErrorCode::limit_exceeded) {
        record.status = Status::over_limit;
    } else {
        record.status = Status::internal;
        record.fault = std::exchange(record.reason, "the server has a fault; its log says which");
    }
}

/// Tells the client of a long reply's progress once a second. That keeps proxies from timing out, and ends the work
/// if the client has gone.
Progress heartbeat(Stream& stream) {
    return [&stream, last = std::chrono::steady_clock::now()](double share) mutable {
        if (const auto now = std::chrono::steady_clock::now(); now - last >= std::chrono::seconds(1)) {
            last = now;
            stream.write(encode_working(share));
        }
    };
}

}  // namespace

Service::Service(Catalogue catalogue, const ServerOptions& options)
    : catalogue_(std::make_shared<const Catalogue>(std::move(catalogue))),
      limits_{options.limits.steps, options.limits.memory_bytes},
      capacity_(options.limits),
      tickets_(options.limits.memory_bytes / 16) {
    if (options.ledger) {
        ledger_.emplace(*options.ledger);
    }
}

CallRecord Service::handle(Caller caller, Stream& stream) {
    const auto start = std::chrono::steady_clock::now();
    CallRecord record;
    record.peer = caller.peer;
    record.door = caller.by_websocket ? "web" : "grpc";
    try {
        if (caller.by_websocket) {
            Introduction introduction = decode_introduction(stream.read());
            caller.method = std::move(introduction.method);
            caller.authorization = std::move(introduction.authorization);
        }
        if (caller.method != describe_method && caller.method != run_batch_method) {
            throw CallError(Status::unknown_call,
                            fmt::format("this server ({}) has no call {}; ask the model owner to upgrade blindfit",
                                        service_name, quote(caller.method)));
        }
        record.call = caller.method == describe_method ? "describe" : "batch";
        const Account client = authenticate(caller);
        record.client = client.name;
        if (caller.method == describe_method) {
            describe(client, stream);
        } else {
            const std::string first = stream.read();
            const std::optional<std::string> ticket = decode_fetch(first);
            ticket ? send_again(client, *ticket, stream, record)
                   : run_batch(client, decode_opening(first), stream, record);
        }
    } catch (const std::exception& failure) {
        record_failure(failure, record);
    }
    record.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    return record;
}

Account Service::authenticate(const Caller& caller) {
    if (!ledger_) {
        return {};
    }
    if (caller.authorization.empty() && caller.certificate.empty()) {
        throw CallError(Status::unauthenticated, "this server needs credentials");
    }
    // A token comes first: behind a proxy, a certificate would be the proxy's.
    constexpr std::string_view scheme = "bearer ";
    std::optional<Credential> credential;
    if (caller.authorization.empty()) {
        if (const auto problem = why_out_of_date(caller.certificate)) {
            throw CallError(Status::unauthenticated,
                            fmt::format("the client certificate {}; send the model owner a new one", *problem));
        }
        credential = Credential::of_certificate(caller.certificate);
    } else if (ascii_lower(caller.authorization).starts_with(scheme)) {
        credential = Credential::of_token(std::string_view(caller.authorization).substr(scheme.size()));
    }
    std::optional<Account> account = credential ? ledger_->authenticate(*credential) : std::nullopt;
    if (!account) {
        throw CallError(Status::unauthenticated,
                        caller.authorization.empty()
                            ? "the client certificate is unknown or revoked; ask the model owner to add it"
                            : "the token is unknown or revoked; ask the model owner for a new invitation");
    }
    return std::move(*account);
}

void Service::describe(const Account& client, Stream& stream) const {
    decode_describe_request(stream.read());
    stream.write(encode_offer({catalogue_.load()->offered_to(client), client.lanes_left(),
                               client.quota && client.quota->is_monthly, limits_}));
}

void Service::send_again(const Account& client, const std::string& ticket, Stream& stream, CallRecord& record) {
    record.call = "fetch";
    const Tickets::Kept kept = tickets_.fetch(ticket, client.name);
    record.model = kept.model;
    client.require_use_of(kept.model);
    write_framed(stream, *kept.reply);
    record.bytes_sent = kept.reply->size();
}

void Service::run_batch(const Account& client, const Opening& opening, Stream& stream, CallRecord& record) {
    const std::shared_ptr<const Catalogue> models = catalogue_.load();  // A reload leaves this batch its own.
    const ServedModel& model = models->find(client, opening);
    record.model = opening.model;
    record.engine = opening.engine;
    record.method = name_of(opening.method);
    record.lanes = opening.plan.lanes;
    record.steps = opening.plan.steps();
    if (opening.model_digest != model.digest) {
        throw CallError(Status::mismatch,
                        fmt::format("model {} is not the one that the check began with: it has changed, or replicas "
                                    "differ; run the check again, and tell the model owner if this persists",
                                    quote(opening.model)));
    }
    const ModelOwnerEngine& engine = model_owner_engine(model.prepared.engine());
    // The quota comes first, so that a check which waits for room keeps its booking.
    std::optional<Ledger::Reservation> reservation;
    if (ledger_) {
        reservation.emplace(*ledger_, client, opening.model, opening.plan.lanes, opening.booking);
    }
    const Capacity::Claim room(capacity_, client.name, opening.plan.steps(),
                               engine.memory_bytes(model.offered.description.shape, opening.plan));
    const std::unique_ptr<Responder> responder = engine.start(model.prepared.program_for_batch(), opening.plan);
    Tickets::Ticket ticket(tickets_, client.name, opening.model);
    stream.write(encode_accepted(ticket.text()));

    while (!responder->finished()) {
        const Bytes request = read_framed(stream, responder->next_request_bytes());
        record.bytes_received += request.size();
        ticket.begin_reply();
        capacity_.note_movement();
        const Progress beat = [&, to_client = heartbeat(stream)](double share) {
            capacity_.note_movement();
            to_client(share);
        };
        const auto reply = std::make_shared<const Bytes>(responder->reply(request, std::ref(beat)));
        if (responder->discloses()) {
            if (reservation) {
                reservation->spend();
            }
            record.lanes_spent = opening.plan.lanes;
        }
        ticket.end_reply(responder->finished() ? reply : nullptr);
        write_framed(stream, *reply);
        record.bytes_sent += reply->size();
    }
}

}  // namespace blindfit::rpc
