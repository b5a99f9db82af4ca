#include "engine/bfv/common/workload.hpp"

#include <algorithm>

#include "engine/bfv/common/security.hpp"

namespace blindfit::bfv {
namespace {

void add_pass(const Schedule& schedule, Workload& workload) {
    double reach = 0;
    for (std::optional<Turn> turn = schedule.first(); turn; turn = schedule.after(*turn)) {
        const Layout& layout = turn->layout;
        if (reach == 0 || turn->changes_layout) {
            reach = static_cast<double>(schedule.spread_of_step(layout.blocks));
        }
        workload.traffic += {turn->request_bytes, turn->reply_bytes, 1};
        workload.largest_message_bytes =
            std::max({workload.largest_message_bytes, turn->request_bytes, turn->reply_bytes});
        workload.uploads += turn->uploads;
        workload.downloads += turn->downloads;
        // Only so many coefficients of a download are seen, and a slice adds as many terms to each.
        const double weight = reach / static_cast<double>(layout.stride() * layout.stride());
        // A download reads the items of three steps at most, and each of their slices once.
        workload.noise_weight += 3 * weight * static_cast<double>(turn->downloads);
        // A step's tallies read those of two. A slice is read by three steps at most, and their multipliers add up.
        if (turn->ended) {
            workload.noise_weight += 3 * 2 * weight * static_cast<double>(layout.downloads(schedule.tallies().size()));
        }
    }
}

}  // namespace

Workload workload_of(const std::vector<Schedule>& passes) {
    Workload workload;
    for (const Schedule& pass : passes) {
        add_pass(pass, workload);
    }
    return workload;
}

double rough_seconds(std::uint64_t uploads, std::uint64_t downloads) {
    return 0.4e-3 * static_cast<double>(uploads) + 1.2e-3 * static_cast<double>(downloads);
}

Cost estimate(const Shape& shape, const BatchPlan& plan) {
    const Workload workload = workload_of(Schedule::passes(shape, plan));
    return {workload.traffic, rough_seconds(workload.uploads, workload.downloads), why_unsafe(workload, plan)};
}

}  // namespace blindfit::bfv
