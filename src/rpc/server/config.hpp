#pragma once

#include <optional>
#include <string>
#include <vector>

#include "blindfit/blindfit.hpp"
#include "rpc/server/options.hpp"
#include "serving/prepared_model.hpp"

namespace blindfit::rpc {

/// A configuration file, with its paths made relative to the working folder. The files that it names are not yet read.
struct Config {
    struct TlsFiles {
        std::string certificate;
        std::string key;
    };

    ServerOptions options;  ///< All but `tls`. It always has a ledger.
    std::optional<TlsFiles> tls;
    std::optional<std::string> salt_file;
    std::vector<ServeOptions> models;  ///< Of each, the net and how it is offered.
};

/// Throws Error (io, invalid_file). A key that this version does not know is an error, not a setting quietly ignored.
[[nodiscard]] Config read_config(const std::string& path);

/// As read_config, for the content of the file at `path`.
[[nodiscard]] Config parse_config(std::string_view content, const std::string& path);

/// The text of a configuration for a server with TLS. Of each model, only the name, file and disclosure are written.
[[nodiscard]] std::string config_text(const Config& config);

/// All that a server needs to start.
struct Launch {
    std::vector<PreparedModel> models;
    ServerOptions options;

    /// The exceptions to the usual privacy, and the notes on the nets.
    [[nodiscard]] Notes notes() const;
};

/// Reads every file that the options or their configuration name, and prepares the models. `default_listen` holds if
/// neither gives an address. Throws as the readers and PreparedModel do.
[[nodiscard]] Launch prepare_launch(const ServeOptions& given, const std::string& default_listen = "127.0.0.1:0");

}  // namespace blindfit::rpc
