#include "engine/bfv/common/security.hpp"

#include <cmath>

#include "core/option.hpp"

namespace blindfit::bfv {

double statistical_security_bits(const Workload& workload) {
    constexpr double degree = ring::degree;
    constexpr double largest_multiplier = (plain_modulus - 1) / 2.0;
    constexpr double sampled_variance = 10;                     // The library's secrets and errors.
    constexpr double fresh_variance = sampled_variance + 0.25;  // With the rounding of the scaled message.
    constexpr double product_variance = degree * largest_multiplier * largest_multiplier * fresh_variance;
    // The public-key encryption of zero, and the rounding of the scaled mask.
    constexpr double sanitiser_variance = 2 * degree * sampled_variance * sampled_variance + sampled_variance + 1;
    // That of the sum of four draws of width 1 is 3.12.
    static_assert(flood_draws == 4);
    constexpr double fisher_information = 4;

    const double squared_noise = degree * (workload.noise_weight * product_variance +
                                           static_cast<double>(workload.downloads) * sanitiser_variance);
    return flood_draw_bits - std::log2(fisher_information / 4 * squared_noise) / 2;
}

std::optional<Message> why_unsafe(const Workload& workload, const BatchPlan& plan) {
    const double bits = statistical_security_bits(workload);
    if (bits >= min_statistical_security_bits) {
        return std::nullopt;
    }
    return compose(
        "a batch of {} steps on {} lanes would hide this net with {:.1f} bits of statistical security, and {} are "
        "required; use fewer lanes ({}), shorter traces or a smaller net",
        plan.steps(), plan.lanes, std::floor(bits * 10) / 10, min_statistical_security_bits, option::lanes);
}

Workload workload_if_safe(const Shape& shape, const BatchPlan& plan) {
    const Workload workload = workload_of(shape, plan);
    if (const auto reason = why_unsafe(workload, plan)) {
        throw Error(ErrorCode::limit_exceeded, *reason);
    }
    return workload;
}

}  // namespace blindfit::bfv
