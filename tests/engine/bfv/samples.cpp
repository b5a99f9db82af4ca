#include "engine/bfv/samples.hpp"

#include <algorithm>
#include <numeric>

#include "engine/both_parties/both_parties.hpp"
#include "engine/log_owner/engines.hpp"
#include "program/builder.hpp"

namespace blindfit::bfv::samples {
namespace {

int between(std::mt19937& random, int low, int high) {
    return low + static_cast<int>(random() % (high - low + 1));
}

Linear random_sum(std::mt19937& random, const std::vector<Linear>& wires, int terms) {
    Linear sum;
    for (int term = 0; term < terms; ++term) {
        const int factor = between(random, 0, 2) == 0 ? -1 : 1;
        sum += factor * wires[random() % wires.size()];
    }
    return sum;
}

CircuitBuilder::Function random_table(std::mt19937& random, int low, int high) {
    std::vector<int> table(max_lookup_degree + 1);
    std::ranges::generate(table, [&] { return between(random, low, high); });
    return [table](int x) { return table[static_cast<unsigned>(x) % table.size()]; };
}

Range with_zero(Range range) {
    return {std::min(range.low, 0), std::max(range.high, 0)};
}

void add_random_step(std::mt19937& random, Program& program) {
    const std::size_t activities = between(random, 1, 4);
    CircuitBuilder builder(activities, program.state);
    Linear any_event;
    std::vector<Linear> quiet;  // These are 0 when there is no event.
    for (std::size_t i = 0; i < activities; ++i) {
        any_event += quiet.emplace_back(builder.input(i));
    }
    std::vector<Linear> wires = quiet;
    for (std::size_t i = 0; i < program.state.size(); ++i) {
        wires.push_back(builder.state(i));
    }
    std::vector<Linear> gates;  // These are also 1 or 2 when there is one.
    for (int lookups = between(random, 1, 5); lookups > 0; --lookups) {
        const Linear value = random_sum(random, wires, 2);
        const Range range = builder.range_of(value);
        for (int tables = between(random, 1, 2); tables > 0; --tables) {
            const auto table = random_table(random, 1, 2);
            gates.push_back(builder.lookup(value + (range.width() + 1) * any_event,
                                           [&](int x) { return x <= range.high ? 0 : table(x); }));
            quiet.push_back(wires.emplace_back(gates.back()));
        }
    }
    std::vector<Linear> next_state;
    for (std::size_t i = 0; i < program.state.size(); ++i) {
        const auto table = random_table(random, 0, 1);
        const Linear input = builder.state(i) + 3 * gates[random() % gates.size()];
        next_state.push_back(builder.refresh(input, {0, 8}, [&](int x) { return (x < 3 ? x : table(x)) - 5; }) + 5 +
                             builder.input(random() % activities));
        quiet.push_back(next_state.back() - builder.state(i));
    }
    std::vector<Linear> outputs;
    for (Output& output : program.outputs) {
        const int factor = between(random, 1, 50);
        outputs.push_back(factor * random_sum(random, quiet, 4));
        output.step = with_zero(builder.range_of(outputs.back()));
    }
    program.step = builder.finish(next_state, outputs);
}

void add_random_closing(std::mt19937& random, Program& program) {
    CircuitBuilder builder(1, program.state);
    std::vector<Linear> wires = {builder.input(0)};
    for (std::size_t i = 0; i < program.state.size(); ++i) {
        wires.push_back(builder.state(i));
    }
    for (int lookups = between(random, 0, 3); lookups > 0; --lookups) {
        const auto table = random_table(random, -1, 2);
        wires.push_back(builder.lookup(random_sum(random, wires, 2), table));
    }
    std::vector<Linear> outputs;
    for (Output& output : program.outputs) {
        outputs.push_back(output.kind == OutputKind::tally ? random_sum(random, wires, 4) + 3 : 0);
        output.closing = with_zero(builder.range_of(outputs.back()));
    }
    program.closing = builder.finish({}, outputs);
}

}  // namespace

Program random_program(std::mt19937& random) {
    Program program;
    for (int wires = between(random, 1, 3); wires > 0; --wires) {
        program.state.push_back({between(random, 0, 2), {0, 2}});
    }
    for (int outputs = between(random, 1, 5); outputs > 0; --outputs) {
        program.outputs.push_back({"output", between(random, 0, 2) == 0 ? OutputKind::per_step : OutputKind::tally});
    }
    add_random_step(random, program);
    add_random_closing(random, program);
    return program;
}

Program random_gates_program(std::mt19937& random) {
    Program program{{{0, {0, 1}}, {1, {0, 1}}}, {{"each", OutputKind::per_step}}, {}, {1, {}, {}, {0}}};
    CircuitBuilder builder(3, program.state);
    std::vector<Linear> bits = {builder.input(0), builder.input(1), builder.input(2), builder.state(0),
                                builder.state(1)};
    for (int gates = 0; gates < 4; ++gates) {
        const Linear input = random_sum(random, bits, between(random, 1, 4)) + bits.back();
        bits.push_back(builder.lookup(input, random_table(random, 0, 1)));
    }
    const auto latch = [&] {
        return builder.refresh(bits.back() + 2 * bits[random() % bits.size()], {0, 3},
                               [](int x) { return x % 3 == 0 ? 1 : 0; });
    };
    const std::vector<Linear> next_state = {latch(), latch()};
    const Linear output = random_sum(random, bits, 6) + 7 * next_state[0];
    program.outputs[0].step = with_zero(builder.range_of(output));
    program.step = builder.finish(next_state, {output});
    return program;
}

Program counting_program(int weight) {
    Program program;
    program.outputs = {{"count", OutputKind::tally, {-weight, weight}, {}}};
    program.step = {2, {}, {}, {weight * (Linear(WireId{0}) - WireId{1})}};
    program.closing = {1, {}, {}, {0}};
    return program;
}

Program repeats_program() {
    Program program;
    program.state = {{0, {0, 3}}};
    program.outputs = {{"repeats", OutputKind::tally, {0, 1}, {}}};
    const Linear activity = Linear(WireId{0}) + 2 * Linear(WireId{1}) + 3 * Linear(WireId{2});
    const Linear last = WireId{3};
    const Linear none = WireId{4};
    const Linear same = WireId{5};
    program.step.inputs = 3;
    program.step.rounds = {{{activity, 3, {{1, 0, 0, 0}}}, {activity - last + 3, 6, {{0, 0, 0, 1, 0, 0, 0}}}},
                           {{same - none + 1, 2, {{0, 0, 1}}}, {last + 4 * none, 7, {{0, 0, 0, 0, 0, 1, 2, 3}}}}};
    program.step.next_state = {activity + WireId{7}};
    program.step.outputs = {WireId{6}};
    program.closing = {1, {}, {}, {0}};
    return program;
}

Program passing_program() {
    Program program = repeats_program();
    CircuitBuilder builder(3, program.state);
    const auto is = [&](const Linear& value, int wanted) {
        return builder.lookup(value, [=](int x) { return x == wanted ? 1 : 0; });
    };
    const Linear activity = builder.input(0) + 2 * builder.input(1) + 3 * builder.input(2);
    const Linear none = is(activity, 0);
    const Linear repeat = is(is(activity - builder.state(0), 0) - none, 1);
    const Linear quiet = is(2 * none + repeat, 2);
    const Linear next = builder.refresh(builder.state(0) + 4 * (activity + repeat) + 20 * quiet, {0, 23}, [](int x) {
        return x >= 20 ? x - 20 : x / 4 - (x / 4 - 1 == x % 4 && x % 4 > 0 ? 1 : 0);
    });
    program.step = builder.finish({next}, {repeat});
    program.passing_rounds = 3;
    return program;
}

Program look_ahead_program() {
    const Output each{"ahead", OutputKind::per_step, {0, 2}, {}};
    Program backward{{{0, {0, 1}}}, {each}, {}, {1, {}, {}, {0}}};
    backward.is_reversed = true;
    CircuitBuilder from_the_end(3, backward.state);
    const Linear is_first = from_the_end.refresh(from_the_end.input(0), {0, 1}, std::identity());
    backward.step = from_the_end.finish({is_first}, {from_the_end.state(0) + 2 * from_the_end.input(2)});

    CircuitBuilder builder(3, {});
    const Linear ahead = builder.times_bit(builder.input(0) + builder.input(1), builder.input(2));
    return {{}, {each}, builder.finish({}, {ahead}), {1, {}, {}, {0}}, std::make_shared<Program>(std::move(backward))};
}

Program balance_program() {
    Program program{.state = {{0, {-20000, 20000}}},
                    .outputs = {{"even", OutputKind::tally, {0, 2}}},
                    .closing = {1, {}, {}, {0}},
                    .is_reversed = true,
                    .reach = 8};
    CircuitBuilder builder(3, program.state);
    const Linear balance = builder.state(0) + builder.input(0) - builder.input(1);
    const Linear count = builder.equals(balance, 0) + 2 * builder.equals(balance, -2);
    program.step =
        builder.finish({builder.carry(balance)}, {builder.times_bit(builder.input(0) + builder.input(1), count)});
    return program;
}

Program refereed_program(std::mt19937& random) {
    Program referee = random_walk(random);
    Walk walk = *referee.walk;
    walk.outputs = {walk.outputs[1]};
    std::ranges::for_each(walk.outputs[0], [](std::uint16_t& entry) { entry %= 2; });
    referee.walk = std::make_shared<const Walk>(std::move(walk));
    referee.outputs = {{"deviated", OutputKind::tally, {}, {0, 1}}};
    Program program = repeats_program();
    program.referee = std::make_shared<const Program>(std::move(referee));
    return program;
}

BatchPlan plan_of(const std::vector<std::uint32_t>& lanes, std::size_t last_steps) {
    BatchPlan plan{lanes.front(), {}};
    for (std::size_t i = 0; i < lanes.size(); ++i) {
        plan.running.insert(plan.running.end(), i + 1 < lanes.size() ? lane_change_steps : last_steps, lanes[i]);
    }
    return plan;
}

Batch random_batch(std::mt19937& random, const BatchPlan& plan, std::size_t activities) {
    Batch batch{plan, std::vector<Lane>(plan.lanes - random() % (plan.lanes / 8 + 1))};
    for (std::size_t lane = 0; lane < batch.lanes.size(); ++lane) {
        const std::size_t room = std::ranges::count_if(plan.running, [&](std::uint32_t lanes) { return lane < lanes; });
        batch.lanes[lane].events.resize(lane % 2 == 0 ? room : random() % (room + 1));
        std::ranges::generate(batch.lanes[lane].events,
                              [&] { return between(random, no_event, static_cast<int>(activities) - 1); });
        batch.lanes[lane].finished = between(random, 0, 3) != 0;
    }
    return batch;
}

Program random_walk(std::mt19937& random, std::uint32_t states) {
    constexpr std::size_t activities = 3;
    Walk walk{states};
    const auto table = [&](std::size_t inputs, std::size_t values) {
        Walk::Table entries(inputs * walk.states);
        std::ranges::generate(entries, [&] { return random() % values; });
        return entries;
    };
    walk.next = table(activities + 1, walk.states);
    std::iota(walk.next.end() - states, walk.next.end(), 0);
    walk.outputs = {table(activities + 1, 3), table(2, 1U << 14U), table(activities + 1, 30000), table(2, 1000)};
    return {.outputs = {{"narrow", OutputKind::per_step, {0, 2}},
                        {"bits", OutputKind::tally, {}, {0, (1 << 14) - 1}},
                        {"wide", OutputKind::per_step, {0, 29999}},
                        {"count", OutputKind::tally, {}, {0, 999}}},
            .step = {activities},
            .walk = std::make_shared<const Walk>(std::move(walk))};
}

BatchResult run_batch(const Shape& shape, const Batch& batch, const Exchange& exchange) {
    return log_owner_engine(EngineKind::bfv).start(shape, batch, Threads::helpers)->run(exchange);
}

BatchResult run_encrypted(const Program& program, const Batch& batch, const Progress& progress) {
    return run_both_parties(EngineKind::bfv, std::make_shared<const Program>(program), batch, progress);
}

}  // namespace blindfit::bfv::samples
