#pragma once

#include <cassert>
#include <cstdint>
#include <span>

#include "core/wipe.hpp"
#include "ring/ring.hpp"

// Arithmetic modulo t, outside encryption.
namespace blindfit::bfv {

/// One residue modulo t for each lane. Masks, multipliers, shares and decrypted values are all rows.
using Row = SecretVector<std::uint32_t>;
using RowView = std::span<const std::uint32_t>;

inline constexpr std::uint32_t plain_modulus = ring::plain_modulus;

[[nodiscard]] constexpr std::uint32_t to_plain(std::int64_t value) {
    constexpr std::int64_t modulus = plain_modulus;
    return static_cast<std::uint32_t>((value % modulus + modulus) % modulus);
}

[[nodiscard]] constexpr std::uint32_t multiply_plain(std::uint32_t left, std::uint32_t right) {
    return static_cast<std::uint32_t>(std::uint64_t{left} * right % plain_modulus);
}

/// Adds to the first lanes of `sum`.
inline void add_row(Row& sum, RowView addend) {
    assert(addend.size() <= sum.size());
    for (std::size_t lane = 0; lane < addend.size(); ++lane) {
        sum[lane] = (sum[lane] + addend[lane]) % plain_modulus;
    }
}

inline void subtract_row(Row& difference, RowView subtrahend) {
    assert(subtrahend.size() <= difference.size());
    for (std::size_t lane = 0; lane < subtrahend.size(); ++lane) {
        difference[lane] = (difference[lane] + plain_modulus - subtrahend[lane]) % plain_modulus;
    }
}

}  // namespace blindfit::bfv
