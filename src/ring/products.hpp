#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "ring/ring.hpp"

// Plaintexts in slices, and their products with ciphertexts.
//
// Of k slices, slice j is the coefficients j, j + k, j + 2k and so on. As a polynomial in X^k it has degree / k slots
// of its own. In an array of slots, slot i of slice j is at i * k + j. The number of slices is a power of two.
namespace blindfit::ring {

inline constexpr std::size_t max_slices = 256;

/// From slots to coefficients, modulo t.
void encode(std::span<const std::uint32_t, degree> slots, std::size_t slices, Residues& coefficients);

inline constexpr std::size_t packed_bytes = 5;

/// A ciphertext that is kept for many products, in packed_bytes for each residue.
struct Operand {
    /// Both polynomials modulo one prime.
    struct alignas(64) Packed {
        std::array<std::uint32_t, 2 * degree> high;
        std::array<std::uint8_t, 2 * degree> low;
    };
    std::array<Packed, primes.size()> residues;
};

void pack(const Ciphertext& ciphertext, Operand& operand);

struct Product {
    const Operand* operand = nullptr;
    /// The multiplier's, all `degree` of them. With one slice, a single value may stand for all and save the
    /// transforms.
    std::span<std::uint32_t> slots;

    [[nodiscard]] bool is_scalar() const { return slots.size() == 1; }
};

inline constexpr std::size_t max_products = 32;

/// Adds up to max_products, and overwrites their slots. Each multiplier has coefficients from -t/2 to t/2, and is
/// divided by X^(k - 1). So slice 0 of a product is the sum of the operand's slices j times the multiplier's k - 1 - j.
void multiply_add(Ciphertext& sum, std::span<const Product> products, std::size_t slices);

}  // namespace blindfit::ring
