#include "report/csv.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/text.hpp"
#include "deviations/orders.hpp"
#include "json/writer.hpp"
#include "report/report.hpp"

namespace blindfit {
namespace {

std::string outcome_fields(const VariantResult& variant) {
    const std::optional<TokenCounts>& counts = variant.counts;
    return fmt::format(
        ",{},{},{},{},{}", variant.is_fit, variant.fitness ? json_of(*variant.fitness).text : "",
        counts ? fmt::format("{},{},{},{}", counts->produced, counts->consumed, counts->missing, counts->remaining)
               : ",,,",
        variant.unknown_events, variant.ongoing);
}

std::string list_field(const std::vector<std::string>& names) {
    return csv_field(fmt::to_string(fmt::join(names, " | ")));
}

std::string alignment_fields(const CheckResult& result, const Diagnosis& diagnosis, std::size_t index) {
    const VariantResult& variant = result.variants[index];
    std::vector<std::string> causes;
    for (const Finding& finding : diagnosis.variants[index].findings) {
        if (std::string cause = cause_text(diagnosis.causes[finding.cause]); std::ranges::count(causes, cause) == 0) {
            causes.push_back(std::move(cause));
        }
    }
    return fmt::format(",{},{},{}",
                       variant.aligned ? fmt::format("{},{}", variant.aligned->cost, variant.aligned->optimal()) : ",",
                       list_field(causes), list_field(next_activities(result, variant)));
}

/// Our own columns, and then the kept ones under names that differ from ours.
std::string header_row(const std::string& own_columns, const CheckResult& result) {
    std::string row = own_columns;
    for (const std::string& name : result.attribute_names) {
        const bool clashes = fmt::format(",{},", own_columns).find("," + name + ",") != std::string::npos;
        row += "," + csv_field(clashes ? "case:" + name : name);
    }
    return row + '\n';
}

std::string end_of_row(const std::vector<std::string>& attributes) {
    std::string fields;
    for (const std::string& value : attributes) {
        fields += "," + csv_field(value);
    }
    return fields + '\n';
}

std::string order_fields(const CheckResult& result, const Diagnosis& diagnosis, const Case& each) {
    const auto number = [](const auto& value) { return value ? std::to_string(*value) : ""; };
    const Order order = order_of(result, diagnosis, each);
    return fmt::format(",{},{},{},{},{},{},{},{}", order.status, csv_field(order.last_activity.value_or("")),
                       order.last_time.value_or(""), number(order.idle_days), number(order.steps_left),
                       list_field(next_activities(result, result.variants[each.variant])),
                       csv_field(order.first_deviation.value_or("")), order.best_guess);
}

std::string case_columns(Method method) {
    if (method == Method::track) {
        return "case_id,status,last_activity,last_time,idle_days,steps_left,next_activities,first_deviation,"
               "best_guess,trace_is_fit,unknown_events,variant,deviating_events,deviating_kinds";
    }
    return fmt::format(
        "case_id,trace_is_fit,trace_fitness,produced_tokens,consumed_tokens,missing_tokens,remaining_tokens,"
        "unknown_events,ongoing,variant,deviating_events{}",
        method == Method::alignments ? ",cost,optimal,causes,next_activities" : "");
}

}  // namespace

CaseTable case_table(const CheckResult& result) {
    CaseTable table{header_row(case_columns(result.method), result), {}};
    const Diagnosis diagnosis = result.method == Method::alignments ? diagnose(result) : Diagnosis();
    table.outcomes.reserve(result.variants.size());
    for (std::size_t index = 0; index < result.variants.size(); ++index) {
        const VariantResult& variant = result.variants[index];
        const std::vector<std::size_t> deviating = variant.deviating_events.value_or(std::vector<std::size_t>());
        const std::string shared = fmt::format(",{},{}", index, fmt::join(deviating, " "));
        if (result.method == Method::track) {
            table.outcomes.push_back(fmt::format(",{},{}{},{}", variant.is_fit, variant.unknown_events, shared,
                                                 list_field(deviating_kinds(variant))));
        } else {
            table.outcomes.push_back(
                outcome_fields(variant) + shared +
                (result.method == Method::alignments ? alignment_fields(result, diagnosis, index) : ""));
        }
    }
    return table;
}

std::string deviations_header(const CheckResult& result) {
    return header_row("case_id,position,time,activity,kind,detail", result);
}

std::string result_csv(const CheckResult& result) {
    const CaseTable table = case_table(result);
    const bool tracks = result.method == Method::track;
    const Diagnosis diagnosis = tracks ? diagnose(result) : Diagnosis();
    std::string csv = table.header;
    for (const Case& each : result.cases) {
        csv += csv_field(each.id);
        csv += tracks ? order_fields(result, diagnosis, each) : "";
        csv += table.outcomes[each.variant];
        csv += end_of_row(each.attributes);
    }
    return csv;
}

void write_deviations_csv(const CheckResult& result, const TextSink& sink) {
    sink(deviations_header(result));
    for_each_deviation(result, [&](const Deviation& row) {
        sink(fmt::format("{},{},{},{},{},{}{}", csv_field(row.case_id),
                         row.position ? std::to_string(*row.position) : "", row.time.value_or(""),
                         csv_field(row.activity.value_or("")), row.kind, csv_field(row.detail),
                         end_of_row(row.attributes)));
    });
}

}  // namespace blindfit
