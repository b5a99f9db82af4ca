#include "engine/bfv/common/workload.hpp"

namespace blindfit::bfv {
namespace {

void add_pass(const Schedule& schedule, Workload& workload) {
    double reach = 0;
    for (std::optional<Turn> turn = schedule.first(); turn; turn = schedule.after(*turn)) {
        const Layout& layout = turn->layout;
        if (reach == 0 || turn->changes_layout) {
            reach = static_cast<double>(schedule.spread_of_step(layout.blocks));
        }
        workload.add(leg_of(*turn));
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

void add_picks(const Picks& picks, Workload& workload) {
    for (const Pick& pick : picks.all()) {
        workload.add(leg_of(pick));
        // Each download reads each slice of its request once.
        const auto stride = static_cast<double>(pick.layout.stride());
        workload.noise_weight += static_cast<double>(pick.downloads()) *
                                 static_cast<double>(pick.layout.slices(pick.items())) / (stride * stride);
    }
}

}  // namespace

Workload workload_of(const Shape& shape, const BatchPlan& plan) {
    Workload workload;
    for (const Strand& strand : strands_of(shape, plan)) {
        if (strand.walks()) {
            add_picks(Picks(strand.shape, strand.plan), workload);
            continue;
        }
        for (const Schedule& pass : Schedule::passes(strand.shape, strand.plan)) {
            add_pass(pass, workload);
        }
    }
    return workload;
}

double Workload::seconds() const {
    return 0.4e-3 * static_cast<double>(uploads) + 1.2e-3 * static_cast<double>(downloads) +
           30e-6 * static_cast<double>(products);
}

void Workload::add(const Leg& leg) {
    uploads += leg.uploads();
    downloads += leg.downloads;
    products += std::uint64_t{leg.products_each} * leg.downloads;
}

}  // namespace blindfit::bfv
