#include <fmt/format.h>

#include <algorithm>

#include "check/check.hpp"
#include "core/text.hpp"
#include "core/wording.hpp"

namespace blindfit {

Notes Check::warnings() const {
    Notes notes;
    for (const std::string& end : options_.end_activities) {
        if (std::ranges::count(log_.activities, end) == 0) {
            notes.push_back(warning(fmt::format("--end-activities names {}, which the log does not have", quote(end))));
        }
    }
    if (earlier_ && !reuse_) {
        notes.push_back(warning(fmt::format("nothing is taken from the result given as --reuse, since {}",
                                            why_not_reusable(*earlier_, evidence()).value())));
    }
    if (engine().unsanitised) {
        notes.push_back(warning(
            fmt::format("the {} engine hides the log, but its results are not sanitised and can confirm a guessed net",
                        name_of(options_.engine))));
    }
    if (engine().encrypts() && model_.disclosure == Disclosure::markings) {
        notes.push_back(warning("--disclose markings shows the log owner the net's behaviour outright"));
    }
    return notes;
}

std::vector<std::string> Check::learnt_by_model_owner() const {
    if (batches_.empty()) {
        return {"that no batch is sent, since every variant is reused"};
    }
    const BatchPlan& first = batches_.front().plan;
    std::vector<std::string> learnt;
    learnt.push_back(fmt::format("{} of {}{} ({})", counted(batches_.size(), "batch", "batches"),
                                 batches_.size() > 1 && !options_.pad_steps ? "up to " : "",
                                 counted(first.steps(), "step"),
                                 options_.pad_steps ? "as padded" : "each batch's longest trace"));
    if (engine().pads_on_request && !options_.lanes) {
        learnt = {fmt::format("the number of variants ({}), which --lanes N hides", variants_to_check()),
                  options_.pad_steps ? fmt::format("that none has over {} events", first.steps())
                                     : "the length of each, which --pad-steps N hides"};
    } else if (!options_.lanes && !options_.pad_steps) {
        learnt.push_back(
            fmt::format("how many variants are still running at every {}th step, within a factor of two ({} at first); "
                        "this buys speed, and --lanes full hides it",
                        lane_change_steps, counted(first.lanes, "lane")));
    } else if (first.lanes < max_lanes && batches_.size() > 1) {
        learnt.push_back(fmt::format("the number of variants, to within {}; a higher --lanes shows less", first.lanes));
    } else if (first.lanes < max_lanes) {
        learnt.push_back(fmt::format("that a batch holds at most {}", counted(first.lanes, "variant")));
    }

    if (model_.method == Method::alignments) {
        learnt.emplace_back("that the method is alignments");
    }
    if (reuse_) {
        learnt.emplace_back("all this of the new variants alone, and so about how many there are");
    }
    return learnt;
}

Learnt Check::learnt() const {
    if (!engine().encrypts()) {
        const std::string all = "nothing is hidden: the clear engine does not encrypt";
        return {{all}, {all}};
    }
    Learnt learnt{learnt_by_model_owner()};
    const Shape& shape = model_.shape;
    learnt.log_owner = {fmt::format("the model's {}", counted(model_.activities.size(), "activity name")),
                        fmt::format("the program's shape ({} a step) and its timing", step_text(shape)),
                        std::string(disclosed_results(model_.method, model_.disclosure))};
    if (shape.kept > 0) {
        learnt.log_owner.push_back(fmt::format("the beam ({})", model_.beam));
    }
    if (engine().unsanitised) {
        learnt.log_owner.emplace_back("ciphertexts that are not sanitised, and so can confirm a guessed net");
    }
    return learnt;
}

}  // namespace blindfit
