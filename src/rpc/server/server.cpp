// The server's only file that includes gRPC.
#include "rpc/server/server.hpp"

#include <fmt/ranges.h>
#include <grpc/grpc_security_constants.h>
#include <grpcpp/generic/async_generic_service.h>
#include <grpcpp/health_check_service_interface.h>
#include <grpcpp/resource_quota.h>
#include <grpcpp/security/server_credentials.h>
#include <grpcpp/server.h>
#include <grpcpp/server_builder.h>

#include <algorithm>
#include <mutex>
#include <thread>

#include "core/version.hpp"
#include "rpc/common/address.hpp"
#include "rpc/common/grpc_support.hpp"
#include "rpc/common/wire.hpp"
#include "rpc/server/journal.hpp"
#include "rpc/server/metrics.hpp"
#include "rpc/server/service.hpp"

namespace blindfit::rpc {
namespace {

using namespace std::chrono_literals;

/// Workers beyond the limit on open batches, so that a full server still describes its models and says that it is busy.
constexpr std::size_t spare_workers = 8;
constexpr int handshake_milliseconds = 10000;

/// One call, with all its events on one queue.
class ServerCall final : public Stream {
public:
    ServerCall(grpc::ServerCompletionQueue& queue, std::chrono::seconds idle) : queue_(queue), idle_(idle) {}

    /// Blocks until there is a call. False once the server shuts down.
    [[nodiscard]] bool accept(grpc::AsyncGenericService& service) {
        service.RequestCall(&context_, &stream_, &queue_, &queue_, this);
        void* tag = nullptr;
        bool ok = false;
        return queue_.Next(&tag, &ok) && ok;
    }

    [[nodiscard]] Caller caller() const {
        Caller caller{context_.method(), context_.peer()};
        const auto& metadata = context_.client_metadata();
        if (const auto found = metadata.find("authorization"); found != metadata.end()) {
            caller.authorization.assign(found->second.data(), found->second.size());
        }
        if (const auto proof = context_.auth_context()) {
            for (const grpc::string_ref& pem : proof->FindPropertyValues(GRPC_X509_PEM_CERT_PROPERTY_NAME)) {
                caller.certificate.assign(pem.data(), pem.size());
            }
        }
        return caller;
    }

    void write(std::string message) override {
        std::optional<bool> written = false;
        if (!broken_) {  // An earlier write may still be pending, and gRPC allows one at a time.
            stream_.Write(to_buffer(std::move(message)), operations_.begin());
            written = operations_.wait(idle_);
        }
        if (!written.value_or(false)) {
            broken_ = true;
            throw CallError(written ? Status::unavailable : Status::idle, "the client did not take a reply");
        }
    }

    [[nodiscard]] std::string read() override {
        stream_.Read(&incoming_, operations_.begin());
        const std::optional<bool> arrived = operations_.wait(idle_);
        if (!arrived) {
            throw CallError(Status::idle,
                            fmt::format("the client was idle for {} s, which is the limit", idle_.count()));
        }
        if (!*arrived) {
            throw CallError(Status::bad_message, "the stream is truncated: it ended where a message was due");
        }
        return take_text(incoming_);
    }

