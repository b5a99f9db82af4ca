#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "engine/batch.hpp"
#include "engine/bfv/common/plain.hpp"
#include "program/shape.hpp"

namespace blindfit::bfv {

/// How a masked value is compared with a constant. The circle of t is cut into runs of nearly equal length, and a
/// number's *colour* is its position in its run. Numbers that are less than a run apart are equal just if their colours
/// are. Both parties work this out, so it is part of the wire format.
class Digits {
public:
    /// For numbers that are at most so far apart, which must be less than half of t.
    explicit Digits(std::size_t farthest);

    /// The digits of the colour travel one-hot, with an item for each value but 0.
    struct Item {
        std::size_t digit = 0;
        std::uint32_t value = 1;
    };
    [[nodiscard]] std::size_t items() const;
    [[nodiscard]] Item item(std::size_t index) const;

    /// One digit of the colour of each number.
    [[nodiscard]] Row digit_of(RowView numbers, std::size_t digit) const;

private:
    std::uint32_t runs_;
    std::array<std::uint32_t, digit_count> bases_{};
};

}  // namespace blindfit::bfv
