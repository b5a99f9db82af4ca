// How much memory a batch takes of the model owner.

#include <algorithm>
#include <set>

#include "engine/bfv/common/course.hpp"
#include "engine/bfv/common/estimate.hpp"
#include "program/reads.hpp"
#include "ring/products.hpp"

namespace blindfit::bfv {
namespace {

std::uint64_t message_bytes(const Leg& leg) {
    return leg.bytes_up() + leg.bytes_down();
}

/// One step of a pass holds its uploads and what lasts of those before, one request and one reply, the offsets, and the
/// multipliers of passing lookups.
std::uint64_t step_memory_bytes(const Schedule& pass) {
    const Items& items = pass.items_of(0);
    const Layout layout = pass.first().layout;
    std::uint64_t uploads = layout.uploads(items.lasting()) + 1;
    std::uint64_t messages = 0;
    for (std::optional<Turn> turn = pass.first(); turn; turn = pass.after(*turn)) {
        uploads += layout.uploads(turn->items);
        messages = std::max(messages, message_bytes(leg_of(*turn)));
    }
    const std::size_t rows_each = std::max(
        rows_per_passing_lookup, std::ranges::count(items.has_digits, true) > 0 ? pass.digits().items() + 1 : 0);
    const std::uint64_t rows = 3 * items.sources() + std::ranges::count(items.passes, true) * rows_each;
    return uploads * sizeof(ring::Operand) + messages * 3 / 2 + rows * layout.lanes * sizeof(std::uint32_t);
}

std::uint64_t widest_step_bytes(const Shape& shape, const BatchPlan& plan) {
    std::uint64_t most = 0;
    for (const std::uint32_t lanes : std::set(plan.running.begin(), plan.running.end())) {
        for (const Schedule& pass : Schedule::passes(shape, {lanes, {lanes}}, plan.steps())) {
            most = std::max(most, step_memory_bytes(pass));
        }
    }
    return most;
}

/// One pick's messages and uploads, the packed table, and the shares.
std::uint64_t walk_memory_bytes(const Shape& shape, const BatchPlan& plan) {
    const Picks picks(shape, plan);
    std::uint64_t most = 0;
    for (const Pick& pick : picks.all()) {
        most = std::max(most, pick.uploads() * std::uint64_t{sizeof(ring::Operand)} + 2 * message_bytes(leg_of(pick)));
    }
    const std::uint64_t words = std::uint64_t{shape.walk_states} *
                                ((shape.activities + 1) * picks.all().front().words + 2 * picks.all().back().words);
    return most + 2 * sizeof(Word) * (words + picks.share_count(plan.lanes));
}

}  // namespace

std::uint64_t memory_bytes(const Shape& shape, const BatchPlan& plan) {
    constexpr std::uint64_t bytes_a_share = 16;
    constexpr std::uint64_t bytes_a_kept_value = 5;
    std::uint64_t steps = 0;
    std::uint64_t rest = 24U << 20U;
    for (const Strand& strand : strands_of(shape, plan)) {
        if (strand.walks()) {
            rest += walk_memory_bytes(strand.shape, strand.plan);
            continue;
        }
        steps += widest_step_bytes(strand.shape, strand.plan);
        // Results per step wait as plain shares until the last reply, and kept values until the forward pass.
        const std::uint64_t per_step = std::ranges::count(shape.outputs, OutputKind::per_step, &Output::kind);
        rest += (per_step * bytes_a_share + shape.kept * bytes_a_kept_value) * strand.plan.steps() * strand.plan.lanes;
    }
    // Wide rounds also fill the stock of covers and the transport's buffers.
    return rest + steps + std::min<std::uint64_t>(2 * steps, 72U << 20U);
}

}  // namespace blindfit::bfv
