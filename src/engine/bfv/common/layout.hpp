#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "engine/bfv/common/plain.hpp"
#include "program/shape.hpp"
#include "ring/ring.hpp"

namespace blindfit::bfv {

/// Which slot holds what. A ciphertext has one or more slices, each with `size` slots. These form `groups` groups of
/// `blocks` blocks of `lanes` slots; any left over are unused.
///
/// On the way up a slice holds one item in each block, and every group is the same. On the way down only the first
/// slice travels. Each of its groups holds one value, as the sum of its blocks, and a product adds all slices into it.
/// So any item can reach any value without leaving its slots.
struct Layout {
    std::uint32_t lanes = 1;
    std::uint32_t groups = 1;
    std::uint32_t blocks = 1;
    std::uint32_t size = ring::degree;  ///< A power of two.

    /// The slices of a ciphertext. Each is every `stride`th coefficient.
    [[nodiscard]] std::size_t stride() const { return ring::degree / size; }

    [[nodiscard]] std::size_t items_per_upload() const { return blocks * stride(); }

    /// The slices, the ciphertexts and the bytes that so many items take on the way up.
    [[nodiscard]] std::size_t slices(std::size_t items) const { return (items + blocks - 1) / blocks; }
    [[nodiscard]] std::size_t uploads(std::size_t items) const { return (slices(items) + stride() - 1) / stride(); }
    [[nodiscard]] std::uint64_t bytes_up(std::size_t items) const;

    /// The ciphertexts that so many values take on the way down.
    [[nodiscard]] std::size_t downloads(std::size_t values) const { return (values + groups - 1) / groups; }

    /// Writes an upload's item at this position, in every group.
    void put_item(std::span<std::uint32_t> slots, std::size_t position, RowView row) const;

    /// Writes what multiplies the item at this position in one group: a value for each lane, or one for all.
    void put_multiplier(std::span<std::uint32_t> slots, std::size_t position, std::size_t group, RowView row) const;

    /// Turns a polynomial's coefficients into the slots of its first slice.
    void decode(ring::Residues& values) const;

    /// The value in a group.
    [[nodiscard]] Row sum_of_blocks(const ring::Residues& slots, std::size_t group) const;

    bool operator==(const Layout&) const = default;
};

/// The layout in which a step costs the least. Both parties work it out, so it is part of the wire format.
[[nodiscard]] Layout choose_layout(const Shape& shape, std::uint32_t lanes, std::size_t digit_items = 0);

}  // namespace blindfit::bfv
