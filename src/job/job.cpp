#include "job/job.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "core/option.hpp"
#include "core/text.hpp"
#include "core/wording.hpp"
#include "engine/model_owner/engines.hpp"
#include "job/run_batches.hpp"
#include "report/preview.hpp"

namespace blindfit {
namespace {

/// A warning if the log records events of a BPMN diagram that were read as silent.
Notes hint_at_events(const Model& model, const Check& check) {
    std::vector<std::string> recorded;
    for (const std::string& activity : check.log().activities) {
        if (std::ranges::binary_search(model.silent_events, activity) &&
            std::ranges::count(check.model().activities, activity) == 0) {
            recorded.push_back(activity);
        }
    }
    if (recorded.empty()) {
        return {};
    }
    return {
        warning(compose("{}: the log records {}, which the diagram draws as events, and events are silent; make them "
                        "activities with {}",
                        printable(model.name), quote_some(recorded), option::visible_events))};
}

/// Refuses a log whose activities are mostly the ids of the diagram's.
void refuse_ids(const Model& model, const Check& check) {
    std::vector<std::string> ids;
    for (const std::string& activity : check.log().activities) {
        if (model.names_by_id.contains(activity) && std::ranges::count(check.model().activities, activity) == 0 &&
            model.names_by_id.at(activity) != activity) {
            ids.push_back(activity);
        }
    }
    if (2 * ids.size() > check.log().activities.size()) {
        throw Error(
            ErrorCode::invalid_log,
            compose(
                "{} holds the ids of {} in place of its names, such as {} for {}; choose a column of names with {}, "
                "or give each id its name with {}",
                printable(check.log().name), printable(model.name), quote(ids[0]), quote(model.names_by_id.at(ids[0])),
                option::activity_column, option::activity_map));
    }
}

}  // namespace

void Job::tell(const Notes& notes) {
    const std::lock_guard lock(listener_mutex_);
    for (const Note& note : notes) {
        told_.push_back(note);
        front_end_.tell(note);
    }
}

bool Job::has_net_figures() const {
    return model_ && check_->model().method == Method::replay && check_->model().disclosure != Disclosure::verdict;
}

std::string Job::preview() const {
    return check_->engine().encrypts() ? preview_text(*check_, front_end_.spelling) : "";
}

Answer Job::dry_run() {
    const Spelling spelling = front_end_.spelling;
    if (model_) {
        tell(hint_at_events(*model_, *check_));
    }
    if (!runner_) {
        tell({{Note::Level::note, "an earlier run finished this check, so it needs no server and spends nothing"}});
    }
    return {dry_run_text(*check_, spelling), preview_json(*check_), warnings_among(told_, spelling)};
}

void Job::require_admission() const {
    check_->require_room();
    // Not in Check, since only the model owner's engines can estimate their memory.
    for (const std::size_t batch : check_->remote() ? check_->pending() : std::vector<std::size_t>()) {
        const std::size_t bytes = model_owner_engine(options_.check.engine)
                                      .memory_bytes(check_->model().shape, check_->batches()[batch].plan);
        if (const auto reason = check_->remote()->offer.limits.why_refused(0, bytes)) {
            throw Error(ErrorCode::refused, *reason);
        }
    }
}

std::vector<std::size_t> Job::begin() {
    if (model_) {
        const Notes hints = hint_at_events(*model_, *check_);
        model_->notes.insert(model_->notes.end(), hints.begin(), hints.end());
        tell(hints);
        refuse_ids(*model_, *check_);
        check_->require_shared_labels();
    }
    check_->require_room();
    if (checkpoints_) {
        checkpoints_->reserve(*check_);
    }
    std::vector<std::size_t> pending = check_->pending();
    if (const std::size_t all = check_->batches().size(); pending.size() < all) {
        tell({{Note::Level::note, fmt::format("resuming: an earlier run finished {} of {}", all - pending.size(),
                                              counted(all, "batch", "batches"))}});
    }
    return pending;
}

void Job::run(const Progress& progress) {
    const auto run_one = [&](std::size_t batch, const Progress& report) {
        accept(batch, runner_(check_->batches()[batch], report));
    };
    run_batches(check_->pending(), options_.check.jobs, run_one, [&](std::size_t batch, double share) {
        throw_if_stopped(options_.reading.stop);
        if (progress) {
            progress(check_->advance(batch, share));
        }
    });
}

SavedResult Job::finish(bool with_net) {
    if (checkpoints_ && check_->pending().empty()) {
        checkpoints_->seal(check_->model());
    }
    SavedResult saved{check_->finish()};
    if (model_) {
        saved.result.notes.insert(saved.result.notes.begin(), model_->notes.begin(), model_->notes.end());
        saved.net_notes = model_->notes.size();
    }
    if (with_net && has_net_figures()) {
        saved.net = net_figures(model_->net, token_cap_, saved.result);
    }
    saved.result.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
    return saved;
}

std::function<void()> Job::checkpoint_release() const {
    std::vector<std::string> names(check_->batches().size());
    std::ranges::transform(check_->batches(), names.begin(), &CheckBatch::name);
    return [checkpoints = checkpoints_, names]() mutable {
        if (checkpoints) {
            std::exchange(checkpoints, nullptr)->release(names);
        }
    };
}

void Job::hand_out() const {
    if (checkpoints_) {
        checkpoints_->unseal();
    }
}

bool Job::is_kept() const {
    const auto is_held = [&](const CheckBatch& batch) { return checkpoints_->holds(batch.name); };
    return checkpoints_ && !check_->batches().empty() && std::ranges::all_of(check_->batches(), is_held);
}

}  // namespace blindfit
