#include "program/logic/tracked_count.hpp"

#include <algorithm>

namespace blindfit {

Bit TrackedCount::at_least(int value) const {
    return value <= low_ ? always : value > range().high ? never : at_least_[value - low_ - 1];
}

void TrackedCount::add_if(Bit condition, int amount) {
    const Range now = range();
    Range next{now.low + std::min(amount, 0), now.high + std::max(amount, 0)};
    while (next.high > now.high && !logic_.possible({condition, at_least(next.high - amount)})) {
        --next.high;
    }
    while (next.low < now.low && !logic_.possible({condition, !at_least(next.low - amount + 1)})) {
        ++next.low;
    }
    std::vector<Bit> bits;
    for (int value = next.low + 1; value <= next.high; ++value) {
        const Bit as_is = at_least(value);
        const Bit changed = at_least(value - amount);
        bits.push_back(amount > 0 ? logic_.probe_either(as_is, logic_.probe_both(condition, changed))
                                  : logic_.probe_both(as_is, !logic_.probe_both(condition, !changed)));
    }
    while (!bits.empty() && amount < 0 && !logic_.possible({bits.back()})) {
        bits.pop_back();
    }
    low_ = next.low;
    at_least_ = std::move(bits);
}

void TrackedCount::clamp_at_zero() {
    if (low_ < 0) {
        at_least_.erase(at_least_.begin(), at_least_.begin() + std::min<std::ptrdiff_t>(-low_, std::ssize(at_least_)));
        low_ = 0;
    }
}

}  // namespace blindfit
