#include "engine/tfhe/common/layout.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "blindfit/error.hpp"
#include "engine/tfhe/common/parameters.hpp"
#include "program/output_names.hpp"

namespace blindfit::tfhe {
namespace {

constexpr double seconds_for_keys = 1.5;
constexpr double seconds_per_lookup = 0.01;

std::vector<std::uint32_t> planned_lengths(const BatchPlan& plan) {
    std::vector<std::uint32_t> lengths(plan.lanes);
    for (const std::uint32_t running : plan.running) {
        std::for_each_n(lengths.begin(), running, [](std::uint32_t& steps) { ++steps; });
    }
    return lengths;
}

}  // namespace

std::vector<NumberFormat> results_of(const Shape& shape, std::size_t steps, std::size_t stage) {
    const bool closing = stage == steps;
    std::vector<NumberFormat> formats;
    for (std::size_t index = 0; index < shape.outputs.size(); ++index) {
        const Output& output = shape.outputs[index];
        if ((output.kind == OutputKind::tally) != closing) {
            continue;
        }
        const auto repeats = static_cast<std::int64_t>(closing ? steps : 1);
        const Range last = closing ? output.closing : Range{};
        NumberFormat format{index, repeats * output.step.low + last.low, 1};
        for (std::int64_t width = repeats * output.step.width() + last.width(); width > max_table_input; width /= 4) {
            ++format.digits;
        }
        formats.push_back(format);
    }
    return formats;
}

std::size_t input_bytes(const Shape& shape, std::size_t steps, std::size_t stage) {
    return seeded_bit_bytes * (stage == steps ? 1 : shape.activities);
}

std::size_t result_bytes(const Shape& shape, std::size_t steps, std::size_t stage) {
    std::size_t digits = 0;
    for (const NumberFormat& format : results_of(shape, steps, stage)) {
        digits += format.digits;
    }
    return digits * ciphertext_bytes;
}

std::size_t input_bytes(const Shape& shape, const std::vector<std::uint32_t>& lengths) {
    std::size_t bytes = 0;
    for (const std::size_t steps : lengths) {
        bytes += steps * input_bytes(shape, steps, 0) + input_bytes(shape, steps, steps);
    }
    return bytes;
}

std::size_t result_bytes(const Shape& shape, const std::vector<std::uint32_t>& lengths) {
    std::size_t bytes = 0;
    for (const std::size_t steps : lengths) {
        bytes += steps * result_bytes(shape, steps, 0) + result_bytes(shape, steps, steps);
    }
    return bytes;
}

std::vector<std::uint32_t> lane_lengths(const Batch& batch) {
    std::vector<std::uint32_t> lengths = planned_lengths(batch.plan);
    if (batch.padding != Padding::all) {
        lengths.resize(batch.lanes.size());
    }
    if (batch.padding == Padding::none) {
        std::ranges::transform(batch.lanes, lengths.begin(), [](const Lane& lane) { return lane.events.size(); });
    }
    return lengths;
}

void require_sendable(const Shape& shape, const std::vector<std::uint32_t>& lengths, Protocol protocol) {
    if (protocol == Protocol::per_event) {
        return;
    }
    const std::size_t bytes =
        std::max(input_bytes(shape, lengths) + max_evaluation_key_bytes, result_bytes(shape, lengths));
    if (bytes > max_message_bytes) {
        throw Error(ErrorCode::limit_exceeded,
                    fmt::format("these {} traces need a message of {} MiB, but the tfhe engine's limit is {} MiB; send "
                                "fewer at a time, pad less, or use the bfv engine, which is made for whole logs",
                                lengths.size(), bytes >> 20, max_message_bytes >> 20));
    }
}

Protocol protocol_for(const Shape& shape) {
    const bool markings = std::ranges::count(shape.outputs, output_name::marking, &Output::name) > 0;
    return markings ? Protocol::per_event : Protocol::one_message;
}

Cost estimate(const Shape& shape, const std::vector<std::uint32_t>& lengths) {
    Cost cost{{max_evaluation_key_bytes + input_bytes(shape, lengths), result_bytes(shape, lengths), 1},
              seconds_for_keys};
    const bool per_event = protocol_for(shape) == Protocol::per_event;
    for (const std::size_t steps : lengths) {
        const std::size_t lookups = steps * (lookup_count(shape.step) + 1) + lookup_count(shape.closing);
        cost.seconds += seconds_per_lookup * static_cast<double>(lookups + shape.outputs.size());
        cost.traffic.rounds += per_event ? steps + 1 : 0;
    }
    return cost;
}

Cost estimate(const Shape& shape, const BatchPlan& plan) {
    return estimate(shape, planned_lengths(plan));
}

}  // namespace blindfit::tfhe
