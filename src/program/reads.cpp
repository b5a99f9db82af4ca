#include "program/reads.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace blindfit {
namespace {

std::vector<std::size_t> degrees_of_sources(const Circuit& circuit) {
    std::vector<std::size_t> degrees(circuit.inputs, 1);
    for (const Round& round : circuit.rounds) {
        std::ranges::transform(round, std::back_inserter(degrees), [](const Lookup& lookup) {
            return lookup.degree == by_digits ? usual_digit_items : lookup.degree;
        });
    }
    return degrees;
}

/// For each round of the circuit, and last for its outputs. `excess` gets the rounds' `excess_rows`, if none passes.
std::vector<std::size_t> reads_by_round(const Program& program, const Circuit& circuit, std::size_t passing,
                                        std::vector<std::int64_t>* excess = nullptr) {
    const std::vector<std::size_t> own_sources = sources_of_wires(program, circuit);
    const std::vector<std::size_t> earlier_sources = sources_of_wires(program, program.step);
    // The circuit's own sources come first, and then those of the step before.
    std::vector<std::size_t> degrees = degrees_of_sources(circuit);
    const std::size_t own = degrees.size();
    std::ranges::copy(degrees_of_sources(program.step), std::back_inserter(degrees));
    std::vector<std::vector<std::size_t>> behind(own);  // What a passing lookup reads.

    const auto sources_of = [&](const Linear& value) {
        std::vector<std::size_t> sources;
        for (const Term& term : value.terms) {
            if (const std::size_t source = own_sources[index_of(term.wire)]; source != no_source) {
                sources.push_back(source);
                sources.insert(sources.end(), behind[source].begin(), behind[source].end());
                continue;
            }
            for (const Term& inner : program.step.next_state[index_of(term.wire) - circuit.inputs].terms) {
                sources.push_back(own + earlier_sources[index_of(inner.wire)]);
            }
        }
        std::ranges::sort(sources);
        sources.erase(std::unique(sources.begin(), sources.end()), sources.end());
        return sources;
    };
    std::vector<std::size_t> reads(circuit.rounds.size() + 1);
    const auto count = [&](std::size_t round, const std::vector<std::size_t>& sources) {
        std::ranges::for_each(sources, [&](std::size_t source) { reads[round] += degrees[source]; });
    };
    std::size_t source = circuit.inputs;
    for (std::size_t round = 0; round < circuit.rounds.size(); ++round) {
        for (const Lookup& lookup : circuit.rounds[round]) {
            std::vector<std::size_t> sources = sources_of(lookup.input);
            const std::size_t before = reads[round];
            count(round, sources);
            if (excess != nullptr && lookup.degree <= max_passing_degree) {
                const std::size_t rows = reads[round] - before - sources.size();
                (*excess)[round] += static_cast<std::int64_t>(rows) - std::int64_t{rows_per_passing_lookup};
            }
            const bool passes = round < passing && lookup.degree <= max_passing_degree;
            behind[source++] = passes ? std::move(sources) : std::vector<std::size_t>();
        }
    }
    for (const Linear& output : circuit.outputs) {
        count(circuit.rounds.size(), sources_of(output));
    }
    return reads;
}

}  // namespace

std::vector<std::size_t> sources_of_wires(const Program& program, const Circuit& circuit) {
    std::vector<std::size_t> sources(circuit.inputs);
    std::iota(sources.begin(), sources.end(), 0);
    sources.resize(circuit.inputs + program.state.size(), no_source);
    std::size_t source = circuit.inputs;
    for (const Round& round : circuit.rounds) {
        for (const Lookup& lookup : round) {
            sources.insert(sources.end(), lookup.tables.size(), source++);
        }
    }
    return sources;
}

Reads most_reads(const Program& program) {
    Reads most = program.backward ? most_reads(*program.backward) : Reads();
    for (const Circuit* circuit : {&program.step, &program.closing}) {
        std::vector<std::size_t> reads = reads_by_round(program, *circuit, 0);
        most.outputs = std::max(most.outputs, std::exchange(reads.back(), 0));
        most.round = std::max(most.round, std::ranges::max(reads));
    }
    return most;
}

std::vector<std::int64_t> excess_rows(const Program& program) {
    std::vector<std::int64_t> excess(program.step.rounds.size());
    reads_by_round(program, program.step, 0, &excess);
    return excess;
}

std::size_t step_reads(const Program& program, std::size_t passing) {
    const std::vector<std::size_t> reads = reads_by_round(program, program.step, passing);
    return std::accumulate(reads.begin(), reads.end(), std::size_t{0});
}

}  // namespace blindfit
