// From the outputs of a check's batches to its result.

#include <algorithm>
#include <utility>

#include "check/check.hpp"
#include "check/scoring/scoring.hpp"
#include "core/text.hpp"
#include "log/labels/near_match.hpp"

namespace blindfit {

std::vector<UnknownActivity> Check::unknown_activities() const {
    std::vector<UnknownActivity> unknown;
    for (const auto& [name, events] : size_of(log_).activities) {
        if (events > 0 && !std::ranges::binary_search(model_.activities, name)) {
            unknown.push_back({name, events, std::nullopt});
        }
    }
    constexpr std::size_t most_suggestions = 200;  // A wrong column can make every event an activity of its own.
    for (UnknownActivity& activity : std::span(unknown).first(std::min(unknown.size(), most_suggestions))) {
        activity.likely_matches = likely_matches(activity.name, model_.activities, log_.activities);
        if (!activity.likely_matches.empty()) {
            activity.near_match = activity.likely_matches.front();
        }
    }
    return unknown;
}

void Check::require_shared_labels() const {
    if (inputs_.empty() || std::ranges::any_of(inputs_, [](std::int32_t input) { return input != no_event; })) {
        return;
    }
    // Modellers make up ids such as Activity_0k1x7 and sid-4F2A.
    const auto is_id = [](const std::string& name) {
        const std::vector<std::string> words = words_of(name.substr(0, name.find_first_of("_-")));
        return name.find_first_of("_- ") < name.find(' ') && !words.empty() &&
               is_listed(words.back(), "activity task event sid id");
    };
    const Message column =
        log_.format == "XES"
            ? compose("choose another key with {} or {}, or ", option::activity_column, option::classifier)
        : log_.format == "trace list" ? ""
                                      : compose("choose another column with {}, or ", option::activity_column);
    const auto has_suffix = [](const std::string& name) { return name.find('+') != std::string::npos; };
    const Message suffix =
        std::ranges::any_of(log_.activities, has_suffix) || std::ranges::any_of(model_.activities, has_suffix)
            ? compose("mind the lifecycle suffix ({}, {}), ", option::lifecycle, option::literal_labels)
            : "";
    throw Error(
        ErrorCode::invalid_log,
        compose(
            "{} and {} have no label in common: the log has {}{}, and the model has {}; {}{}match the names with {}",
            printable(log_.name), printable(model_.name), quote_some(log_.activities),
            std::ranges::all_of(log_.activities, is_id) ? ", which look like a diagram's ids in place of its names"
                                                        : "",
            quote_some(model_.activities), suffix, column, option::activity_map));
}

CheckResult Check::score() {
    require_shared_labels();
    CheckResult result{.engine = name_of(options_.engine),
                       .counting = model_.counting,
                       .disclosure = model_.disclosure,
                       .activities = log_.activities,
                       .attribute_names = log_.attribute_names,
                       .unknown_activities = unknown_activities(),
                       .learnt = learnt(),
                       .evidence = evidence(),
                       .notes = log_.notes,
                       .method = model_.method,
                       .model_activities = model_.activities,
                       .log_names = log_.log_names,
                       .dropped_events = log_.dropped_events,
                       .model_source = source_,
                       .unchecked = log_.unchecked,
                       .log_end = log_.end,
                       .stalls_after = model_.method == Method::track ? options_.idle_days : std::nullopt,
                       .is_doubtful = model_.is_doubtful};
    const std::vector<std::size_t> cases = size_of(log_).cases;
    result.variants.reserve(cases.size());
    for (std::uint32_t variant = 0; variant < cases.size(); ++variant) {
        const Trace& trace = log_.variants[variant];
        const std::size_t unknown =
            std::ranges::count(trace, no_event, [&](ActivityId id) { return inputs_[index_of(id)]; });
        result.variants.push_back({.trace = trace,
                                   .cases = cases[variant],
                                   .ongoing = !open_.finished()[variant],
                                   .unknown_events = unknown});
        if (reuses(variant)) {
            reuse_->fill_in(variant, model_, result.variants.back());
        }
    }
    for (CheckBatch& batch : batches_) {
        for (std::size_t i = 0; i < batch.variants.size(); ++i) {
            score_variant(model_, batch.lanes[i], batch.result.lanes[i], result.variants[batch.variants[i]]);
        }
        result.traffic += std::exchange(batch.result, {}).traffic;
    }
    if (remote_) {
        result.evidence.options["server"] = remote_->address;
    }
    result.cases.reserve(log_.cases.size());
    for (const Case& each : log_.cases) {
        result.cases.push_back({each.id, each.variant, each.attributes, each.start,
                                result.variants[each.variant].is_fit && model_.method != Method::track
                                    ? std::vector<Instant>()
                                    : each.times,
                                each.end});
    }
    if (reuse_) {
        reuse_->mark_cases(result);
    }
    score_log(result);
    std::ranges::copy(warnings(), std::back_inserter(result.notes));
    result.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
    return result;
}

}  // namespace blindfit
