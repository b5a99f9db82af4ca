#include "rpc/server/server.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "core/option.hpp"
#include "core/version.hpp"
#include "rpc/server/transports/grpc_door.hpp"
#include "rpc/server/transports/web_door.hpp"

namespace blindfit::rpc {
namespace {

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

/// The warnings themselves may quote the net, so the log only says where to find them.
std::string caution_for(const ServedModel& model) {
    std::vector<std::string> cautions = model.prepared.cautions();
    if (std::ranges::count(model.prepared.notes, Note::Level::warning, &Note::level) > 0) {
        cautions.emplace_back("there are warnings about this net, which 'blindfit inspect' shows");
    }
    return fmt::format("{}", fmt::join(cautions, "; "));
}

void announce(const ServedModel& model, const Journal& journal) {
    const ModelDescription& description = model.offered.description;
    journal.info("model", {{"model", description.name},
                           {"engine", model.offered.engine},
                           {"method", name_of(description.method)},
                           {"fingerprint", description.fingerprint},
                           {"disclose", name_of(description.disclosure)}});
    if (const std::string caution = caution_for(model); !caution.empty()) {
        journal.warn("model", {{"model", description.name}, {"reason", caution}});
    }
}

}  // namespace

Server::Server(const ServerOptions& options, const std::vector<std::string>& coming)
    : grace_(options.limits.stop),
      journal_(options.quiet),
      service_(Catalogue({}, coming), options),
      metrics_(options.metrics) {
    const ShownIdentity* identity = options.tls ? &identity_.emplace(*options.tls, journal_, metrics_) : nullptr;
    grpc_door_ = std::make_unique<GrpcDoor>(checked_address(options), options.limits, identity, journal_);
    if (options.web) {
        web_door_ = std::make_unique<WebDoor>(checked_web_address(options), options.limits, identity, journal_);
    }
    journal_.info("listening", {{"address", address()},
                                {"transport", options.tls ? "tls" : "plain"},
                                {"clients", options.ledger ? "ledger" : "anyone"},
                                {"web", web_door_ ? web_door_->address() : ""},
                                {"metrics", metrics_.address()},
                                {"version", std::string(version())}});
    grpc_door_->open(std::bind_front(&Server::answer, this));
    if (web_door_) {
        web_door_->open(std::bind_front(&Server::answer, this));
    }
}

Server::~Server() {
    grace_ = {};
    stop();
}

std::string Server::address() const {
    return grpc_door_->address();
}

void Server::offer(const std::vector<PreparedModel>& models, const std::vector<std::string>& coming) {
    const auto catalogue =
        std::make_shared<const Catalogue>(std::vector<ServedModel>(models.begin(), models.end()), coming);
    service_.offer(catalogue);
    if (coming.empty()) {
        for (const ServedModel& model : catalogue->models()) {
            announce(model, journal_);
        }
        grpc_door_->set_healthy(true);
    }
}

void Server::stop() {
    std::call_once(stopped_, [&] {
        grpc_door_->stay_unhealthy();
        journal_.info("stopping");
        service_.close(grace_);
        grpc_door_->close();
        web_door_.reset();
        journal_.info("stopped");
    });
}

void Server::answer(const Caller& caller, IncomingCall& call) {
    metrics_.begin_call();
    CallRecord record = service_.handle(caller, call);
    // A read fails alike whether the client closed its half or went away. Only the status tells them apart.
    if (!call.finish(record.status, record.reason) && record.status == Status::bad_message) {
        record.status = Status::unavailable;
    }
    metrics_.end_call(record);
    journal_.record(record);
}

}  // namespace blindfit::rpc
