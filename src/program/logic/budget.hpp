#pragma once

#include <cstdint>

#include "blindfit/error.hpp"

namespace blindfit {

/// Bounds the work of compiling one circuit. It counts visits to gates and not time, so that every machine gets the
/// same answer.
class Budget {
public:
    static constexpr std::uint64_t limit = 400'000'000;

    void spend(std::uint64_t visits) {
        spent_ += visits;
        if (spent_ > limit) {
            throw Error(ErrorCode::limit_exceeded,
                        "the net's silent transitions are too tangled to compile within the limit on effort; remove "
                        "silent transitions or loops of them, or try --method alignments");
        }
    }

    /// Whether there is room for work that can be done without.
    [[nodiscard]] bool is_plentiful() const { return spent_ < limit / 12; }

private:
    std::uint64_t spent_ = 0;
};

}  // namespace blindfit
