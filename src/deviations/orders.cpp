#include "deviations/orders.hpp"

#include <algorithm>

#include "log/time/timestamp.hpp"

namespace blindfit {

OrderStatus status_of(const CheckResult& result, const Case& each) {
    const VariantResult& variant = result.variants[each.variant];
    // Without the steps left, only the log owner's own end activities show that a case has ended.
    const bool has_ended = variant.steps_left ? *variant.steps_left == 0 : !variant.ongoing;
    if (!has_ended && result.stalls_after && each.idle_days(result.log_end) >= result.stalls_after) {
        return OrderStatus::stalled;
    }
    return !variant.is_fit ? OrderStatus::off_track : has_ended ? OrderStatus::finished : OrderStatus::on_track;
}

std::vector<std::string> deviating_kinds(const VariantResult& variant) {
    std::vector<std::string> kinds(variant.timings.size());
    std::ranges::transform(variant.timings, kinds.begin(), name_of<Timing>);
    return kinds;
}

Order order_of(const CheckResult& result, const Diagnosis& diagnosis, const Case& each) {
    const VariantResult& variant = result.variants[each.variant];
    Order order{.status = name_of(status_of(result, each)),
                .last_time = iso_text(each.last_time()),
                .idle_days = each.idle_days(result.log_end),
                .steps_left = variant.steps_left,
                .best_guess = variant.steps_left && !variant.is_fit};
    if (!variant.trace.empty()) {
        order.last_activity = own_name(result, result.activities[index_of(variant.trace.back())]);
    }
    // A verdict does not show whether something went wrong before an unknown activity.
    if (order.best_guess) {
        const Finding& first = diagnosis.variants[each.variant].findings.front();
        order.first_deviation = fmt::format("{} {} {} (event {})", first.activity.value_or(""),
                                            first.kind == DeviationKind::ahead          ? "came"
                                            : first.kind == DeviationKind::out_of_place ? "was"
                                                                                        : "is",
                                            kind_name(first.kind), first.position.value_or(0));
    }
    return order;
}

std::vector<Message> status_remarks(const CheckResult& result) {
    std::vector<Message> remarks;
    if (result.disclosure == Disclosure::verdict && !result.evidence.options.contains("end-activities")) {
        remarks.push_back(compose("A verdict does not show which orders have finished; name their last steps with {}.",
                                  option::end_activities));
    }
    if (!result.stalls_after && result.log_end != no_time) {
        remarks.push_back(compose("Idle days run to the log's last event. {} marks orders as stalled after so many.",
                                  option::idle_days));
    }
    return remarks;
}

}  // namespace blindfit
