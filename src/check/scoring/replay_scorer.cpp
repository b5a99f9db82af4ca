#include "check/scoring/scorers.hpp"

#include <algorithm>

#include "blindfit/error.hpp"
#include "program/output_names.hpp"

namespace blindfit {
namespace {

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
TokenCounts as_scored(const VariantResult& variant, Counting counting, bool scores_unknown_events) {
    TokenCounts counts = variant.counts.value();
    add(counts, {1, 1, 1, 1}, scores_unknown_events && counting == Counting::standard ? variant.unknown_events : 0);
    return variant.ongoing ? TokenCounts{counts.consumed, counts.consumed, counts.missing, counts.missing} : counts;
}

/// For a true run, whatever tokens replay made of it.
void acquit(VariantResult& variant) {
    TokenCounts& counts = *variant.counts;
    counts = {variant.ongoing ? counts.produced + counts.missing : counts.consumed, counts.consumed};
    if (variant.deviating_events) {
        variant.deviating_events->clear();
    }
}

}  // namespace

std::optional<double> replay_fitness(const VariantResult& variant, Counting counting, bool scores_unknown_events) {
    return fitness(as_scored(variant, counting, scores_unknown_events), counting);
}

void score_replay(const ModelDescription& model, const LaneOutputs& outputs, VariantResult& variant) {
    const std::size_t events = variant.trace.size();
    const std::vector<Output>& names = model.shape.outputs;
    const auto tally = [&](std::string_view name) { return tally_named(names, outputs, name); };
    for (const std::size_t lacked : outputs_named(names, output_name::lacked, OutputKind::per_step)) {
        auto& positions = variant.deviating_events.emplace();
        for (std::size_t event = 0; event < events; ++event) {
            if (outputs[lacked][event] != 0) {
                positions.push_back(event);
            }
        }
    }
    for (const std::size_t place : outputs_named(names, output_name::marking, OutputKind::per_step)) {
        auto& markings = variant.markings ? *variant.markings : variant.markings.emplace(events);
        for (std::size_t event = 0; event < events; ++event) {
            markings[event].push_back(static_cast<int>(outputs[place][event]));
        }
    }
    TokenCounts counts{tally(output_name::produced), tally(output_name::consumed), tally(output_name::missing)};
    if (model.counting == Counting::paper && model.disclosure == Disclosure::markings) {
        counts = counts_from_markings(model.shape.outputs, outputs, counts.missing);
    }
    if (!variant.ongoing) {
        counts.remaining = std::ranges::count(names, output_name::remaining, &Output::name) > 0
                               ? tally(output_name::remaining)
                               : counts.produced + counts.missing - counts.consumed;
    }
    require_possible(counts.remaining >= 0);
    variant.counts = counts;
    if (model.shape.referee_states > 0 && outputs.back()[0] == 0) {
        acquit(variant);
    }
    variant.fitness = replay_fitness(variant, model.counting);
    variant.is_fit = variant.counts->missing == 0 && variant.counts->remaining == 0 && variant.unknown_events == 0 &&
                     tally(output_name::deviated) == 0;
}

void total_replay(CheckResult& result) {
    TokenCounts scored;
    TokenCounts& totals = result.totals.emplace();
    for (const VariantResult& variant : result.variants) {
        add(totals, *variant.counts, variant.cases);
        add(scored, as_scored(variant, result.counting, result.scores_unknown_events), variant.cases);
    }
    result.log_fitness = fitness(scored, result.counting);
}

}  // namespace blindfit
