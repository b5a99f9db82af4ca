#pragma once

#include <cstdint>

#include "blindfit/error.hpp"
#include "core/option.hpp"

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
                        compose("the net's silent transitions are too tangled to compile within the limit on effort; "
                                "remove silent transitions or loops of them, or try {}",
                                option::method.with("alignments")));
        }
    }

    [[nodiscard]] bool allows_another_attempt() const { return spent_ < limit / 4; }
    [[nodiscard]] bool allows_optional_proofs() const { return spent_ < limit / 2; }

private:
    bool is_binding_;
    std::uint64_t spent_ = 0;
};

}  // namespace blindfit
