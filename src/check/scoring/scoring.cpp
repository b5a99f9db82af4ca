#include "check/scoring/scoring.hpp"

#include <algorithm>

#include "blindfit/error.hpp"
#include "program/output_names.hpp"

namespace blindfit {
namespace {

void require_possible(bool possible) {
    if (!possible) {
        throw Error(ErrorCode::invalid_message,
                    "the results are not those of a replay: the model owner sent noise or faulty values; do not run "
                    "the check again or tell it so unless you trust it, since either can show it something of the log");
    }
}

void require_in_range(const Output& output, const std::vector<std::int64_t>& values, std::size_t events) {
    if (output.kind == OutputKind::per_step) {
        require_possible(values.size() == events &&
                         std::ranges::all_of(values, [&](std::int64_t value) { return output.step.contains(value); }));
    } else {
        const auto steps = static_cast<std::int64_t>(events);
        require_possible(values.size() == 1 && values[0] >= steps * output.step.low + output.closing.low &&
                         values[0] <= steps * output.step.high + output.closing.high);
    }
}

/// In the paper's own protocol the log owner counts the tokens, from the markings. `remaining` is left at 0.
TokenCounts counts_from_markings(const std::vector<Output>& outputs,
                                 const std::vector<std::vector<std::int64_t>>& values, std::int64_t missing) {
    const auto markings = outputs_named(outputs, output_name::marking, OutputKind::per_step);
    const auto initial = outputs_named(outputs, output_name::initial, OutputKind::tally);
    if (initial.size() != markings.size()) {
        throw Error(ErrorCode::invalid_message,
                    "the model owner's markings differ in their number of places; ask for a fresh description");
    }
    TokenCounts counts{.produced = -missing, .consumed = missing, .missing = missing};
    for (const std::size_t frozen : outputs_named(outputs, output_name::frozen, OutputKind::tally)) {
        counts.produced += values[frozen].at(0);
    }
    for (std::size_t place = 0; place < markings.size(); ++place) {
        std::int64_t before = values[initial[place]].at(0);
        for (const std::int64_t after : values[markings[place]]) {
            (after > before ? counts.produced : counts.consumed) += std::abs(after - before);
            before = after;
        }
    }
    return counts;
}

void add(TokenCounts& total, const TokenCounts& counts, std::size_t cases) {
    const auto times = static_cast<std::int64_t>(cases);
    total = {total.produced + times * counts.produced, total.consumed + times * counts.consumed,
             total.missing + times * counts.missing, total.remaining + times * counts.remaining};
}

/// An ongoing case has no remaining tokens to judge, so its missing ones weigh in both halves of the formula.
TokenCounts as_scored(const TokenCounts& counts, bool ongoing) {
    return ongoing ? TokenCounts{counts.consumed, counts.consumed, counts.missing, counts.missing} : counts;
}

}  // namespace

void score_variant(const ModelDescription& model, const LaneOutputs& outputs, VariantResult& variant) {
    const std::size_t events = variant.trace.size();
    std::map<std::string_view, std::int64_t> tallies;
    require_possible(outputs.size() == model.shape.outputs.size());
    for (std::size_t i = 0; i < outputs.size(); ++i) {
        const Output& output = model.shape.outputs[i];
        require_in_range(output, outputs[i], events);
        if (output.kind == OutputKind::tally) {
            tallies[output.name] = outputs[i][0];
        } else if (output.name == output_name::lacked) {
            auto& positions = variant.deviating_events.emplace();
            for (std::size_t event = 0; event < events; ++event) {
                if (outputs[i][event] != 0) {
                    positions.push_back(event);
                }
            }
        } else if (output.name == output_name::marking) {
            auto& markings = variant.markings ? *variant.markings : variant.markings.emplace(events);
            for (std::size_t event = 0; event < events; ++event) {
                markings[event].push_back(static_cast<int>(outputs[i][event]));
            }
        }
    }
    if (model.disclosure == Disclosure::verdict) {
        variant.is_fit = tallies[output_name::deviated] == 0 && variant.unknown_events == 0;
        return;
    }
    TokenCounts counts{tallies[output_name::produced], tallies[output_name::consumed], tallies[output_name::missing]};
    if (model.counting == Counting::paper && model.disclosure == Disclosure::markings) {
        counts = counts_from_markings(model.shape.outputs, outputs, counts.missing);
    }
    if (!variant.ongoing) {
        counts.remaining = tallies.contains(output_name::remaining)
                               ? tallies[output_name::remaining]
                               : counts.produced + counts.missing - counts.consumed;
    }
    require_possible(counts.remaining >= 0);
    variant.counts = counts;
    variant.fitness = fitness(as_scored(counts, variant.ongoing), model.counting);
    variant.is_fit = counts.missing == 0 && counts.remaining == 0 && variant.unknown_events == 0 &&
                     tallies[output_name::deviated] == 0;
}

void score_log(CheckResult& result) {
    TokenCounts totals;
    TokenCounts scored;
    std::size_t fitting = 0;
    double fitness_sum = 0;
    for (const VariantResult& variant : result.variants) {
        fitting += variant.is_fit ? variant.cases : 0;
        if (variant.counts) {
            add(totals, *variant.counts, variant.cases);
            add(scored, as_scored(*variant.counts, variant.ongoing), variant.cases);
        }
        fitness_sum += variant.fitness.value_or(0) * static_cast<double>(variant.cases);
    }
    const auto cases = static_cast<double>(result.cases.size());
    result.percentage_of_fitting_traces = 100 * static_cast<double>(fitting) / cases;
    if (result.disclosure != Disclosure::verdict) {
        result.totals = totals;
        result.log_fitness = fitness(scored, result.counting);
    }
    if (std::ranges::all_of(result.variants,
                            [](const VariantResult& variant) { return variant.fitness.has_value(); })) {
        result.average_trace_fitness = fitness_sum / cases;
    }
}

}  // namespace blindfit
