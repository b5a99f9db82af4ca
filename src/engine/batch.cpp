#include "engine/batch.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <functional>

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
    const auto is_lower_count = [&](std::uint32_t cut) {
        return cut < plan.lanes && std::ranges::count(plan.running, cut) > 0;
    };
    if (plan.cuts.size() > max_cuts || !std::ranges::all_of(plan.cuts, is_lower_count) ||
        std::ranges::adjacent_find(plan.cuts, std::greater_equal()) != plan.cuts.end()) {
        throw Error(ErrorCode::invalid_message,
                    fmt::format("malformed batch plan: it may have up to {} cuts, in rising order, at its lane counts",
                                max_cuts));
    }
}

std::vector<PartPlan> parts_of(const BatchPlan& plan) {
    validate(plan);
    std::vector<PartPlan> parts;
    for (std::size_t index = 0; index <= plan.cuts.size(); ++index) {
        const std::uint32_t first = index == 0 ? 0 : plan.cuts[index - 1];
        const std::uint32_t end = index == plan.cuts.size() ? plan.lanes : plan.cuts[index];
        PartPlan& part = parts.emplace_back(PartPlan{first, end - first, {std::bit_ceil(end - first)}});
        for (std::size_t step = 0; step < plan.steps() && plan.running[step] > first; ++step) {
            part.plan.running.push_back(std::bit_ceil(std::min(plan.running[step], end) - first));
        }
    }
    return parts;
}

}  // namespace blindfit
