#include "api/cpp_spelling.hpp"
#include "rpc/server/launch.hpp"

namespace blindfit {

struct Server::Serving : rpc::Launch {
    using Launch::Launch;
};

Server::Server(const ServeOptions& options)
    : serving_(in_cpp_spelling([&] { return std::make_unique<Serving>(options); })) {}

Server::~Server() = default;

std::string Server::address() const {
    return serving_->address();
}

std::vector<std::string> Server::warnings() const {
    return warnings_among(serving_->notes(), Spelling::cpp);
}

void Server::reload() {
    in_cpp_spelling([&] { serving_->reload(); });
}

void Server::stop() {
    serving_->stop();
}

}  // namespace blindfit
