#include "job/job.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/text.hpp"
#include "core/wording.hpp"
#include "engine/model_owner/engines.hpp"
#include "job/run_batches.hpp"
#include "report/preview.hpp"

namespace blindfit {
namespace {

std::string offer_text(const rpc::Offer& offer, std::uint64_t lanes_needed) {
    std::string text = "Models on offer\n";
    for (const auto& [model, engine] : offer.models) {
        text += fmt::format("  {} ({}): {}, {}, discloses {}, {}\n", model.name, engine,
                            counted(model.activities.size(), "activity", "activities"),
                            model.method == Method::replay ? name_of(model.counting) + " counting" : "alignments",
                            name_of(model.disclosure), printable(model.fingerprint));
    }
    return text + fmt::format("Quota\n  {}; this check takes {}\n",
                              offer.lanes_left ? counted(*offer.lanes_left, "lane") +
                                                     (offer.quota_is_monthly ? " left this month" : " left")
                                               : "no limit",
                              counted(lanes_needed, "lane"));
}

JsonText offer_json(const rpc::Offer& offer, std::uint64_t lanes_needed) {
    const auto entry = [](const rpc::OfferedModel& model) {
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
        warning(fmt::format("{}: the log records {}, which the diagram draws as events, and events are silent; "
                            "make them activities with --visible-events",
                            printable(model.name), quote_some(recorded)))};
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
    return check_->engine().encrypts()
               ? respell(preview_text(*check_, check_->estimate(), offer_.round_trip), front_end_.spelling)
               : "";
}

Answer Job::dry_run() {
    const Spelling spelling = front_end_.spelling;
    if (model_) {
        tell(hint_at_events(*model_, *check_));
    }
    const bool has_offer = !offer_.models.empty();
    if (server_ && !has_offer) {
        tell({{Note::Level::note, "an earlier run finished this check, so it needs no server and spends nothing"}});
    }
    const std::string text = preview_text(*check_, check_->estimate(), offer_.round_trip) + unmatched_text(*check_) +
                             (has_offer ? offer_text(offer_, lanes_needed()) : "");
    return {respell(text, spelling),
            preview_json(*check_, has_offer ? offer_json(offer_, lanes_needed()) : JsonText(), offer_.round_trip),
            warnings_among(told_, spelling)};
}

void Job::require_admission() const {
    rpc::require_room(offer_, *check_, pending());
    // Only here, since a server of another release may estimate its memory otherwise.
    for (const std::size_t batch : offer_.limits ? pending() : std::vector<std::size_t>()) {
        offer_.limits->admit(0, model_owner_engine(options_.check.engine)
                                    .memory_bytes(check_->model().shape, check_->batches()[batch].plan));
    }
}

std::vector<std::size_t> Job::begin() {
    if (model_) {
        const Notes hints = hint_at_events(*model_, *check_);
        model_->notes.insert(model_->notes.end(), hints.begin(), hints.end());
        tell(hints);
        check_->require_shared_labels();
    }
    rpc::require_room(offer_, *check_, pending());
    if (checkpoints_) {
        checkpoints_->reserve(pending(), check_->model().shape);
    }
    if (const std::size_t kept = results_.size() - pending().size(); kept > 0) {
        tell({{Note::Level::note, fmt::format("resuming: an earlier run finished {} of {}", kept,
                                              counted(results_.size(), "batch", "batches"))}});
    }
    return pending();
}

void Job::run(const Progress& progress) {
    const std::vector<std::size_t> batches = pending();
    std::vector<double> weights(batches.size());
    std::ranges::transform(batches, weights.begin(), [&](std::size_t batch) {
        return std::max(check_->engine().estimate(check_->model().shape, check_->batches()[batch]).seconds, 1e-6);
    });
    const auto run_one = [&](std::size_t index, const Progress& report) {
        accept(batches[index], runner_(check_->batches()[batches[index]], report));
    };
    run_batches(weights, options_.check.jobs, run_one, [&](double share) {
        throw_if_stopped(options_.reading.stop);
        if (progress) {
            progress(share);
        }
    });
}

void Job::accept(std::size_t batch, BatchResult result) {
    results_.at(batch) = std::move(result);
    if (checkpoints_) {
        checkpoints_->store(batch, results_[batch]);
    }
}

SavedResult Job::finish(bool with_net) {
    if (checkpoints_) {
        checkpoints_->seal();
    }
    SavedResult saved;
    try {
        saved.result = check_->finish(std::move(results_));
    } catch (const Error&) {
        delivered();  // The answers are no good, so the next run must not find them.
        throw;
    }
    saved.result.model_source = server_ ? ModelSource::server : ModelSource::net;
    if (server_) {
        saved.result.evidence.options["server"] = *server_;
    }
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

void Job::delivered() const {
    if (checkpoints_) {
        checkpoints_->discard();
    }
}

}  // namespace blindfit
