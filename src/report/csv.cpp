#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "core/text.hpp"
#include "json/writer.hpp"
#include "report/alignment_text.hpp"
#include "report/report.hpp"

namespace blindfit {
namespace {

/// Spreadsheets run a cell that starts with one of these, ASCII or full-width, even after white space.
bool looks_like_formula(std::string_view text) {
    const std::string trimmed = normalise_label(text);
    constexpr std::array<std::string_view, 8> starts{"=", "+", "-", "@", "\uff1d", "\uff0b", "\uff0d", "\uff20"};
    return std::ranges::any_of(starts, [&](std::string_view start) { return trimmed.starts_with(start); });
}

/// As `printable`, but tabs and line breaks stay, since a quoted field can hold them.
std::string without_controls(std::string_view text) {
    std::string kept;
    for (std::size_t at = 0; (at = text.find_first_of("\t\r\n")) != std::string_view::npos;) {
        kept += printable(text.substr(0, at)) + text[at];
        text.remove_prefix(at + 1);
    }
    return kept + printable(text);
}

/// A spreadsheet that splits at semicolons or tabs ignores our quotes, so it would start a cell after each of those.
std::string defused(std::string_view text) {
    std::string safe;
    while (!text.empty()) {
        const std::size_t end = std::min(text.find_first_of(";\t\r\n"), text.size() - 1) + 1;
        const std::string_view piece = text.substr(0, end);
        const std::string_view unquoted = piece.substr(std::min(piece.find_first_not_of('"'), piece.size()));
        safe += looks_like_formula(unquoted) ? "'" : "";
        safe += piece;
        text.remove_prefix(end);
    }
    return safe;
}

bool is_negative_number(std::string_view text) {
    return text.size() > 1 && text.starts_with('-') && text.find_first_not_of("0123456789.", 1) == std::string::npos;
}

std::string text_field(std::string_view text) {
    if (is_negative_number(text)) {
        return std::string(text);
    }
    std::string safe = defused(without_controls(text));
    if (safe.find_first_of(",;\"\t\r\n") == std::string::npos) {
        return safe;
    }
    std::string quoted = "\"";
    for (const char c : safe) {
        quoted.append(c == '"' ? 2 : 1, c);
    }
    return quoted + '"';
}

std::string outcome_fields(const VariantResult& variant) {
    const std::optional<TokenCounts>& counts = variant.counts;
    return fmt::format(
        ",{},{},{},{},{}", variant.is_fit, variant.fitness ? json_of(*variant.fitness).text : "",
        counts ? fmt::format("{},{},{},{}", counts->produced, counts->consumed, counts->missing, counts->remaining)
               : ",,,",
        variant.unknown_events, variant.ongoing);
}

std::string alignment_fields(const CheckResult& result, const VariantResult& variant) {
    const auto list = [](const std::vector<std::string>& names) {
        return text_field(fmt::to_string(fmt::join(names, " | ")));
    };
    return fmt::format(",{},{},{}",
                       variant.aligned ? fmt::format("{},{}", variant.aligned->cost, variant.aligned->optimal()) : ",",
                       list(skipped_activities(result, variant)), list(next_activities(result, variant)));
}

}  // namespace

std::string result_csv(const CheckResult& result) {
    std::string csv =
        "case_id,trace_is_fit,trace_fitness,produced_tokens,consumed_tokens,missing_tokens,remaining_tokens,"
        "unknown_events,ongoing,variant,deviating_events";
    csv += result.method == Method::alignments ? ",cost,optimal,skipped_activities,next_activities" : "";
    const std::string own_columns = "," + csv + ",";
    for (const std::string& name : result.attribute_names) {
        const bool clashes = own_columns.find("," + name + ",") != std::string::npos;
        csv += "," + text_field(clashes ? "case:" + name : name);
    }
    csv += '\n';

    std::vector<std::string> outcomes;
    outcomes.reserve(result.variants.size());
    for (const VariantResult& variant : result.variants) {
        const std::vector<std::size_t> deviating = variant.deviating_events.value_or(std::vector<std::size_t>());
        outcomes.push_back(
            fmt::format("{},{},{}", outcome_fields(variant), outcomes.size(), fmt::join(deviating, " ")));
        outcomes.back() += result.method == Method::alignments ? alignment_fields(result, variant) : "";
    }
    for (const Case& each : result.cases) {
        csv += text_field(each.id);
        csv += outcomes[each.variant];
        for (const std::string& value : each.attributes) {
            csv += "," + text_field(value);
        }
        csv += '\n';
    }
    return csv;
}

}  // namespace blindfit
