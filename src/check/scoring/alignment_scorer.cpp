#include <algorithm>

#include "check/scoring/scorers.hpp"
#include "description/alignment_outputs.hpp"

namespace blindfit {
namespace {

/// Sets the alignment. One that is not proved optimal may be improved, which lowers the cost.
void read_moves(const ModelDescription& model, const Lane& lane, const LaneOutputs& outputs, VariantResult& variant) {
    const std::vector<Output>& names = model.shape.outputs;
    const ListCode code(model.activities.size());
    auto& moves = variant.alignment.emplace();
    std::vector<std::int32_t> run;
    const auto add_model_moves = [&](const std::vector<std::size_t>& list, std::size_t position) {
        for (const std::size_t output : list) {
            for (std::int64_t digits = outputs[output][position]; digits != 0; digits /= code.base) {
                require_possible(digits % code.base > 0);
                run.push_back(static_cast<std::int32_t>(digits % code.base - 1));
                moves.push_back({AlignedMove::Kind::model, static_cast<std::uint32_t>(run.back())});
            }
        }
    };
    const std::vector<std::size_t> skipped = outputs_named(names, output_name::skipped, OutputKind::per_step);
    const auto& matched = outputs[outputs_named(names, output_name::matched, OutputKind::per_step).at(0)];
    for (std::size_t event = 0; event < variant.trace.size(); ++event) {
        add_model_moves(skipped, event);
        moves.push_back({matched[event] != 0 ? AlignedMove::Kind::both : AlignedMove::Kind::log,
                         static_cast<std::uint32_t>(variant.trace[event])});
        if (matched[event] != 0) {
            require_possible(lane.events[event] != no_event);
            run.push_back(lane.events[event]);
        }
    }
    add_model_moves(outputs_named(names, output_name::tail, OutputKind::tally), 0);
    AlignmentCost& aligned = *variant.aligned;
    require_possible(cost_of(moves) == aligned.cost);
    if (!aligned.optimal()) {
        if (auto better = rematch(variant.trace, lane.events, run); better && cost_of(*better) < aligned.cost) {
            moves = std::move(*better);
            aligned.cost = cost_of(moves);
        }
    }
}

std::vector<std::size_t> log_moves_of(const std::vector<AlignedMove>& moves) {
    std::vector<std::size_t> positions;
    std::size_t event = 0;
    for (const AlignedMove& move : moves) {
        if (move.kind == AlignedMove::Kind::log) {
            positions.push_back(event);
        }
        event += move.kind == AlignedMove::Kind::model ? 0 : 1;
    }
    return positions;
}

}  // namespace

double alignment_fitness(std::int64_t cost, std::int64_t worst) {
    return cost == 0 ? 1 : cost >= worst ? 0 : 1 - static_cast<double>(cost) / static_cast<double>(worst);
}

std::int64_t cost_of(const std::vector<AlignedMove>& moves) {
    return std::ssize(moves) - std::ranges::count(moves, AlignedMove::Kind::both, &AlignedMove::kind);
}

void score_alignment(const ModelDescription& model, const Lane& lane, const LaneOutputs& outputs,
                     VariantResult& variant) {
    const auto tally = [&](std::string_view name) { return tally_named(model.shape.outputs, outputs, name); };
    require_possible(tally(output_name::bound) >= 0 && tally(output_name::shortest) >= 0);
    // The program takes an unknown activity as no event, and every alignment has it as a log move.
    const auto unknown = static_cast<std::int64_t>(variant.unknown_events);
    variant.aligned = {tally(output_name::cost) + unknown, std::ssize(variant.trace) + tally(output_name::shortest),
                       tally(output_name::bound) + unknown};
    if (model.disclosure == Disclosure::events) {
        read_moves(model, lane, outputs, variant);
        variant.deviating_events = log_moves_of(*variant.alignment);
        if (variant.ongoing) {
            variant.next_activities = read_next_activities(model, outputs);
        }
    }
    require_possible(variant.aligned->lower_bound <= variant.aligned->cost);
    variant.is_fit = variant.aligned->cost == 0;
    variant.fitness = alignment_fitness(variant.aligned->cost, variant.aligned->worst);
}

void total_alignments(CheckResult& result) {
    std::int64_t cost = 0;
    std::int64_t worst = 0;
    for (const VariantResult& variant : result.variants) {
        cost += static_cast<std::int64_t>(variant.cases) * variant.aligned->cost;
        worst += static_cast<std::int64_t>(variant.cases) * variant.aligned->worst;
    }
    result.log_fitness = alignment_fitness(cost, worst);
}

std::size_t CheckResult::unproved_cases() const {
    std::size_t unproved = 0;
    for (const VariantResult& variant : variants) {
        unproved += variant.aligned && !variant.aligned->optimal() ? variant.cases : 0;
    }
    return unproved;
}

}  // namespace blindfit
