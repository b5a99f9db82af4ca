#include <algorithm>

#include "check/scoring/reading.hpp"
#include "check/scoring/scorers.hpp"
#include "description/alignment_outputs.hpp"

namespace blindfit {
namespace {

/// Throws unless the list is well formed. Gives whether it says that the event may be the one too many.
bool add_model_moves(const ListCode& code, const std::vector<std::size_t>& list, const LaneOutputs& outputs,
                     std::size_t position, std::vector<AlignedMove>& moves) {
    const std::size_t before = moves.size();
    bool awaits_alternative = false;
    for (const std::size_t output : list) {
        for (std::int64_t digits = outputs[output][position]; digits != 0; digits /= code.base) {
            const auto digit = static_cast<int>(digits % code.base);
            require_possible(digit > 0 &&
                             (digit != code.alternative || (moves.size() > before && !awaits_alternative)));
            if (digit != code.alternative && awaits_alternative) {
                moves.back().alternatives.push_back(digit - 1);
            } else if (digit != code.alternative) {
                moves.push_back({AlignedMove::Kind::model, static_cast<std::uint32_t>(digit - 1)});
            }
            awaits_alternative = digit == code.alternative;
        }
    }
    return awaits_alternative;
}

ModelPath read_path(const ModelDescription& model, const Lane& lane, const LaneOutputs& outputs, const Trace& trace,
                    const PathOutputs& named) {
    const std::vector<Output>& names = model.shape.outputs;
    const ListCode code(model.activities.size());
    const std::vector<std::size_t> skipped = outputs_named(names, named.skipped, OutputKind::per_step);
    const auto& matched = outputs[outputs_named(names, named.matched, OutputKind::per_step).at(0)];
    ModelPath path;
    for (std::size_t event = 0; event < trace.size(); ++event) {
        const std::size_t before = path.moves.size();
        if (add_model_moves(code, skipped, outputs, event, path.moves)) {
            path.idle_moves.push_back(path.moves.size() - 1);
        }
        require_possible(matched[event] != 0 ? lane.events[event] != no_event : path.moves.size() == before);
        path.moves.push_back({matched[event] != 0 ? AlignedMove::Kind::both : AlignedMove::Kind::log,
                              static_cast<std::uint32_t>(trace[event])});
    }
    require_possible(
        !add_model_moves(code, outputs_named(names, named.tail, OutputKind::tally), outputs, 0, path.moves));
    return path;
}

Hints read_hints(const ModelDescription& model, const LaneOutputs& outputs, std::size_t events) {
    const std::size_t activities = model.activities.size();
    Hints hints;
    for (std::size_t event = 0; event < events; ++event) {
        auto& bits = hints.optional.emplace_back(
            read_bits(model.shape.outputs, outputs, output_name::hints, activities + 1, event));
        hints.can_end.push_back(std::erase(bits, activities) > 0);
    }
    hints.optional.push_back(read_bits(model.shape.outputs, outputs, output_name::last_hints, activities));
    return hints;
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

void read_moves(const ModelDescription& model, const Lane& lane, const LaneOutputs& outputs, VariantResult& variant) {
    const ModelPath cheapest = read_path(model, lane, outputs, variant.trace, cheapest_path);
    const ModelPath walked = read_path(model, lane, outputs, variant.trace, walked_path);
    require_possible(cost_of(cheapest.moves) <= cost_of(walked.moves));
    variant.alignment = cheapest.moves;
    std::ranges::for_each(*variant.alignment, [](AlignedMove& move) { move.alternatives.clear(); });
    variant.deviating_events = log_moves_of(cheapest.moves);
    const bool follows_walk = walk_is_plainer(cheapest, walked, lane.events);
    Hints hints = read_hints(model, outputs, lane.events.size());
    if (follows_walk) {  // The optional steps are those along the other path.
        hints.optional.assign(hints.optional.size(), {});
    }
    variant.reading = reading_of(follows_walk ? walked : cheapest, lane.events, hints);
    if (variant.ongoing) {
        variant.next_activities = read_bits(model.shape.outputs, outputs,
                                            (follows_walk ? walked_path : cheapest_path).next, model.activities.size());
    }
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
    if (model.disclosure == Disclosure::events) {
        read_moves(model, lane, outputs, variant);
    }
    require_possible(tally(output_name::cost) >= 0);
    // The program takes an unknown activity as no event, and every alignment has it as a log move.
    const std::int64_t cost = variant.alignment
                                  ? cost_of(*variant.alignment)
                                  : tally(output_name::cost) + static_cast<std::int64_t>(variant.unknown_events);
    variant.aligned = {cost, std::ssize(variant.trace) + tally(output_name::shortest), cost};
    require_possible(cost <= variant.aligned->worst);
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

}  // namespace blindfit
