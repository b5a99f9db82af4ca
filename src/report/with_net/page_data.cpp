// Variants and cases are rows, since names for each field would make a large page several times larger.
#include "report/with_net/page_data.hpp"

#include <fmt/format.h>

#include "blindfit/error.hpp"
#include "core/option.hpp"
#include "log/time/timestamp.hpp"
#include "model/drawing/draw.hpp"
#include "report/csv.hpp"
#include "report/phrases.hpp"
#include "report/with_net/page_orders.hpp"
#include "report/with_net/places.hpp"
#include "saved_result/result_members.hpp"

namespace blindfit {
namespace {

constexpr std::chrono::seconds draw_time(20);

/// The page shows it as an image, where nothing in it could run.
JsonText drawing(const NetFigures& figures, Notes& notes) {
    try {
        const PlaceFigures places{figures.missing, figures.remaining};
        return JsonObject().add("svg_base64", base64(as_bytes(draw_svg(figures.net, &places, draw_time)))).finish();
    } catch (const Error& error) {
        notes.push_back({Note::Level::note, fmt::format("the report has no drawing of the net: {}", error.what())});
        return JsonObject().add("problem", error.what()).finish();
    }
}

/// Each model move: the number of events before it, its activity, and the kind of deviation that it is part of.
JsonText gaps_of(const VariantDiagnosis& diagnosis) {
    std::vector<std::vector<JsonText>> gaps;
    for (std::size_t at = 0; at < diagnosis.moves.size(); ++at) {
        if (const NamedMove& move = diagnosis.moves[at]; move.kind == AlignedMove::Kind::model) {
            gaps.push_back({json_of(at - gaps.size()), json_of(move.name),
                            json_of(kind_name(move.deviation.value_or(DeviationKind::skipped)))});
        }
    }
    return json_of(gaps);
}

/// The positions, from 0, of the events that are log moves.
JsonText extras_of(const VariantDiagnosis& diagnosis) {
    std::vector<std::size_t> extras;
    std::size_t event = 0;
    for (const NamedMove& move : diagnosis.moves) {
        if (move.kind == AlignedMove::Kind::log) {
            extras.push_back(event);
        }
        event += move.kind == AlignedMove::Kind::model ? 0 : 1;
    }
    return json_of(extras);
}

JsonText variant_row(const CheckResult& result, const VariantResult& variant, const VariantDiagnosis& diagnosis) {
    const std::optional<TokenCounts>& counts = variant.counts;
    const auto position = [](ActivityId activity) { return index_of(activity); };
    const auto finding_row = [](const Finding& finding) {
        std::vector row{json_of(finding.cause), json_of(finding.position), json_of(finding.detail)};
        if (finding.stretch) {
            row.insert(row.end(), {json_of(finding.activity), json_of(finding.stretch)});
        }
        return row;
    };
    return json_of(std::vector{
        json_array(variant.trace, position), json_of(variant.is_fit), json_of(variant.ongoing),
        json_of(variant.fitness),
        counts ? json_of(std::vector{counts->missing, counts->remaining, counts->consumed, counts->produced})
               : JsonText(),
        variant.aligned ? json_of(std::vector{variant.aligned->cost, variant.aligned->worst}) : JsonText(),
        json_array(diagnosis.findings, finding_row), gaps_of(diagnosis),
        variant.next_activities ? json_of(next_activities(result, variant)) : JsonText(), extras_of(diagnosis),
        json_of(variant.unknown_events)});
}

/// What is empty at the end of the row is left out.
JsonText case_row(const Case& each, const VariantDiagnosis& diagnosis) {
    const auto time = [&](const Finding& finding) { return time_of(finding, each); };
    std::vector row{json_of(each.id), json_of(each.variant), json_of(each.attributes),
                    json_of(iso_text(each.start).value_or("").substr(0, std::size("2025-12-31") - 1)),
                    each.times.empty() ? JsonText{"[]"} : json_array(diagnosis.findings, time)};
    while (row.size() > 2 && (row.back().text == "[]" || row.back().text == R"("")")) {
        row.pop_back();
    }
    return json_of(row);
}

JsonText cause_row(const Cause& cause) {
    return members_of(cause).add("text", cause_text(cause)).finish();
}

JsonText account_json(const DisclosureAccount& account, Spelling spelling) {
    return JsonObject()
        .add("given", account.given)
        .add("left_out", account.left_out)
        .add("chosen_by", spell(account.chosen_by, spelling))
        .add("how_to_get_more", spell(account.how_to_get_more, spelling))
        .finish();
}

JsonText place_shares(const SavedResult& saved) {
    const auto shares = saved.net ? shares_of(*saved.net, saved.result) : std::nullopt;
    const auto row = [](const PlaceShare& share) {
        return std::vector{json_of(share.variant), json_of(share.place), json_of(share.missing),
                           json_of(share.remaining)};
    };
    return shares ? json_array(*shares, row) : JsonText();
}

JsonText own_labels(const SavedResult& saved) {
    const auto label = [&](const Transition& each) {
        return each.label ? json_of(own_name(saved.result, *each.label)) : JsonText();
    };
    return saved.net ? json_array(saved.net->net.transitions, label) : JsonText{"[]"};
}

JsonText csv_parts(const CheckResult& result) {
    const CaseTable table = case_table(result);
    return JsonObject()
        .add("cases_header", table.header)
        .add("deviations_header", deviations_header(result))
        .add("outcomes", table.outcomes)
        .finish();
}

/// The hints that name options, in the words of the front end that made the page.
JsonText hints_json(const CheckResult& result, const Diagnosis& diagnosis, Spelling spelling) {
    const Message unknown =
        compose("Rename one with {}, or leave it out with {}.{}", option::activity_map, option::ignore_activity,
                spelling == Spelling::command ? " --dry-run --write-map writes a map to fill in." : "");
    return JsonObject()
        .add("open_cases", spell(hint_at_open_cases(result, diagnosis), spelling))
        .add("unknown", spell(unknown, spelling))
        .add("unchecked", spell(compose("They are longer than {} allowed.", option::max_events), spelling))
        .finish();
}

}  // namespace

std::string base64(ByteView bytes) {
    constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    std::string text;
    for (std::size_t at = 0; at < bytes.size(); at += 3) {
        const auto byte = [&](std::size_t offset) { return at + offset < bytes.size() ? bytes[at + offset] : 0U; };
        const std::uint32_t group = byte(0) << 16U | byte(1) << 8U | byte(2);
        for (std::size_t digit = 0; digit < 4; ++digit) {
            text += at + digit <= bytes.size() ? digits[group >> (18 - 6 * digit) & 63U] : '=';
        }
    }
    return text;
}

std::string page_data(const SavedResult& saved, Notes& notes, Spelling spelling) {
    const CheckResult& result = saved.result;
    const Diagnosis diagnosis = diagnose(result, Stretches::whole);
    auto next = diagnosis.variants.begin();
    return result_overview(saved)
        .add("drawing", saved.net ? drawing(*saved.net, notes) : JsonText())
        .add("account", account_json(account_of(result), spelling))
        .add("limits", limits_of(result))
        .add("hints", hints_json(result, diagnosis, spelling))
        .add("csv", csv_parts(result))
        .add("place_shares", place_shares(saved))
        .add("own_labels", own_labels(saved))
        .add("orders", result.method == Method::track ? page_orders(result, diagnosis, spelling) : JsonText())
        .add("own_names", json_array(result.activities, [&](const auto& name) { return own_name(result, name); }))
        .add("causes", json_array(diagnosis.causes, cause_row))
        .add("variants",
             json_array(result.variants, [&](const auto& each) { return variant_row(result, each, *next++); }))
        .add("cases", json_array(result.cases,
                                 [&](const Case& each) { return case_row(each, diagnosis.variants[each.variant]); }))
        .finish()
        .text;
}

}  // namespace blindfit
