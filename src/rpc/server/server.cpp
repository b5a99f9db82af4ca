#include "rpc/server/server.hpp"

#include <fmt/ranges.h>
#include <grpcpp/generic/async_generic_service.h>
#include <grpcpp/health_check_service_interface.h>
#include <grpcpp/resource_quota.h>
#include <grpcpp/server.h>
#include <grpcpp/server_builder.h>

#include <algorithm>
#include <mutex>
#include <thread>

#include "core/option.hpp"
#include "core/version.hpp"
#include "rpc/common/address.hpp"
#include "rpc/common/grpc_support.hpp"
#include "rpc/common/wire.hpp"
#include "rpc/server/metrics.hpp"
#include "rpc/server/transports/listener.hpp"
#include "rpc/server/transports/server_call.hpp"
#include "rpc/server/transports/tls_credentials.hpp"
#include "rpc/server/transports/web_door.hpp"

namespace blindfit::rpc {
namespace {

using namespace std::chrono_literals;

/// Workers beyond the limit on open batches, so that a full server still describes its models and says that it is busy.
constexpr std::size_t spare_workers = 8 + Capacity::most_held_calls;
constexpr int handshake_milliseconds = 10000;

Address checked_address(const ServerOptions& options) {
    Address address = parse_address(options.listen).pinned();
    if (!address.is_loopback() && !(options.tls && options.ledger)) {
        throw Error(ErrorCode::invalid_usage, compose("{} is not a loopback address, so it needs TLS and client "
                                                      "credentials; make them with 'blindfit init', and serve with {}",
                                                      address.text(), option::config));
    }
    return address;
}

WebAddress checked_web_address(const ServerOptions& options) {
    WebAddress web = parse_web_address(*options.web);
    // Any web site that the user visits can reach loopback, so even there browsers need tokens.
    if (!options.ledger || (web.tls && !options.tls) || !web.path.empty()) {
        throw Error(
            ErrorCode::invalid_usage,
            compose(
                "browsers cannot be let in at {}; that takes {}, \"tls\" in it for wss://, and an address with no path",
                web.text(), option::config));
    }
    return web;
}

void apply_limits(grpc::ServerBuilder& builder, const Limits& limits) {
    const std::size_t workers = limits.open_batches + spare_workers;
    builder.SetMaxReceiveMessageSize(max_client_message_bytes);
    builder.SetResourceQuota(grpc::ResourceQuota().Resize((256 + 16 * workers) << 20U));  // For gRPC's own buffers.
    builder.SetCompressionAlgorithmSupportStatus(GRPC_COMPRESS_DEFLATE, false);
    builder.SetCompressionAlgorithmSupportStatus(GRPC_COMPRESS_GZIP, false);
    builder.AddChannelArgument(GRPC_ARG_MAX_CONCURRENT_STREAMS, static_cast<int>(workers));
    builder.AddChannelArgument(GRPC_ARG_MAX_CONNECTION_IDLE_MS, static_cast<int>(limits.idle / 1ms));
    builder.AddChannelArgument(GRPC_ARG_SERVER_HANDSHAKE_TIMEOUT_MS, handshake_milliseconds);
    builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIME_MS, ping_after_milliseconds);
    builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIMEOUT_MS, ping_answer_milliseconds);
    builder.AddChannelArgument(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
    builder.AddChannelArgument(GRPC_ARG_HTTP2_MIN_RECV_PING_INTERVAL_WITHOUT_DATA_MS, ping_after_milliseconds / 3);
}

/// The warnings themselves may quote the net, so the log only says where to find them.
std::string caution_for(const ServedModel& model) {
    std::vector<std::string> cautions = model.prepared.cautions();
    if (std::ranges::count(model.prepared.notes, Note::Level::warning, &Note::level) > 0) {
        cautions.emplace_back("there are warnings about this net, which 'blindfit inspect' shows");
    }
    return fmt::format("{}", fmt::join(cautions, "; "));
}

}  // namespace

class Server::Running {
public:
    Running(const ServerOptions& options, const std::vector<std::string>& coming)
        : limits_(options.limits),
          journal_(options),
          listener_(checked_address(options), journal_),
          address_(listener_.address().text()),
          service_(Catalogue({}, coming), options),
          metrics_(options.metrics) {
        start_grpc();
        if (options.tls) {
            identity_.emplace(*options.tls, journal_, metrics_);
        }
        if (options.web) {
            door_.emplace(checked_web_address(options), limits_, identity_ ? &*identity_ : nullptr, journal_);
        }
        credentials_ = identity_ ? std::make_shared<TlsCredentials>(*identity_) : grpc::InsecureServerCredentials();
        grpc::EnableDefaultHealthCheckService(true);
        grpc::ServerBuilder builder;
        acceptor_ = builder.experimental().AddExternalConnectionAcceptor(
            grpc::ServerBuilder::experimental_type::ExternalConnectionType::FROM_FD, credentials_);
        builder.RegisterAsyncGenericService(&calls_);
        apply_limits(builder, limits_);
        while (queues_.size() < limits_.open_batches + spare_workers) {
            queues_.push_back(builder.AddCompletionQueue());
        }
        server_ = builder.BuildAndStart();
        if (!server_) {
            throw Error(ErrorCode::io, "gRPC did not start; check the certificate and its key");
        }
        set_healthy(false);
        journal_.info("listening", {{"address", address_},
                                    {"transport", options.tls ? "tls" : "plain"},
                                    {"clients", options.ledger ? "ledger" : "anyone"},
                                    {"web", door_ ? door_->address() : ""},
                                    {"metrics", metrics_.address()},
                                    {"version", std::string(version())}});
    }

