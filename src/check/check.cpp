// Planning a check.

#include "check/check.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "check/batching.hpp"
#include "core/option.hpp"
#include "core/text.hpp"
#include "options/settings.hpp"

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

CheckOptions in_effect(const Options& given, const EventLog& log) {
    CheckOptions options = with_reading_recorded(given);
    for (std::string& name : options.end_activities) {
        name = normalise_label(name);
        name = log.activity_called(name).value_or(name);
    }
    return options;
}

bool is_fingerprint(std::string_view text, const ModelDescription& model) {
    const std::string given = ascii_lower(text);
    return given == model.fingerprint || "sha256:" + given == model.fingerprint;
}

}  // namespace

CheckOptions with_reading_recorded(const Options& options) {
    CheckOptions check = options.check;
    check.recorded_options.merge(Settings{options}.recorded(Group::log));
    return check;
}

Check::Check(const EventLog& log, ModelDescription model, const Options& options, Earlier earlier, ModelSource source,
             std::optional<Remote> remote, KeptBatches* kept)
    : model_(std::move(model)),
      options_(in_effect(options, log)),
      open_(log, options_),
      source_(source),
      remote_(std::move(remote)),
      kept_(kept),
      earlier_(std::move(earlier)),
      inputs_(match_activities(log, model_.activities)) {
    if (options_.expect_model && !is_fingerprint(*options_.expect_model, model_)) {
        throw Error(
            ErrorCode::refused,
            compose(
                "model {} has the fingerprint {}, but {} asks for {}; ask the model owner whether the net has changed",
                quote(model_.name), quote(model_.fingerprint), option::expect_model, quote(*options_.expect_model)));
    }
    if (options_.method != Method::replay && engine().only_replays) {
        throw cannot_run(options_.engine, options_.method);
    }
    if (options_.method != model_.method) {
        throw Error(ErrorCode::invalid_usage, compose("model {} is described for {}; use that, or ask the model owner",
                                                      quote(model_.name), option::method.with(name_of(model_.method))));
    }
    if (options_.jobs == 0) {
        throw Error(ErrorCode::invalid_usage, compose("{} is 0; give 1 or more", option::jobs));
    }
    why_not_reused_ = earlier_ ? why_not_reusable(*earlier_, evidence()) : std::nullopt;
    if (earlier_ && !why_not_reused_) {
        reuse_.emplace(*earlier_, open_);
    }
    batches_ = fill_lanes(options_);
    take_over();
    for (std::size_t bands = 2; kept_ && variants_to_check() > narrowest_band && bands <= most_bands; ++bands) {
        const std::uint64_t unpaid = lanes_needed();
        std::vector<CheckBatch> before = std::exchange(batches_, fill_lanes(options_, bands));
        take_over();
        if (lanes_needed() >= unpaid) {
            batches_ = std::move(before);
        }
    }
    weigh(batches_);
    book_together();
    work_ = cost().seconds;
}

Cost Check::cost() const {
    Cost total;
    for (const std::size_t batch : pending()) {
        total.traffic += batches_[batch].cost.traffic;
        total.seconds += batches_[batch].cost.seconds;
    }
    return total;
}

bool Check::reuses(std::uint32_t variant) const {
    return reuse_ && reuse_->holds(variant);
}

std::size_t Check::variants_to_check() const {
    const auto add = [](std::size_t sum, const Batch& batch) { return sum + batch.lanes.size(); };
    return std::accumulate(batches_.begin(), batches_.end(), std::size_t{0}, add);
}

std::vector<CheckBatch> Check::cut(const CheckOptions& options) const {
    std::vector<CheckBatch> batches = fill_lanes(options);
    weigh(batches);
    return batches;
}

void Check::weigh(std::vector<CheckBatch>& batches) const {
    for (CheckBatch& batch : batches) {
        if (remote_ && engine().plan_for_a_line != nullptr) {
            batch.plan = engine().plan_for_a_line(model_.shape, batch.plan, remote_->offer.limits.memory_bytes);
        }
        batch.cost = engine().estimate(model_.shape, batch);
        batch.cost.traffic.rounds = source_ == ModelSource::files ? 1 : batch.cost.traffic.rounds;
    }
}

std::vector<CheckBatch> Check::fill_lanes(const CheckOptions& options, std::size_t bands) const {
    std::vector<std::uint32_t> variants;
    for (std::uint32_t variant = 0; variant < log_.variants.size(); ++variant) {
        if (!reuses(variant)) {
            variants.push_back(variant);
        }
    }
    const Padding padding = options.lanes ? Padding::all : options.pad_steps ? Padding::steps : Padding::none;
    std::vector<PlannedBatch> plans = plan_batches(log_, std::move(variants), options);
    if (remote_ && !plans.empty() && padding == Padding::none && !engine().pads_on_request) {
        cut_into_bands(plans, bands);
    }
    std::vector<CheckBatch> batches;
    for (PlannedBatch& planned : plans) {
        CheckBatch batch{{std::move(planned.plan), {}, padding}, std::move(planned.variants)};
        for (const std::uint32_t variant : batch.variants) {
            const Trace& trace = log_.variants[variant];
            Lane& lane =
                batch.lanes.emplace_back(Lane{std::vector<std::int32_t>(trace.size()), open_.finished()[variant]});
            std::ranges::transform(trace, lane.events.begin(), [&](ActivityId id) { return inputs_[index_of(id)]; });
        }
        batches.push_back(std::move(batch));
    }
    return batches;
}

}  // namespace blindfit
