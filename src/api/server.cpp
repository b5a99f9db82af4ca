#include "rpc/server/server.hpp"

#include "api/respelling.hpp"
#include "rpc/server/config.hpp"

namespace blindfit {

struct Server::Serving {
    std::vector<std::string> warnings;
    std::optional<rpc::Server> server;
};

Server::Server(const ServeOptions& options) : serving_(std::make_unique<Serving>()) {
    in_cpp_spelling([&] {
        const rpc::Launch launch = rpc::prepare_launch(options);
        serving_->warnings = warnings_among(launch.notes(), Spelling::cpp);
        serving_->server.emplace(launch.models, launch.options);
    });
}

Server::~Server() = default;

std::string Server::address() const {
    return serving_->server->address();
}

std::vector<std::string> Server::warnings() const {
    return serving_->warnings;
}

void Server::stop() {
    serving_->server->stop();
}

}  // namespace blindfit
