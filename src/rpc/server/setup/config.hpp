#pragma once

#include <optional>
#include <string>
#include <vector>

#include "blindfit/blindfit.hpp"
#include "rpc/server/options.hpp"

namespace blindfit::rpc {

inline constexpr std::string_view config_kind = "blindfit-server";
inline constexpr int config_version = 1;

/// A configuration file, with its paths made relative to the working folder. The files that it names are not yet read.
struct Config {
    struct TlsFiles {
        std::string certificate;
        std::string key;
    };

    /// How clients reach the server, where that does not follow from `tls` and the port.
    struct Invitations {
        std::optional<std::string> address;
        std::optional<std::string> web;
        std::optional<std::string> authority;  ///< A path; empty for the system's authorities.
    };

    ServerOptions options;  ///< All but `tls`. It always has a ledger.
    std::optional<TlsFiles> tls;
    std::optional<std::string> salt_file;
    std::vector<ServeOptions> models;  ///< Of each, the net and how it is offered.
    Invitations invitations;
};

/// Throws Error (io, invalid_file). A key that this version does not know is an error, not a setting quietly ignored.
[[nodiscard]] Config read_config(const std::string& path);

/// As read_config, for the content of the file at `path`.
[[nodiscard]] Config parse_config(std::string_view content, const std::string& path);

}  // namespace blindfit::rpc
