#include "check/check.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "check/batching.hpp"
#include "check/scoring/scoring.hpp"
#include "core/text.hpp"
#include "log/labels/likely_matches.hpp"

namespace blindfit {
namespace {

/// For each of the log's activities, the model's input for it.
std::vector<std::int32_t> match_activities(const EventLog& log, const std::vector<std::string>& offered) {
    std::vector<std::int32_t> inputs(log.activities.size());
    std::ranges::transform(log.activities, inputs.begin(), [&](const std::string& name) {
        const auto found = std::ranges::lower_bound(offered, name);
        return found != offered.end() && *found == name ? static_cast<std::int32_t>(found - offered.begin()) : no_event;
    });
    return inputs;
}

bool is_finished(const EventLog& log, const Trace& trace, const CheckOptions& options) {
    if (options.end_activities.empty()) {
        return !options.ongoing;
    }
    return !trace.empty() && std::ranges::count(options.end_activities, log.activities[index_of(trace.back())]) > 0;
}

bool is_fingerprint(std::string_view text, const ModelDescription& model) {
    const std::string given = ascii_lower(text);
    return given == model.fingerprint || "sha256:" + given == model.fingerprint;
}

std::vector<std::size_t> cases_per_variant(const EventLog& log) {
    std::vector<std::size_t> counts(log.variants.size());
    for (const Case& one : log.cases) {
        ++counts[one.variant];
    }
    return counts;
}

}  // namespace

Check::Check(const EventLog& log, ModelDescription model, CheckOptions options, bool over_a_line,
             std::shared_ptr<const CheckResult> earlier)
    : log_(log),
      model_(std::move(model)),
      options_(std::move(options)),
      over_a_line_(over_a_line),
      earlier_(std::move(earlier)),
      inputs_(match_activities(log, model_.activities)) {
    if (options_.expect_model && !is_fingerprint(*options_.expect_model, model_)) {
        throw Error(ErrorCode::refused,
                    fmt::format("model {} has the fingerprint {}, but --expect-model asks for {}; ask the model owner "
                                "whether the net has changed",
                                quote(model_.name), quote(model_.fingerprint), quote(*options_.expect_model)));
    }
    if (options_.method == Method::alignments && !engine().aligns) {
        throw cannot_align(options_.engine);
    }
    if (options_.method != model_.method) {
        throw Error(ErrorCode::invalid_usage,
                    fmt::format("model {} is described for --method {}; use that, or ask the model owner",
                                quote(model_.name), name_of(model_.method)));
    }
    if (options_.jobs == 0) {
        throw Error(ErrorCode::invalid_usage, "--jobs is 0; give 1 or more");
    }
    for (std::string& name : options_.end_activities) {
        name = normalise_label(name);
        name = log.activity_called(name).value_or(name);
    }
    if (earlier_ && !why_not_reusable(*earlier_, evidence())) {
        reuse_.emplace(*earlier_, log);
    }
    plan();
}

bool Check::reuses(std::uint32_t variant) const {
    return reuse_ && reuse_->holds(variant, !is_finished(log_, log_.variants[variant], options_));
}

std::size_t Check::variants_to_check() const {
    std::size_t count = 0;
    for (const Batch& batch : batches_) {
        count += batch.lanes.size();
    }
    return count;
}

void Check::plan() {
    std::vector<std::uint32_t> variants;
    for (std::uint32_t variant = 0; variant < log_.variants.size(); ++variant) {
        if (!reuses(variant)) {
            variants.push_back(variant);
        }
    }
    const Padding padding = options_.lanes ? Padding::all : options_.pad_steps ? Padding::steps : Padding::none;
    std::vector<PlannedBatch> plans = plan_batches(log_, std::move(variants), options_);
    // Checkpoints of a check in version 1 are of whole batches.
    if (over_a_line_ && !plans.empty() && padding == Padding::none && !engine().pads_on_request &&
        model_.shape.protocol > 1) {
        cut_into_bands(plans, options_.jobs);
    }
    for (PlannedBatch& planned : plans) {
        Batch& batch = batches_.emplace_back(Batch{std::move(planned.plan), {}, padding});
        for (const std::uint32_t variant : planned.variants) {
            const Trace& trace = log_.variants[variant];
            Lane& lane = batch.lanes.emplace_back(
                Lane{std::vector<std::int32_t>(trace.size()), is_finished(log_, trace, options_)});
            std::ranges::transform(trace, lane.events.begin(), [&](ActivityId id) { return inputs_[index_of(id)]; });
        }
        variants_.push_back(std::move(planned.variants));
    }
}

std::vector<UnknownActivity> Check::unknown_activities() const {
    const std::vector<std::size_t> cases = cases_per_variant(log_);
    std::vector<std::size_t> events(log_.activities.size());
    for (std::size_t variant = 0; variant < cases.size(); ++variant) {
        for (const ActivityId activity : log_.variants[variant]) {
            events[index_of(activity)] += cases[variant];
        }
    }
    std::vector<UnknownActivity> unknown;
    for (std::size_t i = 0; i < events.size(); ++i) {
        if (inputs_[i] == no_event && events[i] > 0) {
            unknown.push_back({log_.activities[i], events[i], std::nullopt});
        }
    }
    std::ranges::stable_sort(unknown, std::greater(), &UnknownActivity::events);
    constexpr std::size_t most_suggestions = 200;  // A wrong column can make every event an activity of its own.
    for (UnknownActivity& activity : std::span(unknown).first(std::min(unknown.size(), most_suggestions))) {
        activity.likely_matches = likely_matches(activity.name, model_.activities, log_.activities);
        if (!activity.likely_matches.empty()) {
            activity.near_match = activity.likely_matches.front();
        }
    }
    return unknown;
}

Cost Check::estimate() const {
    Cost total;
    for (const Batch& batch : batches_) {
        const Cost cost = engine().estimate(model_.shape, batch);
        total.traffic += cost.traffic;
        total.seconds += cost.seconds;
    }
    return total;
}

void Check::require_shared_labels() const {
    if (inputs_.empty() || std::ranges::any_of(inputs_, [](std::int32_t input) { return input != no_event; })) {
        return;
    }
    throw Error(
        ErrorCode::invalid_log,
        fmt::format(
            "{} and {} have no label in common: the log has {}, and the model has {}; look for a "
            "lifecycle suffix (--lifecycle, --literal-labels), the wrong column or classifier (--activity-column, "
            "--classifier) or encoding (--encoding), or match the names with --activity-map",
            printable(log_.name), printable(model_.name), quote_some(log_.activities), quote_some(model_.activities)));
}

VariantResult Check::unscored(std::uint32_t variant, std::size_t cases) const {
    const Trace& trace = log_.variants[variant];
    const auto is_unknown = [&](ActivityId id) { return inputs_[index_of(id)] == no_event; };
    return {.trace = trace,
            .cases = cases,
            .ongoing = !is_finished(log_, trace, options_),
            .unknown_events = static_cast<std::size_t>(std::ranges::count_if(trace, is_unknown))};
}

CheckResult Check::finish(std::vector<BatchResult> results) const {
    require_shared_labels();
    if (!std::ranges::equal(results, batches_,
                            [](const auto& a, const auto& b) { return a.lanes.size() == b.lanes.size(); })) {
        throw Error(ErrorCode::invalid_message, "the results belong to another log; run the check again");
    }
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
                       .unchecked = log_.unchecked};
    const std::vector<std::size_t> cases = cases_per_variant(log_);
    result.variants.reserve(cases.size());
    for (std::uint32_t variant = 0; variant < cases.size(); ++variant) {
        result.variants.push_back(unscored(variant, cases[variant]));
        if (reuses(variant)) {
            reuse_->fill_in(variant, model_, result.variants.back());
        }
    }
    for (std::size_t batch = 0; batch < batches_.size(); ++batch) {
        for (std::size_t i = 0; i < variants_[batch].size(); ++i) {
            score_variant(model_, batches_[batch].lanes[i], results[batch].lanes[i],
                          result.variants[variants_[batch][i]]);
        }
        result.traffic += std::exchange(results[batch], {}).traffic;
    }
    result.cases.reserve(log_.cases.size());
    for (const Case& each : log_.cases) {
        result.cases.push_back({each.id, each.variant, each.attributes, each.start,
                                result.variants[each.variant].is_fit ? std::vector<Instant>() : each.times});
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
