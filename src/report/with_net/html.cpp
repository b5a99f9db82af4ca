#include <fmt/format.h>
#include <openssl/evp.h>
#include <openssl/sha.h>

#include <array>

#include "blindfit/error.hpp"
#include "core/bytes.hpp"
#include "core/text.hpp"
#include "model/drawing/draw.hpp"
#include "page_files.hpp"
#include "report/alignment_text.hpp"
#include "report/report.hpp"
#include "report/result_members.hpp"

namespace blindfit {
namespace {

constexpr std::chrono::seconds draw_time(20);

std::string base64(ByteView bytes) {
    Bytes text((bytes.size() + 2) / 3 * 4 + 1);
    text.resize(static_cast<std::size_t>(EVP_EncodeBlock(text.data(), bytes.data(), static_cast<int>(bytes.size()))));
    return std::string(as_text(text));
}

/// How a Content-Security-Policy names one inline script or style sheet.
std::string policy_source(std::string_view content) {
    std::array<std::uint8_t, SHA256_DIGEST_LENGTH> digest{};
    SHA256(as_bytes(content).data(), content.size(), digest.data());
    return fmt::format("'sha256-{}'", base64(digest));
}

std::string replaced(std::string_view text, char from, std::string_view to) {
    std::string result;
    result.reserve(text.size());
    for (std::size_t at = 0; (at = text.find(from)) != std::string_view::npos; text.remove_prefix(at + 1)) {
        result.append(text.substr(0, at)).append(to);
    }
    result.append(text);
    return result;
}

std::string html_text(std::string_view text) {
    return replaced(replaced(text, '&', "&amp;"), '<', "&lt;");
}

/// A reader of the page has no use for the folders on its author's machine.
std::string title_of(std::string_view path) {
    path = path.substr(0, path.find_last_not_of('/') + 1);
    return html_text(printable(path.substr(path.rfind('/') + 1)));
}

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

/// Each model move, as the number of events before it and its activity.
JsonText skips_of(const CheckResult& result, const VariantResult& variant) {
    std::vector<std::vector<JsonText>> skips;
    for (std::size_t at = 0; variant.alignment && at < variant.alignment->size(); ++at) {
        if (const AlignedMove& move = (*variant.alignment)[at]; move.kind == AlignedMove::Kind::model) {
            skips.push_back({json_of(at - skips.size()), json_of(result.activity_of(move))});
        }
    }
    return json_of(skips);
}

/// In the order in which report.js unpacks it. Names for each field would make a large page several times larger.
JsonText variant_row(const CheckResult& result, const VariantResult& variant) {
    const std::optional<TokenCounts>& counts = variant.counts;
    const auto position = [](ActivityId activity) { return index_of(activity); };
    std::vector row{json_array(variant.trace, position),
                    json_of(variant.is_fit),
                    json_of(variant.ongoing),
                    json_of(variant.fitness),
                    json_of(variant.unknown_events),
                    json_of(variant.deviating_events),
                    counts
                        ? json_of(std::vector{counts->produced, counts->consumed, counts->missing, counts->remaining})
                        : JsonText()};
    if (variant.aligned) {
        row.insert(row.end(),
                   {json_of(variant.aligned->cost), json_of(variant.aligned->optimal()), skips_of(result, variant),
                    variant.next_activities ? json_of(next_activities(result, variant)) : JsonText()});
    }
    return json_of(row);
}

JsonText case_row(const Case& each) {
    std::vector row{json_of(each.id), json_of(each.variant)};
    for (const std::string& value : each.attributes) {
        row.push_back(json_of(value));
    }
    return json_of(row);
}

std::string page_data(const SavedResult& saved, Notes& notes) {
    JsonObject data = result_overview(saved);
    data.add("drawing", saved.net ? drawing(*saved.net, notes) : JsonText())
        .add("variants",
             json_array(saved.result.variants, [&](const auto& variant) { return variant_row(saved.result, variant); }))
        .add("cases", json_array(saved.result.cases, case_row));
    // JSON has a '<' only inside strings, and without one nothing can end the element that holds it.
    return replaced(data.finish().text, '<', "\\u003c");
}

/// Fills each {{name}} in one pass, so that no value is ever searched for names.
std::string filled(std::string_view form, const std::map<std::string_view, std::string_view>& values) {
    std::string page;
    for (std::size_t at = 0; (at = form.find("{{")) != std::string_view::npos;) {
        const std::size_t end = form.find("}}", at);
        page.append(form.substr(0, at)).append(values.at(form.substr(at + 2, end - at - 2)));
        form.remove_prefix(end + 2);
    }
    page.append(form);
    return page;
}

}  // namespace

std::string report_html(const SavedResult& saved, Notes& notes) {
    const std::string policy = fmt::format(
        "default-src 'none'; script-src {}; style-src {}; img-src data:; base-uri 'none'; form-action 'none'",
        policy_source(page::js), policy_source(page::css));
    const Evidence& evidence = saved.result.evidence;
    return filled(page::html, {{"policy", policy},
                               {"log", title_of(evidence.log_name)},
                               {"model", title_of(evidence.model_name)},
                               {"summary", html_text(summary_text(saved.result))},
                               {"data", page_data(saved, notes)},
                               {"style", page::css},
                               {"script", page::js}});
}

}  // namespace blindfit
