#include "check/batching.hpp"

#include <algorithm>

#include "core/option.hpp"
#include "core/text.hpp"
#include "options/settings.hpp"

namespace blindfit {
namespace {

BatchPlan plan_for(const EventLog& log, const std::vector<std::uint32_t>& variants, const CheckOptions& options) {
    const std::size_t steps = options.pad_steps.value_or(std::max<std::size_t>(log.variants[variants[0]].size(), 1));
    if (options.lanes || options.pad_steps) {
        const std::uint32_t lanes = options.lanes.value_or(max_lanes);
        return {lanes, std::vector(steps, lanes)};
    }
    BatchPlan plan{std::bit_ceil(static_cast<std::uint32_t>(variants.size()))};
    auto running = static_cast<std::uint32_t>(variants.size());
    for (std::size_t step = 0; step < steps; ++step) {
        while (step > 0 && step % lane_change_steps == 0 && log.variants[variants[running - 1]].size() <= step) {
            --running;
        }
        plan.running.push_back(std::bit_ceil(running));
    }
    return plan;
}

}  // namespace

std::vector<PlannedBatch> plan_batches(const EventLog& log, std::vector<std::uint32_t> variants,
                                       const CheckOptions& options) {
    if (log.cases.empty()) {
        throw Error(ErrorCode::invalid_log,
                    fmt::format("{}: no cases, so there is no fitness to report; check the file and the scope options",
                                printable(log.name)));
    }
    if (options.lanes) {
        static_cast<void>(parse_lanes(std::to_string(*options.lanes)));
    }
    std::ranges::stable_sort(variants, std::greater(),
                             [&](std::uint32_t variant) { return log.variants[variant].size(); });
    const std::size_t longest = std::max<std::size_t>(variants.empty() ? 0 : log.variants[variants[0]].size(), 1);
    if (options.pad_steps && (*options.pad_steps < longest || *options.pad_steps > max_steps)) {
        throw Error(ErrorCode::invalid_usage,
                    compose("{} is {}; give a number from {} (the longest trace in {}) to {}", option::pad_steps,
                            *options.pad_steps, longest, printable(log.name), max_steps));
    }
    std::vector<PlannedBatch> batches;
    for (const std::uint32_t variant : variants) {
        if (batches.empty() || batches.back().variants.size() == options.lanes.value_or(max_lanes)) {
            batches.emplace_back();
        }
        batches.back().variants.push_back(variant);
    }
    for (PlannedBatch& batch : batches) {
        batch.plan = plan_for(log, batch.variants, options);
        validate(batch.plan);
    }
    return batches;
}

void cut_into_bands(std::vector<PlannedBatch>& batches, std::size_t jobs) {
    const std::size_t cuts = batches.size() <= jobs ? jobs - 1 : 0;
    for (std::size_t cut = 0; cut < cuts && batches.front().plan.lanes > narrowest_band; ++cut) {
        PlannedBatch& lower = batches.front();
        const std::uint32_t half = lower.plan.lanes / 2;
        PlannedBatch upper = lower;
        upper.variants.erase(upper.variants.begin(), upper.variants.begin() + half);
        upper.plan = {half, std::vector(std::ranges::count(lower.plan.running, lower.plan.lanes), half)};
        lower.variants.resize(half);
        lower.plan.lanes = half;
        std::ranges::replace(lower.plan.running, 2 * half, half);
        batches.insert(batches.begin() + 1, std::move(upper));
    }
}

}  // namespace blindfit
