#include "engine/bfv/common/workload.hpp"

#include <algorithm>

#include "engine/bfv/common/security.hpp"

namespace blindfit::bfv {
namespace {

void add_messages(Workload& workload, std::uint64_t request_bytes, std::uint64_t reply_bytes) {
    workload.traffic += {request_bytes, reply_bytes, 1};
    workload.largest_message_bytes = std::max({workload.largest_message_bytes, request_bytes, reply_bytes});
}

void add_pass(const Schedule& schedule, Workload& workload) {
    double reach = 0;
    for (std::optional<Turn> turn = schedule.first(); turn; turn = schedule.after(*turn)) {
        const Layout& layout = turn->layout;
        if (reach == 0 || turn->changes_layout) {
            reach = static_cast<double>(schedule.spread_of_step(layout.blocks));
        }
        workload.add(*turn);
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

Workload workload_of(const Picks& picks) {
    Workload workload;
    for (const Pick& pick : picks.all()) {
        workload.add(pick);
        // Each download reads each slice of its request once.
        const auto stride = static_cast<double>(pick.layout.stride());
        workload.noise_weight += static_cast<double>(pick.downloads()) *
                                 static_cast<double>(pick.layout.slices(pick.items())) / (stride * stride);
    }
    return workload;
}

Workload workload_of(const Shape& shape, const BatchPlan& plan) {
    Workload workload =
        shape.walk_states > 0 ? workload_of(Picks(shape, plan)) : workload_of(Schedule::passes(shape, plan));
    if (shape.referee_states > 0) {  // Its messages travel with those of the circuits, and add no round.
        const Workload walk = workload_of(Picks(referee_shape(shape), plan));
        workload.traffic += {walk.traffic.bytes_sent, walk.traffic.bytes_received, 0};
        workload.uploads += walk.uploads;
        workload.downloads += walk.downloads;
        workload.products += walk.products;
        workload.largest_message_bytes += walk.largest_message_bytes;
        workload.noise_weight += walk.noise_weight;
    }
    return workload;
}

double Workload::seconds() const {
    return 0.4e-3 * static_cast<double>(uploads) + 1.2e-3 * static_cast<double>(downloads) +
           30e-6 * static_cast<double>(products);
}

void Workload::add(const Turn& turn) {
    add_messages(*this, turn.request_bytes, turn.reply_bytes);
    uploads += turn.uploads;
    downloads += turn.downloads;
}

void Workload::add(const Pick& pick) {
    add_messages(*this, pick.request_bytes, pick.reply_bytes);
    uploads += pick.uploads();
    downloads += pick.downloads();
    products += std::uint64_t{pick.uploads()} * pick.downloads();
}

std::uint64_t turns_before_referee(const Shape& shape, const BatchPlan& plan) {
    const Workload workload = workload_of(shape, plan);
    require_statistical_security(workload, plan);
    return workload.traffic.rounds - (plan.steps() + 1);
}

Cost estimate(const Shape& shape, const BatchPlan& plan) {
    const Workload workload = workload_of(shape, plan);
    return {workload.traffic, workload.seconds(), why_unsafe(workload, plan)};
}

}  // namespace blindfit::bfv
