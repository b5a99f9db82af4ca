#pragma once

#include <mutex>
#include <optional>
#include <string>

#include "blindfit/blindfit.hpp"
#include "core/secrets.hpp"
#include "rpc/server/server.hpp"
#include "rpc/server/setup/config.hpp"

namespace blindfit::rpc {

inline constexpr const char* any_free_port = "127.0.0.1:0";

/// A server that runs from files, for every front end. Safe to use from several threads.
class Launch {
public:
    /// Listens at once, offers each model as it is compiled, and returns when all are. `default_listen` holds if
    /// neither the options nor their configuration give an address. Throws as the readers, PreparedModel and Server do.
    explicit Launch(ServeOptions given, std::string default_listen = any_free_port, StopFlag stop = nullptr);

    [[nodiscard]] std::string address() const { return server_->address(); }

    /// The exceptions to the usual privacy, and the notes on the nets.
    [[nodiscard]] Notes notes() const;

    /// Reads the models, the salt and the certificate again. Open batches end on the models that they began with.
    /// A failure is logged and thrown, and leaves all models as they were. Gives a line for each model with steps that
    /// are hidden now and were not before. Their names are private, so the log only counts them.
    std::vector<std::string> reload(StopFlag stop = nullptr);

    void stop() { server_->stop(); }

private:
    [[nodiscard]] Config read() const;

    NoCoreDump no_core_dump_;
    ServeOptions given_;
    std::string default_listen_;
    ServerOptions first_options_;
    std::optional<Server> server_;
    mutable std::mutex mutex_;
    std::vector<PreparedModel> models_;
};

}  // namespace blindfit::rpc
