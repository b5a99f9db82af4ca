#pragma once

#include <array>
#include <memory>

#include "core/bytes.hpp"
#include "core/wipe.hpp"
#include "engine/tfhe/common/parameters.hpp"

namespace blindfit::tfhe {

using SeededBit = std::array<std::uint8_t, seeded_bit_bytes>;

/// What the log owner needs of the scheme. Tests put a simulation behind it.
class SecretKey {
public:
    virtual ~SecretKey() = default;

    [[nodiscard]] virtual SeededBit encrypt(bool bit) const = 0;
    /// From 0 to 31, for any ciphertext.
    [[nodiscard]] virtual int decrypt(const Ciphertext& ciphertext) const = 0;
};

struct Keys {
    SecretVector<std::uint8_t> secret;
    Bytes evaluation;  ///< Compressed. It goes to the model owner.
};

/// Throws Error (invalid_usage) if this build lacks the engine.
[[nodiscard]] Keys generate_keys();

/// Throws Error (invalid_usage, invalid_file).
[[nodiscard]] std::unique_ptr<SecretKey> load_secret_key(ByteView secret);

}  // namespace blindfit::tfhe
