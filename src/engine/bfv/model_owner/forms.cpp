#include "engine/bfv/model_owner/forms.hpp"

#include <map>
#include <utility>

#include "program/reads.hpp"
#include "ring/tables.hpp"

namespace blindfit::bfv {
namespace {

/// Where a wire gets its value: a table over a source. State wires have none.
struct Origin {
    std::size_t source = 0;
    const std::vector<int>* table = nullptr;
};

std::vector<Origin> origins_of(const Program& program, const Circuit& circuit) {
    static const std::vector<int> identity = {0, 1};
    std::vector<Origin> origins;
    for (const std::size_t source : sources_of_wires(program, circuit)) {
        origins.push_back({source, source < circuit.inputs ? &identity : nullptr});
    }
    std::size_t wire = circuit.inputs + program.state.size();
    for (const Round& round : circuit.rounds) {
        for (const Lookup& lookup : round) {
            for (const std::vector<int>& table : lookup.tables) {
                origins[wire++].table = &table;
            }
        }
    }
    return origins;
}

class FormMaker {
public:
    FormMaker(const Program& program, const Circuit& circuit)
        : program_(program),
          circuit_(circuit),
          origins_(origins_of(program, circuit)),
          earlier_origins_(origins_of(program, program.step)) {}

    [[nodiscard]] CircuitForms make() const {
        CircuitForms forms;
        for (const Round& round : circuit_.rounds) {
            std::vector<Form>& inputs = forms.rounds.emplace_back();
            for (const Lookup& lookup : round) {
                inputs.push_back(form_of(lookup.input));
            }
        }
        for (const Linear& output : circuit_.outputs) {
            forms.outputs.push_back(form_of(output));
        }
        return forms;
    }

private:
    [[nodiscard]] Form form_of(const Linear& value) const {
        std::map<std::pair<bool, std::size_t>, Row> tables;
        Form form{{}, to_plain(value.constant), to_plain(value.constant)};
        const auto add_table = [&](bool earlier, const Origin& origin, std::int64_t factor) {
            if (origin.table->size() == 1) {  // Only a lookup by digits has such a table.
                form.comparisons.push_back({earlier, origin.source, to_plain(origin.table->front()), to_plain(factor)});
                return;
            }
            Row& sum = tables[{earlier, origin.source}];
            sum.resize(origin.table->size());
            for (std::size_t x = 0; x < sum.size(); ++x) {
                sum[x] = to_plain(sum[x] + std::int64_t{to_plain(factor)} * (*origin.table)[x]);
            }
        };
        for (const Term& term : value.terms) {
            const std::int64_t factor = term.coefficient;
            if (const Origin& origin = origins_[index_of(term.wire)]; origin.table != nullptr) {
                add_table(false, origin, factor);
                continue;
            }
            const std::size_t state = index_of(term.wire) - circuit_.inputs;
            const Linear& earlier = program_.step.next_state[state];
            form.first_constant = to_plain(form.first_constant + factor * program_.state[state].initial);
            form.constant = to_plain(form.constant + factor * earlier.constant);
            for (const Term& inner : earlier.terms) {
                add_table(true, earlier_origins_[index_of(inner.wire)], factor * inner.coefficient);
            }
        }
        for (auto& [key, table] : tables) {
            Part part{key.first, key.second, interpolate(std::move(table))};
            const std::uint32_t constant = std::exchange(part.coefficients[0], 0);
            form.constant = to_plain(form.constant + constant);
            form.first_constant = to_plain(form.first_constant + (part.earlier ? 0 : constant));
            while (!part.coefficients.empty() && part.coefficients.back() == 0) {
                part.coefficients.pop_back();
            }
            if (!part.coefficients.empty()) {
                form.parts.push_back(std::move(part));
            }
        }
        return form;
    }

    const Program& program_;
    const Circuit& circuit_;
    std::vector<Origin> origins_;
    std::vector<Origin> earlier_origins_;
};

}  // namespace

ProgramForms::ProgramForms(const Program& program)
    : step(FormMaker(program, program.step).make()), closing(FormMaker(program, program.closing).make()) {
    in_state.resize(program.step.inputs);
    for (const Round& round : program.step.rounds) {
        in_state.resize(in_state.size() + round.size());
    }
    const std::vector<std::size_t> sources = sources_of_wires(program, program.step);
    for (const Linear& value : program.step.next_state) {
        for (const Term& term : value.terms) {
            in_state[sources[index_of(term.wire)]] = true;
        }
    }
}

// Newton's divided differences, then Horner's rule to multiply the factors (x - k) out.
Row interpolate(Row values) {
    const std::size_t size = values.size();
    for (std::size_t order = 1; order < size; ++order) {
        const auto inverse = static_cast<std::uint32_t>(ring::invert_mod(order, plain_modulus));
        for (std::size_t x = size - 1; x >= order; --x) {
            values[x] = multiply_plain(values[x] + plain_modulus - values[x - 1], inverse);
        }
    }
    for (std::size_t k = size - 1; k-- > 0;) {
        for (std::size_t power = k; power + 1 < size; ++power) {
            values[power] = to_plain(values[power] - static_cast<std::int64_t>(k) * values[power + 1]);
        }
    }
    return values;
}

}  // namespace blindfit::bfv
