#pragma once

#include <fuzzer/FuzzedDataProvider.h>

#include <algorithm>
#include <random>

#include "engine/bfv/common/wire.hpp"
#include "engine/bfv/samples.hpp"

// Messages run to tens of kilobytes, so a fuzzer's input is not one of them but a recipe for all those of a batch.
namespace blindfit::bfv::forge {

inline Program program(FuzzedDataProvider& input) {
    const auto seed = input.ConsumeIntegral<std::uint8_t>();
    std::mt19937 random(seed);
    return seed < 32    ? samples::counting_program(seed * 460)
           : seed < 64  ? samples::balance_program()
           : seed < 96  ? samples::look_ahead_program()
           : seed < 112 ? samples::passing_program()
           : seed < 128 ? samples::repeats_program()
           : seed < 192 ? samples::random_program(random)
                        : samples::random_walk(random);
}

/// Mostly short, since every step costs milliseconds.
inline BatchPlan plan(FuzzedDataProvider& input) {
    const std::uint32_t lanes = 1U << input.ConsumeIntegralInRange(0, 12);
    const int steps = input.ConsumeIntegralInRange(0, 15);
    BatchPlan plan =
        steps == 15 ? samples::plan_of({lanes, std::max(lanes / 8, 1U)}, 1) : samples::plan_of({lanes}, 1 + steps % 2);
    plan.is_streamed = steps >= 8;
    if (plan.running.back() < lanes && input.ConsumeBool()) {
        plan.cuts = {plan.running.back()};
    }
    return plan;
}

/// A sound header and a repeated pattern, then some changed bytes and perhaps another size.
inline Bytes message(FuzzedDataProvider& input, MessageKind kind, std::uint32_t turn, std::size_t size) {
    Bytes bytes = start_message({kind, turn}, size);
    const Bytes pattern = input.ConsumeBytes<std::uint8_t>(input.ConsumeIntegralInRange(0, 18));
    for (std::size_t i = header_bytes; i < size && !pattern.empty(); ++i) {
        bytes[i] = pattern[i % pattern.size()];
    }
    for (int changes = input.ConsumeIntegralInRange(0, 3); changes > 0; --changes) {
        const std::size_t last = (input.ConsumeBool() ? header_bytes : size) - 1;
        const auto at = input.ConsumeIntegralInRange<std::size_t>(0, last);
        bytes[at] = input.ConsumeIntegral<std::uint8_t>();
    }
    if (input.ConsumeIntegralInRange(0, 15) == 15) {
        bytes.resize(input.ConsumeIntegralInRange<std::size_t>(0, input.ConsumeBool() ? header_bytes : size + 9));
        bytes.shrink_to_fit();
    }
    return bytes;
}

}  // namespace blindfit::bfv::forge
