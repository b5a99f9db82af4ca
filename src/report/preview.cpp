#include "report/preview.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <set>

#include "check/savings.hpp"
#include "core/text.hpp"
#include "core/wording.hpp"
#include "report/report.hpp"
#include "saved_result/result_members.hpp"

namespace blindfit {
namespace {

constexpr std::array<std::pair<int, std::string_view>, 3> line_rates{
    {{10, "10 Mbit/s"}, {100, "100 Mbit/s"}, {1000, "1 Gbit/s"}}};

/// Batches that run side by side fill each other's waits by about half, as they share the line and the cores.
double seconds_on_line(const Check& check, double round_trip, int megabits) {
    constexpr double trips_to_open_a_batch = 4;
    const LineModel line{static_cast<std::uint64_t>(1e6 * round_trip), static_cast<std::uint64_t>(megabits)};
    double all = 0;
    double longest = 0;
    for (const std::size_t batch : check.pending()) {
        const double seconds = check.engine().seconds_on_line(check.model().shape, check.batches()[batch], line) +
                               trips_to_open_a_batch * round_trip;
        all += seconds;
        longest = std::max(longest, seconds);
    }
    const auto [traffic, work, why_unsafe] = check.cost();
    const std::uint64_t travel = line.microseconds_for(std::max(traffic.bytes_sent, traffic.bytes_received));
    return std::max({check.options().jobs == 1 ? all : (all + longest) / 2, 1e-6 * static_cast<double>(travel), work});
}

std::string phrases(std::string_view title, const std::vector<Message>& items, Spelling spelling) {
    std::string text = fmt::format("{}\n", title);
    for (const Message& item : items) {
        text += hanging("  -", 4, printable(spell(item, spelling)));
    }
    return text;
}

std::vector<std::string> only_in_model(const Check& check) {
    const std::set<std::string> in_log(check.log().activities.begin(), check.log().activities.end());
    std::vector<std::string> names = check.model().activities;
    std::erase_if(names, [&](const std::string& name) { return in_log.contains(name); });
    return names;
}

/// Absent unless a server was asked.
std::optional<double> round_trip_of(const Check& check) {
    return check.remote() ? check.remote()->offer.round_trip : std::nullopt;
}

std::string offer_text(const Offer& offer, std::uint64_t lanes_needed) {
    std::string text = "Models on offer\n";
    for (const auto& [model, engine] : offer.models) {
        text +=
            fmt::format("  {} ({}): {}, {}, discloses {}, {}\n", model.name, engine,
                        counted(model.activities.size(), "activity", "activities"),
                        model.method == Method::replay ? name_of(model.counting) + " counting" : name_of(model.method),
                        name_of(model.disclosure), printable(model.fingerprint));
    }
    return text + fmt::format("Quota\n  {}; this check takes {}\n",
                              offer.lanes_left ? counted(*offer.lanes_left, "lane") +
                                                     (offer.quota_is_monthly ? " left this month" : " left")
                                               : "no limit",
                              counted(lanes_needed, "lane"));
}

JsonText offer_json(const Offer& offer, std::uint64_t lanes_needed) {
    const auto entry = [](const OfferedModel& model) {
        return JsonObject()
            .add("name", model.description.name)
            .add("engine", model.engine)
            .add("method", name_of(model.description.method))
            .add("counting", name_of(model.description.counting))
            .add("disclosure", name_of(model.description.disclosure))
            .add("fingerprint", model.description.fingerprint)
            .finish();
    };
    return JsonObject()
        .add("models", json_array(offer.models, entry))
        .add("lanes_left", offer.lanes_left)
        .add("quota_is_monthly", offer.quota_is_monthly)
        .add("lanes_needed", lanes_needed)
        .finish();
}

}  // namespace

std::string preview_text(const Check& check, Spelling spelling) {
    const Cost cost = check.cost();
    const Learnt learnt = check.learnt();
    std::string text = phrases("The model owner will learn", learnt.model_owner, spelling) +
                       phrases("The log owner will learn", learnt.log_owner, spelling);
    if (const std::size_t reused = check.log().variants.size() - check.variants_to_check(); reused > 0) {
        text += fmt::format("The earlier result holds {} of {}.\n", format_count(reused),
                            counted(check.log().variants.size(), "variant"));
    }
    const std::size_t pending = check.pending().size();
    if (const std::size_t all = check.batches().size(); pending < all) {
        text += fmt::format("An earlier run finished {} of {}.\n", all - pending, counted(all, "batch", "batches"));
    }
    if (!check.engine().encrypts() || pending == 0) {
        return text;
    }
    const std::string traffic =
        fmt::format("{} sent and {} received in {}", format_bytes(cost.traffic.bytes_sent),
                    format_bytes(cost.traffic.bytes_received), counted(cost.traffic.rounds, "round"));
    if (const auto round_trip = round_trip_of(check)) {
        std::vector<std::string> times;
        times.reserve(line_rates.size());
        for (const auto& [megabits, name] : line_rates) {
            times.push_back(
                fmt::format("{} at {}", format_seconds(seconds_on_line(check, *round_trip, megabits)), name));
        }
        text += fmt::format("Expect {}. With the measured round trip of {:.0f} ms, that takes about\n  {}.\n", traffic,
                            1000 * *round_trip, fmt::join(times, ", "));
    } else {
        text += fmt::format("Expect about {}, with {}.\n", format_seconds(cost.seconds), traffic);
    }
    const std::vector<Message> ways = ways_to_save(check);
    return text + (ways.empty() ? "" : phrases("To make it cheaper", ways, spelling));
}

std::string preview_json(const Check& check, Spelling spelling, bool with_net) {
    const Learnt learnt = check.learnt();
    const Cost cost = check.cost();
    const std::optional<double> round_trip = round_trip_of(check);
    JsonObject line;
    line.add("round_trip_seconds", round_trip);
    for (const auto& [megabits, name] : line_rates) {
        line.add(fmt::format("seconds_at_{}_mbit", megabits),
                 round_trip ? seconds_on_line(check, *round_trip, megabits) : 0);
    }
    return JsonObject::document("blindfit-dry-run", 1)
        .add("model_name", check.model().name)
        .add("model_fingerprint", with_net || check.remote() ? check.model().fingerprint : "")
        .add("method", name_of(check.model().method))
        .add("disclosure", name_of(check.model().disclosure))
        .add("batches", check.batches().size())
        .add("reused_variants", check.log().variants.size() - check.variants_to_check())
        .add("estimate", add_traffic(JsonObject().add("seconds", cost.seconds), cost.traffic).finish())
        .add("line", round_trip ? line.finish() : JsonText())
        .add("ways_to_save", check.engine().encrypts() ? spelt(ways_to_save(check), spelling) : std::vector<Message>())
        .add("learnt", Learnt{spelt(learnt.model_owner, spelling), spelt(learnt.log_owner, spelling)})
        .add("unknown_activities", check.unknown_activities())
        .add("map_to_fill_in", map_to_fill_in(check))
        .add("offer", round_trip ? offer_json(check.remote()->offer, check.lanes_needed()) : JsonText())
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

std::string dry_run_text(const Check& check, Spelling spelling) {
    std::string text = spell(unknown_activities_text(check.unknown_activities()), spelling);
    if (text.empty()) {
        text = "The model has every activity of the log.\n";
    }
    std::vector<std::string> unused = only_in_model(check);
    std::ranges::transform(unused, unused.begin(), quote);
    if (!unused.empty()) {
        text +=
            "Activities of the model that the log lacks\n" + hanging("", 2, fmt::to_string(fmt::join(unused, ", ")));
    }
    return preview_text(check, spelling) + text +
           (round_trip_of(check) ? offer_text(check.remote()->offer, check.lanes_needed()) : "");
}

}  // namespace blindfit
