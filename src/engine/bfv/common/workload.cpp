#include "engine/bfv/common/workload.hpp"

#include <algorithm>

#include "engine/bfv/common/cost.hpp"

namespace blindfit::bfv {
namespace {

/// The most ciphertexts over which one step's items can lie. Its inputs may start in the middle of one.
std::size_t uploads_per_step(const Items& items, const Layout& layout) {
    std::size_t uploads = 1;
    for (std::size_t stage = 0; stage <= items.rounds(); ++stage) {
        uploads += layout.uploads(items.start(stage + 1) - items.start(stage));
    }
    return uploads;
}

void add_pass(const Schedule& schedule, Workload& workload) {
    double reach = 0;
    for (std::optional<Turn> turn = schedule.first(); turn; turn = schedule.after(*turn)) {
        const Layout& layout = turn->layout;
        if (reach == 0 || turn->changes_layout) {
            reach = static_cast<double>(std::max(uploads_per_step(schedule.items_of(0), layout),
                                                 uploads_per_step(schedule.items_of(schedule.plan().steps()), layout)));
        }
        workload.traffic += {turn->request_bytes, turn->reply_bytes, 1};
        workload.uploads += turn->uploads;
        workload.downloads += turn->downloads;
        // A download reads the items of three steps at most, with one product for each upload.
        workload.noise_weight += 3 * reach * static_cast<double>(turn->downloads);
        // A step's tallies read those of two. An upload is read by three steps at most, and their multipliers add up.
        if (turn->ended) {
            workload.noise_weight += 3 * 2 * reach * static_cast<double>(layout.downloads(schedule.tallies().size()));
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

double rough_seconds(std::size_t uploads, std::size_t downloads) {
    return 0.25e-3 * static_cast<double>(uploads) + 0.45e-3 * static_cast<double>(downloads);
}

Cost estimate(const Shape& shape, const BatchPlan& plan) {
    const Workload workload = workload_of(Schedule::passes(shape, plan));
    return {workload.traffic, rough_seconds(workload.uploads, workload.downloads)};
}

}  // namespace blindfit::bfv
