#include "engine/bfv/common/estimate.hpp"

#include <algorithm>
#include <deque>
#include <set>

#include "engine/bfv/common/security.hpp"
#include "engine/bfv/common/timetable.hpp"

namespace blindfit::bfv {
namespace {

struct Rehearsal {
    Traffic traffic;
    double seconds = 0;
};

Rehearsal rehearse(const Shape& shape, const BatchPlan& plan, const LineModel& line) {
    Timetable timetable(shape, plan);
    Traffic traffic{.rounds = timetable.rounds()};
    LineClock clock{line};
    std::deque<std::uint64_t> arrivals;  // Of the replies that nothing has waited for.
    std::uint64_t ready = 0;
    while (const std::optional<Beat> beat = timetable.next()) {
        for (; beat->number - arrivals.size() < beat->replies_needed; arrivals.pop_front()) {
            ready = std::max(ready, arrivals.front());
        }
        arrivals.push_back(clock.carry(*beat, ready));
        traffic += {beat->request_bytes(), beat->reply_bytes(), 0};
    }
    return {traffic, 1e-6 * static_cast<double>(arrivals.back())};
}

/// In seconds. Bytes count even where this line has room for them, since a slower one has not, least of all upwards.
double price_of(const Shape& shape, const BatchPlan& plan) {
    const auto [traffic, seconds] = rehearse(shape, plan, {});
    const std::uint64_t travel = LineModel().microseconds_for(traffic.bytes_sent + traffic.bytes_received / 8);
    return seconds + 1e-6 * static_cast<double>(travel);
}

}  // namespace

Cost estimate(const Shape& shape, const BatchPlan& plan) {
    const Workload workload = workload_of(shape, plan);
    return {rehearse(shape, plan, {}).traffic, workload.seconds(), why_unsafe(workload, plan)};
}

double seconds_on_line(const Shape& shape, const BatchPlan& plan, const LineModel& line) {
    return rehearse(shape, plan, line).seconds;
}

BatchPlan plan_for_a_line(const Shape& shape, BatchPlan plan, std::uint64_t most_memory_bytes) {
    constexpr double worth_a_cut = 0.98;
    const auto is_allowed = [&](const BatchPlan& tried) {
        return !why_unsafe(workload_of(shape, tried), tried) && memory_bytes(shape, tried) <= most_memory_bytes;
    };
    plan.is_streamed = true;
    std::set<std::uint32_t> counts(plan.running.begin(), plan.running.end());
    counts.erase(plan.lanes);
    if (counts.empty() || !is_allowed(plan)) {
        return plan;
    }
    for (double price = price_of(shape, plan); plan.cuts.size() < max_cuts;) {
        std::optional<BatchPlan> best;
        price *= worth_a_cut;
        for (const std::uint32_t count : counts) {
            BatchPlan tried = plan;
            tried.cuts.insert(std::ranges::lower_bound(tried.cuts, count), count);
            if (const double own = price_of(shape, tried); own < price && is_allowed(tried)) {
                price = own;
                best = std::move(tried);
            }
        }
        if (!best) {
            break;
        }
        plan = std::move(*best);
        std::ranges::for_each(plan.cuts, [&](std::uint32_t cut) { counts.erase(cut); });
    }
    return plan;
}

}  // namespace blindfit::bfv
