#include "engine/batch.hpp"

#include <fmt/format.h>

#include <bit>

#include "blindfit/error.hpp"
#include "core/option.hpp"

namespace blindfit {

void validate(const BatchPlan& plan) {
    if (plan.steps() > max_steps) {
        throw Error(ErrorCode::limit_exceeded,
                    compose("the batch has {} steps but the limit is {}; shorten the traces or lower {}", plan.steps(),
                            max_steps, option::pad_steps));
    }
    bool sound = plan.steps() > 0 && plan.lanes <= max_lanes && plan.running.front() == plan.lanes;
    for (std::size_t step = 0; sound && step < plan.steps(); ++step) {
        const std::uint32_t now = plan.running[step];
        const std::uint32_t before = step == 0 ? plan.lanes : plan.running[step - 1];
        sound = std::has_single_bit(now) && (now == before || (now < before && step % lane_change_steps == 0));
    }
    if (!sound) {
        throw Error(
            ErrorCode::invalid_message,
            fmt::format("malformed batch plan: it needs a step, and lane counts that are powers of two up to {} "
                        "and fall only at multiples of {} steps",
                        max_lanes, lane_change_steps));
    }
}

}  // namespace blindfit
