#include "check/scoring/scorers.hpp"
#include "description/alignment_outputs.hpp"

namespace blindfit {

void score_tracking(const ModelDescription& model, const Lane& lane, const LaneOutputs& outputs,
                    VariantResult& variant) {
    const std::vector<Output>& names = model.shape.outputs;
    const std::vector<std::int64_t>& timings =
        outputs[outputs_named(names, output_name::timing, OutputKind::per_step).at(0)];
    variant.deviating_events.emplace();
    for (std::size_t event = 0; event < timings.size(); ++event) {
        require_possible(timings[event] <= static_cast<int>(Timing::out_of_place));
        const auto timing = lane.events[event] == no_event ? Timing::out_of_place : static_cast<Timing>(timings[event]);
        if (timing != Timing::expected) {
            variant.deviating_events->push_back(event);
            variant.timings.push_back(timing);
        }
    }
    variant.is_fit = variant.timings.empty();
    variant.steps_left = tally_named(names, outputs, output_name::steps_left);
    if (model.disclosure == Disclosure::events) {
        variant.next_activities = read_bits(names, outputs, output_name::next, model.activities.size());
    }
}

}  // namespace blindfit
