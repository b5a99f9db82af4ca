#include "program/reads.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace blindfit {
namespace {

struct Scheduled {
    const Lookup* lookup = nullptr;
    std::size_t first_wire = 0;
    std::size_t round = 0;
    bool lasts = false;  ///< The next state reads it, or it reads such a lookup.
};

/// The step's lookups in their order, with those that last as late as they can be.
std::vector<Scheduled> schedule_late(const Program& program) {
    const Circuit& step = program.step;
    const std::vector<std::size_t> sources = sources_of_wires(program, step);
    std::vector<Scheduled> lookups;
    const auto for_each_read = [&](const Linear& value, const auto& visit) {
        for (const Term& term : value.terms) {
            if (const std::size_t source = sources[index_of(term.wire)]; source != no_source && source >= step.inputs) {
                visit(lookups[source - step.inputs]);
            }
        }
    };
    std::size_t wire = step.inputs + program.state.size();
    for (std::size_t round = 0; round < step.rounds.size(); ++round) {
        for (const Lookup& lookup : step.rounds[round]) {
            lookups.push_back({&lookup, std::exchange(wire, wire + lookup.tables.size()), round});
        }
    }
    for (const Linear& value : step.next_state) {
        for_each_read(value, [](Scheduled& read) { read.lasts = true; });
    }
    for (Scheduled& each : lookups) {
        for_each_read(each.lookup->input, [&](const Scheduled& read) { each.lasts = each.lasts || read.lasts; });
        each.round = each.lasts ? step.rounds.size() - 1 : each.round;
    }
    for (auto each = lookups.rbegin(); each != lookups.rend(); ++each) {
        for_each_read(each->lookup->input,
                      [&](Scheduled& read) { read.round = std::min(read.round, each->round - 1); });
    }
    return lookups;
}

Circuit in_rounds(const Program& program, std::vector<Scheduled> lookups) {
    std::ranges::stable_sort(lookups, {},
                             [](const Scheduled& each) { return std::pair(each.round, each.lookup->degree); });
    Circuit step = program.step;
    std::vector<WireId> new_wires(wire_count(program, step));
    std::uint32_t wires = 0;
    for (; wires < step.inputs + program.state.size(); ++wires) {
        new_wires[wires] = WireId{wires};
    }
    step.rounds.assign(step.rounds.size(), {});
    for (const Scheduled& each : lookups) {
        step.rounds[each.round].push_back(*each.lookup);
        for (std::size_t table = 0; table < each.lookup->tables.size(); ++table) {
            new_wires[each.first_wire + table] = WireId{wires++};
        }
    }
    renumber(step, new_wires);
    return step;
}

}  // namespace

Program with_passing_rounds(const Program& program, std::size_t reads_per_saved_upload) {
    Program result = program;
    if (program.backward) {
        result.backward =
            std::make_shared<const Program>(with_passing_rounds(*program.backward, reads_per_saved_upload));
    }
    const auto reads_an_input = [&](const Linear& value) {
        return !value.terms.empty() && index_of(value.terms.front().wire) < program.step.inputs;
    };
    if (std::ranges::any_of(program.step.next_state, reads_an_input)) {
        return result;
    }
    const std::vector<Scheduled> lookups = schedule_late(program);
    result.step = in_rounds(program, lookups);
    std::size_t most = program.step.rounds.size();
    for (const Scheduled& each : lookups) {
        most = each.lasts ? std::min(most, each.round) : most;
    }
    std::size_t least_price = step_reads(result, 0) + lookups.size() * reads_per_saved_upload;
    const std::vector<std::int64_t> excess = excess_rows(result);
    for (std::size_t passing = most; passing > 0; passing = passing * 3 / 4) {
        if (std::reduce(excess.begin(), excess.begin() + passing) > 0) {
            continue;
        }
        const std::size_t sent = std::ranges::count_if(lookups, [&](const Scheduled& each) {
            return each.round >= passing || each.lookup->degree > max_passing_degree;
        });
        if (const std::size_t price = step_reads(result, passing) + sent * reads_per_saved_upload;
            price < least_price) {
            least_price = price;
            result.passing_rounds = passing;
        }
    }
    return result;
}

}  // namespace blindfit
