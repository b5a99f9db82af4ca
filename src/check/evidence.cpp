#include <fmt/chrono.h>

#include <ctime>

#include "check/check.hpp"
#include "core/text.hpp"
#include "core/version.hpp"
#include "options/settings.hpp"

namespace blindfit {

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
    if (model_.method == Method::alignments) {
        options.erase("counting");
        options["beam"] = std::to_string(model_.beam);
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
