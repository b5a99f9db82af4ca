#pragma once

#include <algorithm>
#include <cassert>
#include <cstddef>
#include <cstdint>

#include "engine/bfv/common/plain.hpp"
#include "program/shape.hpp"
#include "ring/ring.hpp"

namespace blindfit::bfv {

/// Which slot holds what. The slots form `groups` groups of `blocks` blocks of `lanes` slots; any left over are unused.
///
/// On the way up a ciphertext holds one item in each block, and every group is the same. On the way down each group
/// holds one value, as the sum of its blocks. So any item can reach any value without leaving its slots.
struct Layout {
    std::uint32_t lanes = 1;
    std::uint32_t groups = 1;
    std::uint32_t blocks = 1;
    /// How many slots there are: a power of two. With fewer than the ring has, each fills a run of the ring's slots.
    /// Messages then lie in a subring: only every `stride`th coefficient is in use, and only those of c0 travel.
    std::uint32_t size = ring::degree;

    [[nodiscard]] std::size_t stride() const { return ring::degree / size; }

    /// The ciphertexts that so many items take on the way up.
    [[nodiscard]] std::size_t uploads(std::size_t items) const { return (items + blocks - 1) / blocks; }

    /// The ciphertexts that so many values take on the way down.
    [[nodiscard]] std::size_t downloads(std::size_t values) const { return (values + groups - 1) / groups; }

    /// Writes one block of one group.
    template <typename Slots>
    void put(Slots& slots, std::size_t group, std::size_t block, RowView row) const {
        assert(group < groups && block < blocks && row.size() >= lanes);
        std::copy_n(row.begin(), lanes, &slots[(group * blocks + block) * lanes]);
    }

    /// Turns our slots into the ring's.
    template <typename Slots>
    void stretch(Slots& slots) const {
        for (std::size_t slot = size; size < ring::degree && slot-- > 0;) {
            std::fill_n(&slots[slot * stride()], stride(), typename Slots::value_type{slots[slot]});
        }
    }

    /// Turns a polynomial's coefficients into our slots. It passes over those outside the subring.
    void decode(ring::Residues& values) const;

    /// Copies the first group to all the others.
    void repeat_first_group(ring::Residues& slots) const;

    /// The value in a group.
    [[nodiscard]] Row sum_of_blocks(const ring::Residues& slots, std::size_t group) const;

    bool operator==(const Layout&) const = default;
};

/// The layout in which a step costs the least. Both parties work it out, so it is part of the wire format.
[[nodiscard]] Layout choose_layout(const Shape& shape, std::uint32_t lanes);

}  // namespace blindfit::bfv
