#include <algorithm>

#include "check/scoring/scorers.hpp"
#include "description/alignment_outputs.hpp"

namespace blindfit {
namespace {

/// PM4Py's formula. An alignment that is not optimal can cost more than matching nothing.
double fitness_of(std::int64_t cost, std::int64_t worst) {
    return cost == 0 ? 1 : cost >= worst ? 0 : 1 - static_cast<double>(cost) / static_cast<double>(worst);
}

void read_moves(const ModelDescription& model, const LaneOutputs& outputs, VariantResult& variant) {
    const std::vector<Output>& names = model.shape.outputs;
    const ListCode code(model.activities.size());
    auto& moves = variant.alignment.emplace();
    const auto add_model_moves = [&](const std::vector<std::size_t>& list, std::size_t position) {
        for (const std::size_t output : list) {
            for (std::int64_t digits = outputs[output][position]; digits != 0; digits /= code.base) {
                require_possible(digits % code.base > 0);
                moves.push_back({AlignedMove::Kind::model, static_cast<std::uint32_t>(digits % code.base - 1)});
            }
        }
    };
    const std::vector<std::size_t> skipped = outputs_named(names, output_name::skipped, OutputKind::per_step);
    const auto& matched = outputs[outputs_named(names, output_name::matched, OutputKind::per_step).at(0)];
    auto& log_moves = variant.deviating_events.emplace();
    for (std::size_t event = 0; event < variant.trace.size(); ++event) {
        add_model_moves(skipped, event);
        moves.push_back({matched[event] != 0 ? AlignedMove::Kind::both : AlignedMove::Kind::log,
                         static_cast<std::uint32_t>(variant.trace[event])});
        if (matched[event] == 0) {
            log_moves.push_back(event);
        }
    }
    add_model_moves(outputs_named(names, output_name::tail, OutputKind::tally), 0);
    require_possible(std::ssize(moves) - std::ranges::count(moves, AlignedMove::Kind::both, &AlignedMove::kind) ==
                     variant.aligned->cost);
}

std::vector<std::uint32_t> read_next_activities(const ModelDescription& model, const LaneOutputs& outputs) {
    const std::vector<std::size_t> words = outputs_named(model.shape.outputs, output_name::next, OutputKind::tally);
    require_possible(words.size() * bits_per_output >= model.activities.size());
    std::vector<std::uint32_t> next;
    for (std::uint32_t activity = 0; activity < model.activities.size(); ++activity) {
        if ((outputs[words[activity / bits_per_output]][0] >> activity % bits_per_output & 1) != 0) {
            next.push_back(activity);
        }
    }
    return next;
}

}  // namespace

void score_alignment(const ModelDescription& model, const LaneOutputs& outputs, VariantResult& variant) {
    const auto tally = [&](std::string_view name) { return tally_named(model.shape.outputs, outputs, name); };
    const std::int64_t bound = tally(output_name::bound);
    require_possible(bound >= 0 && bound <= tally(output_name::cost) && tally(output_name::shortest) >= 0);
    // The program takes an unknown activity as no event, and every alignment has it as a log move.
    const std::int64_t cost = tally(output_name::cost) + static_cast<std::int64_t>(variant.unknown_events);
    variant.aligned = {cost, std::ssize(variant.trace) + tally(output_name::shortest),
                       bound == tally(output_name::cost)};
    variant.is_fit = cost == 0;
    variant.fitness = fitness_of(cost, variant.aligned->worst);
    if (model.disclosure == Disclosure::events) {
        read_moves(model, outputs, variant);
        if (variant.ongoing) {
            variant.next_activities = read_next_activities(model, outputs);
        }
    }
}

void total_alignments(CheckResult& result) {
    std::int64_t cost = 0;
    std::int64_t worst = 0;
    for (const VariantResult& variant : result.variants) {
        cost += static_cast<std::int64_t>(variant.cases) * variant.aligned->cost;
        worst += static_cast<std::int64_t>(variant.cases) * variant.aligned->worst;
    }
    result.log_fitness = fitness_of(cost, worst);
}

std::size_t CheckResult::unproved_cases() const {
    std::size_t unproved = 0;
    for (const VariantResult& variant : variants) {
        unproved += variant.aligned && !variant.aligned->optimal ? variant.cases : 0;
    }
    return unproved;
}

}  // namespace blindfit
