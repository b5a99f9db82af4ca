#pragma once

#include <cstdint>

#include "blindfit/error.hpp"

namespace blindfit {

/// Bounds the work of compiling one circuit. It counts visits to gates and not time, so that every machine gets the
/// same answer.
class Budget {
public:
    static constexpr std::uint64_t limit = 200'000'000;

    explicit Budget(bool is_binding = true) : is_binding_(is_binding) {}

    void spend(std::uint64_t visits) {
        spent_ += visits;
        if (is_binding_ && spent_ > limit) {
            throw Error(ErrorCode::limit_exceeded,
                        "the net's silent transitions are too tangled to compile within the limit on effort; remove "
                        "silent transitions or loops of them, or try --method alignments");
        }
    }

    /// Whether there is room for another attempt, and for a proof that can be done without.
    [[nodiscard]] bool is_plentiful() const { return spent_ < limit / 4; }
    [[nodiscard]] bool is_ample() const { return spent_ < limit / 2; }

private:
    bool is_binding_;
    std::uint64_t spent_ = 0;
};

}  // namespace blindfit
