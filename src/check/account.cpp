// What a check says of itself: its warnings, who learns what, and the evidence.

#include <fmt/chrono.h>

#include <algorithm>
#include <ctime>

#include "check/check.hpp"
#include "core/text.hpp"
#include "core/version.hpp"
#include "core/wording.hpp"
#include "options/settings.hpp"

namespace blindfit {

Notes Check::warnings() const {
    Notes notes;
    for (const std::string& end : options_.end_activities) {
        if (std::ranges::count(log_.activities, end) == 0) {
            notes.push_back(
                warning(compose("{} names {}, which the log does not have", option::end_activities, quote(end))));
        }
    }
    if (options_.idle_days && options_.method != Method::track && !options_.ongoing &&
        options_.end_activities.empty()) {
        notes.push_back(warning(compose("{} has no effect, since no case is open; add {} or {}", option::idle_days,
                                        option::ongoing, option::end_activities)));
    }
    if (why_not_reused_) {
        notes.push_back(warning(
            compose("nothing is taken from the result given as {}, since {}", option::reuse, *why_not_reused_)));
    }
    if (model_.is_doubtful) {
        notes.push_back(warning("for this model, replay may call a true run unfit; a case that it calls fit does fit"));
    }
    std::ranges::move(privacy_warnings(), std::back_inserter(notes));
    return notes;
}

Notes Check::privacy_warnings() const {
    Notes notes;
    if (engine().unsanitised) {
        notes.push_back(warning(
            fmt::format("the {} engine hides the log, but its results are not sanitised and can confirm a guessed net",
                        name_of(options_.engine))));
    }
    if (engine().encrypts() && model_.disclosure == Disclosure::markings) {
        notes.push_back(
            warning(compose("{} shows the log owner the net's behaviour outright", option::disclose.with("markings"))));
    }
    return notes;
}

std::vector<Message> Check::learnt_by_model_owner() const {
    if (batches_.empty()) {
        return {"that no batch is sent, since every variant is reused"};
    }
    const BatchPlan& first = batches_.front().plan;
    std::vector<Message> learnt;
    learnt.emplace_back(fmt::format("{} of {}{} ({})", counted(batches_.size(), "batch", "batches"),
                                    batches_.size() > 1 && !options_.pad_steps ? "up to " : "",
                                    counted(first.steps(), "step"),
                                    options_.pad_steps ? "as padded" : "each batch's longest trace"));
    if (engine().pads_on_request && !options_.lanes) {
        learnt = {compose("the number of variants ({}), which {} hides", variants_to_check(), option::lanes),
                  options_.pad_steps ? compose("that none has over {} events", first.steps())
                                     : compose("the length of each, which {} hides", option::pad_steps)};
    } else if (!options_.lanes && !options_.pad_steps) {
        learnt.push_back(
            compose("how many variants are still running at every {}th step, within a factor of two ({} at first); "
                    "this buys speed, and {} hides it",
                    lane_change_steps, counted(first.lanes, "lane"), option::lanes.with("full")));
    } else if (first.lanes < max_lanes && batches_.size() > 1) {
        learnt.push_back(
            compose("the number of variants, to within {}; a higher {} shows less", first.lanes, option::lanes));
    } else if (first.lanes < max_lanes) {
        learnt.emplace_back(fmt::format("that a batch holds at most {}", counted(first.lanes, "variant")));
    }

    if (model_.method != Method::replay) {
        learnt.emplace_back("that the method is " + name_of(model_.method));
    }
    if (reuse_) {
        learnt.emplace_back("all this of the new variants alone, and so about how many there are");
    }
    return learnt;
}

Learnt Check::learnt() const {
    if (!engine().encrypts()) {
        const Message all = "nothing is hidden: the clear engine does not encrypt";
        return {{all}, {all}};
    }
    Learnt learnt{learnt_by_model_owner()};
    const Shape& shape = model_.shape;
    learnt.log_owner = {fmt::format("the model's {}", counted(model_.activities.size(), "activity name")),
                        fmt::format("the program's shape ({} a step) and its timing", step_text(shape)),
                        std::string(disclosed_results(model_.method, model_.disclosure))};
    if (shape.referee_states > 0) {
        learnt.log_owner.emplace_back(
            "whether each variant is a run, and the figures of replay before that corrects them");
    }
    if (engine().unsanitised) {
        learnt.log_owner.emplace_back("ciphertexts that are not sanitised, and so can confirm a guessed net");
    }
    return learnt;
}

Evidence Check::evidence() const {
    // The options as they took effect, less those that change no result.
    Settings settings;
    CheckOptions& run = settings.options.check = options_;
    run.lanes = run.pad_steps ? run.lanes.value_or(max_lanes) : run.lanes;
    run.ongoing = run.ongoing || !run.end_activities.empty();
    run.expect_model.reset();
    run.jobs = 1;
    run.reuse.reset();

    NameMap options = settings.recorded(Group::run);
    options.insert({{"engine", name_of(run.engine)},
                    {"lanes", "auto"},
                    {"counting", name_of(model_.counting)},
                    {"disclose", name_of(model_.disclosure)}});
    if (model_.method != Method::replay) {
        options.erase("counting");
    }
    if (model_.method == Method::replay && model_.shape.walk_states + model_.shape.referee_states > 0) {
        options["verdicts"] = "walk";
    }
    if (reuse_) {
        options["reuse"] = fmt::format("the result of {} for the log {}", printable(earlier_->evidence.time),
                                       printable(earlier_->evidence.log_sha256));
    }
    options.insert(run.recorded_options.begin(), run.recorded_options.end());
    const std::string now = fmt::format("{:%Y-%m-%dT%H:%M:%SZ}", fmt::gmtime(std::time(nullptr)));
    return {std::string(version()), now, log_.name, log_.sha256, model_.name, model_.fingerprint, options};
}

}  // namespace blindfit
