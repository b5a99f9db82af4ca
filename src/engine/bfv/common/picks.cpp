#include "engine/bfv/common/picks.hpp"

#include <algorithm>
#include <bit>

namespace blindfit::bfv {
namespace {

constexpr unsigned word_bits = 16;
static_assert(plain_modulus > 1U << word_bits && max_walk_states <= 1U << word_bits);

/// The number of columns at which a pick costs least. Both parties work it out, so it is part of the wire format.
std::size_t choose_columns(Pick pick) {
    // The bytes that a line of 100 Mbit/s carries while the parties work on one download.
    constexpr std::uint64_t work_of_a_row = 10000;
    std::size_t best = 0;
    std::uint64_t least = UINT64_MAX;
    for (pick.columns = 1; pick.columns <= pick.entries && pick.layout.bytes_up(pick.items()) < least; ++pick.columns) {
        const std::uint64_t cost = pick.layout.bytes_up(pick.items()) +
                                   std::uint64_t{pick.downloads()} * (download_bytes(pick.layout.size) + work_of_a_row);
        // Rows are told apart by their numbers modulo t, of which none may be 0.
        if (cost < least && pick.rows() < plain_modulus) {
            best = pick.columns;
            least = cost;
        }
    }
    return best;
}

}  // namespace

EntryForm::EntryForm(const Shape& shape, OutputKind kind)
    : state_bits(kind == OutputKind::per_step ? shape.walk_states - 1 : 0), used_bits{state_bits} {
    for (std::size_t output = 0; output < shape.outputs.size(); ++output) {
        const Output& own = shape.outputs[output];
        if (own.kind != kind) {
            continue;
        }
        const unsigned bits =
            std::bit_width(static_cast<unsigned>(kind == OutputKind::tally ? own.closing.high : own.step.high));
        if (std::bit_width(used_bits.back()) + bits > word_bits) {
            used_bits.push_back(0);
        }
        const unsigned shift = std::bit_width(used_bits.back());
        fields.push_back({output, used_bits.size() - 1, shift, bits});
        used_bits.back() |= ((1U << bits) - 1) << shift;
    }
}

Picks::Picks(const Shape& shape, const BatchPlan& plan)
    : step_(shape, OutputKind::per_step), closing_(shape, OutputKind::tally) {
    validate(shape);
    validate(plan);
    for (std::uint32_t number = 0; number <= plan.steps(); ++number) {
        const bool closes = number == plan.steps();
        const std::uint32_t lanes = closes ? plan.lanes : plan.running[number];
        const std::uint32_t size = std::max(lanes, least_slots);
        const EntryForm& form = closes ? closing_ : step_;
        Pick pick{.number = number,
                  .layout = {lanes, 1, size / lanes, size},
                  .states = number == 0 ? 1 : shape.walk_states,
                  .words = form.used_bits.size()};
        pick.entries = pick.states * (closes ? 2 : shape.activities + 1);
        const bool is_as_before = number > 1 && !closes && picks_.back().layout == pick.layout;
        pick.columns = is_as_before ? picks_.back().columns : choose_columns(pick);
        picks_.push_back(pick);
    }
}

std::uint64_t Picks::share_count(std::size_t lanes) const {
    std::uint64_t count = 0;
    for (const Pick& pick : picks_) {
        count += form_of(pick).fields.empty() ? 0 : std::min<std::uint64_t>(lanes, pick.layout.lanes) * pick.words;
    }
    return count;
}

}  // namespace blindfit::bfv
