#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "model/petri_net.hpp"

// What a diagram can say and a Petri net cannot: wait until a part is empty, empty a part, and join what may come.
namespace blindfit::model {

/// A set of places. Regions nest, and are numbered after the one around them. Region 0 is the whole net.
using Region = std::size_t;

struct RegionRole {
    Region parent = 0;
    bool is_position = false;  ///< It only tells inclusive joins where a token is. Nothing empties it or waits for it.
};

struct PlaceRole {
    Region region = 0;            ///< The innermost.
    bool is_passing = false;      ///< It lies within one step of the diagram, so its token can always move on silently.
    bool holds_messages = false;  ///< A case may finish with tokens here.
    bool awaits_message = false;  ///< Its token cannot move on without one.
    bool is_never_marked = false;  ///< It feeds the activities that no flow reaches.
    std::string waiter;            ///< The element at which its token can be held up, for messages.
};

inline constexpr std::size_t max_inclusive_slots = 64;

/// Takes a token from each of its slots that has one, once no token is on its way to an empty slot. A token that could
/// also reach a filled slot is not waited for. This is the rule of BPMN 2.0, section 13.3.3.
struct InclusiveJoin {
    std::vector<PlaceId> slots;
    std::map<Region, std::uint64_t> reach;  ///< For each position, a bit for each slot that a token there can reach.
};

struct Guard {
    std::optional<Region> needs_empty;
    std::optional<Region> needs_token;  ///< One in a passing place does not count, since it may be about to vanish.
    std::optional<Region> clears;       ///< After the inputs are taken, and before the outputs are given.
    /// Set if the diagram itself does not wait for `needs_empty`: what to tell the user if that ever holds a token up.
    std::string assumption;
    bool only_watches = false;          ///< It gives the assumption, and lets the token pass.
    std::optional<InclusiveJoin> join;  ///< It stands for the transition's inputs.
};

/// These go with a net that is complete when it is empty.
struct Guards {
    std::vector<RegionRole> regions{{}};
    std::vector<PlaceRole> places;
    std::map<std::size_t, Guard> transitions;

    /// Whether the net means the same without them.
    [[nodiscard]] bool only_watch() const {
        return std::ranges::all_of(transitions, [](const auto& entry) { return entry.second.only_watches; });
    }

    [[nodiscard]] bool lies_in(PlaceId place, Region region) const {
        Region inner = places[index_of(place)].region;
        while (inner > region) {
            inner = regions[inner].parent;
        }
        return inner == region;
    }
};

}  // namespace blindfit::model