    /// Apart from the constructor, so that the destructor still runs if a thread cannot be started.
    void start_workers() {
        for (const auto& queue : queues_) {
            workers_.emplace_back([this, &queue] { work(*queue); });
        }
        if (door_) {
            door_->open([this](const Caller& caller, IncomingCall& call) { answer(caller, call); });
        }
        listener_.start([this](Descriptor connection) {
            grpc::experimental::ExternalConnectionAcceptor::NewConnectionParameters parameters;
            parameters.fd = connection.release();
            acceptor_->HandleNewConnection(&parameters);
        });
    }

    ~Running() { stop(0s); }

    [[nodiscard]] const std::string& address() const { return address_; }
    [[nodiscard]] const Limits& limits() const { return limits_; }
    [[nodiscard]] const Journal& journal() const { return journal_; }

    void offer(Catalogue catalogue, bool is_whole) {
        service_.offer(std::move(catalogue));
        if (is_whole) {
            announce(*service_.catalogue());
            set_healthy(true);
        }
    }

    void show(Identity identity) { identity_.value().replace(std::move(identity)); }

    void stop(std::chrono::seconds grace) {
        std::call_once(stopped_, [&] {
            server_->GetHealthCheckService()->Shutdown();
            journal_.info("stopping");
            service_.close(grace);
            listener_.close();
            server_->Shutdown(std::chrono::system_clock::now() + 1s);  // Time for last replies to leave.
            door_.reset();
            for (std::thread& worker : workers_) {
                worker.join();
            }
            for (const auto& queue : queues_) {
                close_queue(*queue);
            }
            journal_.info("stopped");
        });
    }

private:
    void set_healthy(bool healthy) {
        for (const std::string_view name : {std::string_view(), service_name}) {
            server_->GetHealthCheckService()->SetServingStatus(std::string(name), healthy);
        }
    }

    void announce(const Catalogue& catalogue) const {
        for (const ServedModel& model : catalogue.models()) {
            const ModelDescription& description = model.offered.description;
            journal_.info("model", {{"model", description.name},
                                    {"engine", model.offered.engine},
                                    {"method", name_of(description.method)},
                                    {"fingerprint", description.fingerprint},
                                    {"disclose", name_of(description.disclosure)}});
            if (const std::string caution = caution_for(model); !caution.empty()) {
                journal_.warn("model", {{"model", description.name}, {"reason", caution}});
            }
        }
    }

    void work(grpc::ServerCompletionQueue& queue) {
        while (true) {
            ServerCall call(queue, limits_.idle);
            if (!call.accept(calls_)) {
                return;
            }
            answer(call.caller(), call);
        }
    }

    /// For both doors.
    void answer(const Caller& caller, IncomingCall& call) {
        metrics_.begin_call();
        CallRecord record = service_.handle(caller, call);
        // A read fails alike whether the client closed its half or went away. Only the status tells them apart.
        if (!call.finish(record.status, record.reason) && record.status == Status::bad_message) {
            record.status = Status::unavailable;
        }
        metrics_.end_call(record);
        journal_.record(record);
    }

    Limits limits_;
    Journal journal_;
    GrpcErrorListener grpc_errors_{[this](std::string_view text) {
        journal_.warn("grpc", {{"reason", std::string(text)}});
    }};
    Listener listener_;
    std::string address_;
    Service service_;
    Metrics metrics_;
    std::optional<ShownIdentity> identity_;
    std::optional<WebDoor> door_;
    std::shared_ptr<grpc::ServerCredentials> credentials_;
    std::unique_ptr<grpc::experimental::ExternalConnectionAcceptor> acceptor_;
    grpc::AsyncGenericService calls_;
    std::vector<std::unique_ptr<grpc::ServerCompletionQueue>> queues_;  ///< One for each worker.
    std::unique_ptr<grpc::Server> server_;
    std::vector<std::thread> workers_;
    std::once_flag stopped_;
};

Server::Server(const ServerOptions& options, const std::vector<std::string>& coming)
    : running_(std::make_unique<Running>(options, coming)) {
    running_->start_workers();
}

Server::~Server() = default;

const std::string& Server::address() const {
    return running_->address();
}

const Journal& Server::journal() const {
    return running_->journal();
}

void Server::offer(const std::vector<PreparedModel>& models, const std::vector<std::string>& coming) {
    running_->offer(Catalogue({models.begin(), models.end()}, coming), coming.empty());
}

void Server::show(Identity identity) {
    running_->show(std::move(identity));
}

void Server::stop() {
    running_->stop(running_->limits().stop);
}

}  // namespace blindfit::rpc
