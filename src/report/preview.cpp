#include "report/preview.hpp"

#include <fmt/format.h>

#include <set>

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
        .add("offer", offer)
        .finish()
        .text;
}

std::string unmatched_text(const Check& check) {
    const EventLog& log = check.log();
    std::string text = unknown_activities_text(check.unknown_activities());
    if (text.empty()) {
        text = "The model has every activity of the log.\n";
    }
    const std::set<std::string> in_log(log.activities.begin(), log.activities.end());
    std::vector<std::string> unused;
    for (const std::string& activity : check.model().activities) {
        if (!in_log.contains(activity)) {
            unused.push_back(quote(activity));
        }
    }
    if (!unused.empty()) {
        text +=
            "Activities of the model that the log lacks\n" + hanging("", 2, fmt::to_string(fmt::join(unused, ", ")));
    }
    return text;
}

}  // namespace blindfit
