#include "report/preview.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "core/csv_text.hpp"
#include "core/text.hpp"
#include "core/wording.hpp"
#include "report/report.hpp"
#include "report/result_members.hpp"

namespace blindfit {
namespace {

std::string phrases(std::string_view title, const std::vector<std::string>& items) {
    std::string text = fmt::format("{}\n", title);
    for (const std::string& item : items) {
        text += hanging("  -", 4, printable(item));
    }
    return text;
}

std::vector<std::string> only_in_model(const Check& check) {
    const std::set<std::string> in_log(check.log().activities.begin(), check.log().activities.end());
    std::vector<std::string> names = check.model().activities;
    std::erase_if(names, [&](const std::string& name) { return in_log.contains(name); });
    return names;
}

}  // namespace

std::string preview_text(const Check& check, const Cost& cost) {
    const Learnt learnt = check.learnt();
    std::string text = phrases("The model owner will learn", learnt.model_owner) +
                       phrases("The log owner will learn", learnt.log_owner);
    if (!check.engine().encrypts()) {
        return text;
    }
    return text + fmt::format("Expect about {}, with {} sent and {} received in {}.\n", format_seconds(cost.seconds),
                              format_bytes(cost.traffic.bytes_sent), format_bytes(cost.traffic.bytes_received),
                              counted(cost.traffic.rounds, "round"));
}

std::string preview_json(const Check& check, const JsonText& offer) {
    const Cost cost = check.estimate();
    return JsonObject::document("blindfit-dry-run", 1)
        .add("model_name", check.model().name)
        .add("model_fingerprint", check.model().fingerprint)
        .add("method", name_of(check.model().method))
        .add("disclosure", name_of(check.model().disclosure))
        .add("batches", check.batches().size())
        .add("estimate", add_traffic(JsonObject().add("seconds", cost.seconds), cost.traffic).finish())
        .add("learnt", check.learnt())
        .add("unknown_activities", check.unknown_activities())
        .add("map_to_fill_in", map_to_fill_in(check))
        .add("offer", offer)
        .finish()
        .text;
}

std::string map_to_fill_in(const Check& check) {
    std::string csv = "log,model,events,remark\n";
    const auto add_row = [&](const std::string& log, const std::string& model, const std::string& events,
                             const std::string& remark) {
        csv += fmt::format("{},{},{},{}\n", csv_field(log), csv_field(model), events, csv_field(remark));
    };
    LogNames renamed = check.log().log_names;
    for (const UnknownActivity& activity : check.unknown_activities()) {
        const std::vector<std::string>& matches = activity.likely_matches;
        const std::string remark = matches.empty() ? "not in the model"
                                   : matches.size() == 1
                                       ? "a guess"
                                       : "a guess; or else " + quote_some(std::span(matches).subspan(1));
        const auto entry = renamed.extract(activity.name);
        for (const std::string& own : entry ? entry.mapped() : std::vector{activity.name}) {
            add_row(own, activity.near_match.value_or(own == activity.name ? "" : activity.name),
                    std::to_string(activity.events), remark);
        }
    }
    for (const auto& [activity, own_names] : renamed) {
        for (const std::string& own : own_names) {
            if (own != activity) {
                add_row(own, activity, "", "from the map that was given");
            }
        }
    }
    for (const std::string& activity : only_in_model(check)) {
        add_row("", activity, "", "not in the log");
    }
    return csv;
}

std::string unmatched_text(const Check& check) {
    std::string text = unknown_activities_text(check.unknown_activities());
    if (text.empty()) {
        text = "The model has every activity of the log.\n";
    }
    std::vector<std::string> unused = only_in_model(check);
    std::ranges::transform(unused, unused.begin(), quote);
    if (!unused.empty()) {
        text +=
            "Activities of the model that the log lacks\n" + hanging("", 2, fmt::to_string(fmt::join(unused, ", ")));
    }
    return text;
}

}  // namespace blindfit
