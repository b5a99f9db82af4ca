#include "program/program.hpp"

#include <algorithm>
#include <bit>
#include <span>

#include "blindfit/error.hpp"

namespace blindfit {
namespace {

void require(bool rule_holds, const std::string& rule) {
    if (!rule_holds) {
        throw Error(ErrorCode::internal, "malformed step program: " + rule);
    }
}

bool reads_only_below(const Linear& value, std::size_t wires) {
    return std::ranges::all_of(value.terms, [&](const Term& term) { return index_of(term.wire) < wires; });
}

void validate_circuit(const Program& program, const Circuit& circuit) {
    const std::size_t first_table = circuit.inputs + program.state.size();
    std::size_t wires = first_table;
    for (const Round& round : circuit.rounds) {
        require(!round.empty() && std::ranges::is_sorted(round, {}, &Lookup::degree), "a round is empty or unsorted");
        const std::size_t earlier = wires;
        for (const Lookup& lookup : round) {
            require(lookup.degree >= (lookup.parabolic ? 2 : 1) && lookup.degree <= by_digits,
                    "a degree is out of range");
            require(reads_only_below(lookup.input, earlier), "a lookup reads a wire that is not ready");
            for (const auto& table : lookup.tables) {
                require(std::ssize(table) == (lookup.degree == by_digits ? 1 : lookup.degree + 1),
                        "a table has the wrong size");
            }
            wires += lookup.tables.size();
        }
    }
    for (const Linear& value : circuit.next_state) {
        for (const Term& term : value.terms) {
            const std::size_t wire = index_of(term.wire);
            require(wire < circuit.inputs || (wire >= first_table && wire < wires), "the next state reads the old one");
        }
    }
    require(circuit.outputs.size() == program.outputs.size(), "the outputs differ in number");
    for (const Linear& value : circuit.outputs) {
        require(reads_only_below(value, wires), "an output reads an unknown wire");
    }
}

void validate_backward(const Program& program) {
    const Program& pass = *program.backward;
    validate(pass);
    require(pass.is_reversed && !pass.backward && !program.is_reversed && pass.closing.rounds.empty() &&
                pass.activities() == program.activities() && !pass.outputs.empty() &&
                std::ranges::count(pass.outputs, OutputKind::tally, &Output::kind) == 0,
            "the backward pass has the wrong ends");
}

void require_that_lanes_can_join(const Program& pass) {
    std::vector<int> at_zero(pass.step.inputs + pass.state.size());
    for (const Round& round : pass.step.rounds) {
        for (const Lookup& lookup : round) {
            std::ranges::transform(lookup.tables, std::back_inserter(at_zero),
                                   [](const auto& table) { return table[0]; });
        }
    }
    for (std::size_t wire = 0; wire < pass.state.size(); ++wire) {
        int value = pass.step.next_state[wire].constant;
        for (const Term& term : pass.step.next_state[wire].terms) {
            value += term.coefficient * at_zero[index_of(term.wire)];
        }
        require(value == pass.state[wire].initial, "a lane could not join the backward pass");
    }
}

void validate_walk(const Program& program) {
    const Walk& walk = *program.walk;
    const auto require_table = [&](const Walk::Table& table, std::size_t inputs, std::size_t highest) {
        require(table.size() == inputs * walk.states && std::ranges::max(table) <= highest,
                "a pick's table is out of range");
    };
    require(walk.states == walk_states_for(walk.states) && walk.outputs.size() == program.outputs.size(),
            "the walk has the wrong ends");
    require_table(walk.next, program.step.inputs + 1, walk.states - 1);
    for (std::size_t i = 0; i < walk.outputs.size(); ++i) {
        const bool is_tally = program.outputs[i].kind == OutputKind::tally;
        require_table(walk.outputs[i], is_tally ? 2 : program.step.inputs + 1,
                      is_tally ? program.outputs[i].closing.high : program.outputs[i].step.high);
    }
}

/// From terms that are sorted by wire: one for each wire, and none that is zero.
std::vector<Term> combined(const std::vector<Term>& sorted) {
    std::vector<Term> terms;
    for (const Term& term : sorted) {
        if (!terms.empty() && terms.back().wire == term.wire) {
            terms.back().coefficient += term.coefficient;
        } else {
            terms.push_back(term);
        }
    }
    std::erase_if(terms, [](const Term& term) { return term.coefficient == 0; });
    return terms;
}

}  // namespace

Linear& Linear::operator+=(const Linear& other) {
    std::vector<Term> merged(terms.size() + other.terms.size());
    std::ranges::merge(terms, other.terms, merged.begin());
    terms = combined(merged);
    constant += other.constant;
    return *this;
}

Linear sum_of(const std::vector<Linear>& parts) {
    Linear sum;
    for (const Linear& part : parts) {
        sum.terms.insert(sum.terms.end(), part.terms.begin(), part.terms.end());
        sum.constant += part.constant;
    }
    std::sort(sum.terms.begin(), sum.terms.end());
    sum.terms = combined(sum.terms);
    return sum;
}

Linear& Linear::operator-=(const Linear& other) {
    return *this += -1 * other;
}

Linear operator+(Linear left, const Linear& right) {
    return left += right;
}

Linear operator-(Linear left, const Linear& right) {
    return left -= right;
}

Linear operator*(int factor, Linear value) {
    if (factor == 0) {
        return 0;
    }
    for (Term& term : value.terms) {
        term.coefficient *= factor;
    }
    value.constant *= factor;
    return value;
}

Linear renumber(Linear value, const std::vector<WireId>& new_wires) {
    for (Term& term : value.terms) {
        term.wire = new_wires[index_of(term.wire)];
    }
    std::sort(value.terms.begin(), value.terms.end());
    return value;
}

void renumber(Circuit& circuit, const std::vector<WireId>& new_wires) {
    const auto change = [&](Linear& value) { value = renumber(value, new_wires); };
    for (Round& round : circuit.rounds) {
        std::ranges::for_each(round, change, &Lookup::input);
    }
    std::ranges::for_each(circuit.next_state, change);
    std::ranges::for_each(circuit.outputs, change);
}

std::size_t wire_count(const Program& program, const Circuit& circuit) {
    std::size_t wires = circuit.inputs + program.state.size();
    for (const Round& round : circuit.rounds) {
        for (const Lookup& lookup : round) {
            wires += lookup.tables.size();
        }
    }
    return wires;
}

std::vector<std::size_t> outputs_named(const std::vector<Output>& outputs, std::string_view name, OutputKind kind) {
    std::vector<std::size_t> positions;
    for (std::size_t i = 0; i < outputs.size(); ++i) {
        if (outputs[i].name == name && outputs[i].kind == kind) {
            positions.push_back(i);
        }
    }
    return positions;
}

std::size_t walk_states_for(std::size_t states) {
    return std::bit_ceil(std::clamp(states, least_walk_states, max_walk_states));
}

void validate(const Program& program) {
    if (program.walk) {
        validate_walk(program);
        return;
    }
    if (program.backward) {
        validate_backward(program);
    }
    if (const Program* const referee = program.referee.get()) {
        require(referee->walk && referee->activities() == program.activities() && referee->outputs.size() == 1,
                "the referee has the wrong ends");
        validate_walk(*referee);
    }
    validate_circuit(program, program.step);
    validate_circuit(program, program.closing);
    require(program.step.next_state.size() == program.state.size(), "the next state has the wrong size");
    require(program.closing.next_state.empty() && program.closing.inputs == 1, "the closing step has the wrong ends");
    if (program.is_reversed) {
        require_that_lanes_can_join(program);
    }
    require(program.passing_rounds <= program.step.rounds.size(), "more rounds pass than there are");
    std::size_t first_lasting = program.passing_rounds == 0 ? 0 : program.step.inputs + program.state.size();
    for (const Round& round : std::span(program.step.rounds).first(program.passing_rounds)) {
        std::ranges::for_each(round, [&](const Lookup& lookup) { first_lasting += lookup.tables.size(); });
    }
    for (const Linear& value : program.step.next_state) {
        require(value.terms.empty() || index_of(value.terms.front().wire) >= first_lasting,
                "the next state reads a passing round");
    }
    for (const StateWire& wire : program.state) {
        require(wire.range.contains(wire.initial), "the initial state is out of range");
    }
    for (const Output& output : program.outputs) {
        require(output.step.contains(0) && output.closing.contains(0), "an output cannot be 0");
    }
}

}  // namespace blindfit
