#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "program/logic/cut.hpp"

namespace blindfit {

/// "The weights of the bits that are set reach `least`." A wide and, a wide or, or a short chain of them is one of
/// these. It follows from the gates alone, so it needs no proof.
class Threshold {
public:
    explicit Threshold(Bit bit) : terms_{{bit, 1}} {}

    [[nodiscard]] Threshold operator!() const;

    /// There is none unless one of the two needs all its bits, and the result keeps within a lookup's limits.
    [[nodiscard]] static std::optional<Threshold> both(const Threshold& left, const Threshold& right, int max_degree);

    [[nodiscard]] Cut cut() const;

private:
    std::vector<std::pair<Bit, int>> terms_;
    int total_ = 1;
    int least_ = 1;
};

}  // namespace blindfit
