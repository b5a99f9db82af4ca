#include "engine/bfv/common/digits.hpp"

#include <algorithm>
#include <functional>
#include <numeric>

namespace blindfit::bfv {
namespace {

/// Divides by a product and a shift, since the time of a division can depend on the number. Both are below 2^17.
class Divisor {
public:
    explicit Divisor(std::uint32_t divisor) : factor_((std::uint64_t{1} << shift) / divisor + 1) {}

    [[nodiscard]] std::uint32_t quotient(std::uint32_t number) const { return number * factor_ >> shift; }

private:
    static constexpr unsigned shift = 40;
    std::uint64_t factor_;
};

}  // namespace

static_assert(2 * (max_steps + max_shape_reach + 1) <= plain_modulus);

Digits::Digits(std::size_t farthest) : runs_(plain_modulus / (farthest + 1)) {
    const std::uint32_t longest_run = (plain_modulus + runs_ - 1) / runs_;
    bases_.fill(2);
    while (std::reduce(bases_.begin(), bases_.end(), 1U, std::multiplies()) < longest_run) {
        ++*std::ranges::min_element(bases_);
    }
}

std::size_t Digits::items() const {
    return std::reduce(bases_.begin(), bases_.end()) - bases_.size();
}

Digits::Item Digits::item(std::size_t index) const {
    std::size_t digit = 0;
    for (; index + 1 >= bases_.at(digit); ++digit) {
        index -= bases_[digit] - 1;
    }
    return {digit, static_cast<std::uint32_t>(index + 1)};
}

Row Digits::digit_of(RowView numbers, std::size_t digit) const {
    const std::uint32_t place = std::reduce(bases_.begin(), bases_.begin() + digit, 1U, std::multiplies());
    const Divisor by_runs(runs_);
    const Divisor by_place(place);
    const Divisor by_base(bases_[digit]);
    Row digits(numbers.size());
    std::ranges::transform(numbers, digits.begin(), [&](std::uint32_t number) {
        // A run starts wherever number * runs passes a multiple of t.
        const std::uint32_t rest = by_place.quotient(by_runs.quotient(multiply_plain(number, runs_)));
        return rest - by_base.quotient(rest) * bases_[digit];
    });
    return digits;
}

}  // namespace blindfit::bfv