    /// False if the caller was gone, and so has not heard the status.
    bool finish(Status status, const std::string& reason) {
        bool heard = false;
        if (!broken_) {
            stream_.Finish(grpc::Status(static_cast<grpc::StatusCode>(status), reason), operations_.begin());
            heard = operations_.wait(2s).value_or(false);
        }
        if (operations_.pending()) {
            context_.TryCancel();
            operations_.drain();
        }
        return heard;
    }

private:
    grpc::ServerCompletionQueue& queue_;
    std::chrono::seconds idle_;
    grpc::GenericServerContext context_;
    grpc::GenericServerAsyncReaderWriter stream_{&context_};
    grpc::ByteBuffer incoming_;
    Operations operations_{queue_};
    bool broken_ = false;
};

Address checked_address(const ServerOptions& options) {
    Address address = parse_address(options.listen).pinned();
    if (!address.is_loopback() && !(options.tls && options.ledger)) {
        throw Error(ErrorCode::invalid_usage,
                    fmt::format("{} is not a loopback address, so it needs TLS and client credentials; make them with "
                                "'blindfit init', and serve with --config",
                                address.text()));
    }
    return address;
}

std::shared_ptr<grpc::ServerCredentials> credentials_for(const std::optional<Identity>& tls) {
    if (!tls) {
        return grpc::InsecureServerCredentials();
    }
    // TLS proves that a client holds its certificate's key. The ledger, and no authority, says whose certificate it is.
    grpc::SslServerCredentialsOptions options(GRPC_SSL_REQUEST_CLIENT_CERTIFICATE_BUT_DONT_VERIFY);
    options.pem_key_cert_pairs.push_back({tls->key, tls->certificate});
    return grpc::SslServerCredentials(options);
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
    builder.AddChannelArgument(GRPC_ARG_ALLOW_REUSEPORT, 0);  // Else two servers could share a port unawares.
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
    Running(std::vector<ServedModel> models, const ServerOptions& options, Address address)
        : limits_(options.limits), service_(std::move(models), options), journal_(options), metrics_(options.metrics) {
        grpc::EnableDefaultHealthCheckService(true);
        grpc::ServerBuilder builder;
        int port = 0;
        builder.AddListeningPort(address.text(), credentials_for(options.tls), &port);
        builder.RegisterAsyncGenericService(&calls_);
        apply_limits(builder, limits_);
        while (queues_.size() < limits_.open_batches + spare_workers) {
            queues_.push_back(builder.AddCompletionQueue());
        }
        server_ = builder.BuildAndStart();
        if (!server_ || port == 0) {
            throw Error(ErrorCode::io,
                        fmt::format("cannot listen on {}; check that the address is this machine's and that the port "
                                    "is free",
                                    address.text()));
        }
        server_->GetHealthCheckService()->SetServingStatus(std::string(service_name), true);
        address.port = static_cast<std::uint16_t>(port);
        address_ = address.text();
        announce(options);
    }

    /// Apart from the constructor, so that the destructor still runs if a thread cannot be started.
    void start_workers() {
        for (const auto& queue : queues_) {
            workers_.emplace_back([this, &queue] { work(*queue); });
        }
    }

    ~Running() { stop(0s); }

    [[nodiscard]] const std::string& address() const { return address_; }
    [[nodiscard]] const Limits& limits() const { return limits_; }

    void stop(std::chrono::seconds grace) {
        std::call_once(stopped_, [&] {
            server_->GetHealthCheckService()->Shutdown();
            journal_.info("stopping");
            service_.close(grace);
            server_->Shutdown(std::chrono::system_clock::now() + 1s);  // Time for last replies to leave.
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
    void announce(const ServerOptions& options) const {
        for (const ServedModel& model : service_.models()) {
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
        journal_.info("listening", {{"address", address_},
                                    {"transport", options.tls ? "tls" : "plain"},
                                    {"clients", options.ledger ? "ledger" : "anyone"},
                                    {"metrics", metrics_.address()},
                                    {"version", std::string(version())}});
    }

    void work(grpc::ServerCompletionQueue& queue) {
        while (true) {
            ServerCall call(queue, limits_.idle);
            if (!call.accept(calls_)) {
                return;
            }
            metrics_.begin_call();
            CallRecord record = service_.handle(call.caller(), call);
            // A read fails alike whether the client closed its half or went away. Only the status tells them apart.
            if (!call.finish(record.status, record.reason) && record.status == Status::bad_message) {
                record.status = Status::unavailable;
            }
            metrics_.end_call(record);
            journal_.record(record);
        }
    }

    Limits limits_;
    Service service_;
    Journal journal_;
    Metrics metrics_;
    grpc::AsyncGenericService calls_;
    std::vector<std::unique_ptr<grpc::ServerCompletionQueue>> queues_;  ///< One for each worker.
    std::unique_ptr<grpc::Server> server_;
    std::vector<std::thread> workers_;
    std::string address_;
    std::once_flag stopped_;
};

Server::Server(const std::vector<PreparedModel>& models, const ServerOptions& options) {
    Address address = checked_address(options);
    start_grpc();
    running_ =
        std::make_unique<Running>(std::vector<ServedModel>(models.begin(), models.end()), options, std::move(address));
    running_->start_workers();
}

Server::~Server() = default;

const std::string& Server::address() const {
    return running_->address();
}

std::uint16_t Server::port() const {
    return parse_address(address()).port;
}

void Server::stop() {
    running_->stop(running_->limits().stop);
}

}  // namespace blindfit::rpc
