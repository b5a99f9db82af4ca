#pragma once

#include <fmt/ranges.h>

#include <array>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

namespace blindfit {

/// SHA-256 of data that arrives in pieces.
class Sha256 {
public:
    using Digest = std::array<std::uint8_t, 32>;

    Sha256();

    void add(std::string_view data);

    /// Nothing can be added after either of these. The second is in lower-case hexadecimal.
    [[nodiscard]] Digest finish_as_bytes();
    [[nodiscard]] std::string finish() { return fmt::format("{:02x}", fmt::join(finish_as_bytes(), "")); }

private:
    std::unique_ptr<void, void (*)(void*)> context_;
};

[[nodiscard]] inline std::string sha256(std::string_view data) {
    Sha256 hash;
    hash.add(data);
    return hash.finish();
}

}  // namespace blindfit
