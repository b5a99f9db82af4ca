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

/// 1 or 0, by arithmetic. Both are below 2^31.
[[nodiscard]] constexpr std::uint32_t are_equal(std::uint32_t left, std::uint32_t right) {
    return ((left ^ right) - 1) >> 31U;
}

[[nodiscard]] inline Row row_of(RowView values) {
    return {values.begin(), values.end()};
}

/// Adds to the first lanes of `sum`.
inline void add_row(Row& sum, RowView addend) {
    assert(addend.size() <= sum.size());
    ring::add_multiples(std::span(sum).first(addend.size()), addend, 1);
}

inline void subtract_row(Row& difference, RowView subtrahend) {
    assert(subtrahend.size() <= difference.size());
    ring::add_multiples(std::span(difference).first(subtrahend.size()), subtrahend, plain_modulus - 1);
}

}  // namespace blindfit::bfv
