#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "alignment/skips.hpp"
#include "program/builder.hpp"

namespace blindfit::alignment {

/// Numbers for some states, sorted by state. The others have 0.
using ByState = std::vector<std::pair<std::uint32_t, int>>;

/// The part of a circuit whose state is one of an automaton's, as a bit for each. Any function of the state is then
/// linear, and its product with a bit takes one lookup.
class Follower {
public:
    /// Its state wires start at `first_wire`. The builder must outlive it.
    Follower(CircuitBuilder& builder, std::size_t first_wire, std::size_t states)
        : builder_(builder), first_wire_(first_wire), states_(states) {}

    [[nodiscard]] Linear value_of(const ByState& numbers) const;
    [[nodiscard]] Linear times_bit(const Linear& bit, const ByState& numbers);

    /// The number of the route of the state and the event, of which `number` gets the position. Where there is none, it
    /// is that of another route, or 0.
    [[nodiscard]] Linear select(const Routes& routes, const std::function<int(std::size_t)>& number);

    /// Whether one of these routes is that of the state and the event.
    [[nodiscard]] Linear has_route(const Routes& routes, std::size_t activities);

    /// Some routes, at most one for a state and an activity, and the bit that says whether that one is taken.
    struct Choice {
        const Routes& routes;
        Linear taken;
    };

    // At most one of the choices is taken. If none is, the state stays, and nothing is skipped.
    [[nodiscard]] std::vector<Linear> next_state(std::span<const Choice> choices);
    /// Absent if the lists are too many.
    [[nodiscard]] std::optional<std::vector<Linear>> skipped(std::span<const Choice> choices, const SkipWriter& writer);

private:
    using ByActivity = std::map<std::uint32_t, ByState>;

    [[nodiscard]] Linear select(const ByActivity& table);
    [[nodiscard]] std::vector<Linear> target_positions(const Routes& routes, std::size_t blocks);

    CircuitBuilder& builder_;
    std::size_t first_wire_;
    std::size_t states_;
};

}  // namespace blindfit::alignment
