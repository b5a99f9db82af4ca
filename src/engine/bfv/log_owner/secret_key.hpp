#pragma once

#include <memory>
#include <span>

#include "engine/bfv/common/wire.hpp"
#include "ring/ring.hpp"

namespace blindfit::bfv {

/// A fresh key. The library wipes it when it goes. Any thread may use it.
class SecretKey {
public:
    SecretKey();
    /// A copy of one that was saved.
    explicit SecretKey(ByteView saved);
    ~SecretKey();

    [[nodiscard]] SecretVector<std::uint8_t> save() const;

    /// An encryption of zero is also what a public key is.
    void encrypt_zero(Upload& upload) const;

    /// Gives the message's coefficients. Any reduced residues decrypt to something. Overwrites the download.
    void decrypt(Download& download, ring::Residues& message) const;

private:
    struct Held;
    std::unique_ptr<Held> held_;
};

/// Turns an encryption of zero into one of these slots, in so many slices.
void add_message(Upload& zero, std::span<const std::uint32_t, ring::degree> slots, std::size_t slices);

}  // namespace blindfit::bfv
