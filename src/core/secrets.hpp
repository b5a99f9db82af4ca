#pragma once

#include <string>
#include <string_view>

namespace blindfit {

/// 256 bits from the system's cryptographic generator, in hexadecimal.
[[nodiscard]] std::string random_secret();

/// Compares in a time that depends on the lengths alone.
[[nodiscard]] bool same_secret(std::string_view left, std::string_view right);

/// Whether this is a file that every user of the machine may open.
[[nodiscard]] bool is_open_to_all(const std::string& path);

/// Reads a token, key or salt, without white space around it.
/// Throws Error (io, invalid_file), also if the file is empty or every user of the machine may open it.
[[nodiscard]] std::string read_secret(const std::string& path);

/// Makes a folder, and its parents, if need be. A new folder is its owner's alone. Throws Error (io).
void make_private_folder(const std::string& path);
/// The same, but it gives the value of errno, or 0.
[[nodiscard]] int try_private_folder(const std::string& path);

/// Where this user's runs keep what must outlast them: $XDG_STATE_HOME/blindfit, or ~/.local/state/blindfit.
/// It may not exist yet. Throws Error (io) if the user has no home.
[[nodiscard]] std::string state_folder();

/// While any of these lives, a crash of this process leaves no core dump, which would hold a log, a net or a key.
/// Unlike a limit on the dump's size, this also binds dumps that are piped to a collector.
class NoCoreDump {
public:
    NoCoreDump();
    NoCoreDump(const NoCoreDump&) = delete;
    NoCoreDump& operator=(const NoCoreDump&) = delete;
    ~NoCoreDump();
};

}  // namespace blindfit
