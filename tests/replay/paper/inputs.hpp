#pragma once

#include <algorithm>
#include <bit>
#include <random>
#include <string_view>

#include "engine/batch.hpp"
#include "model/read_model.hpp"
#include "support/files.hpp"

// Nets and traces for the tests of the paper's counting and of its scheme.
namespace blindfit::testing {

/// Its activities are the letters a to h, and its places p0 to p8 come in that order.
inline PetriNet paper_net() {
    return read_model(source_path("examples/paper.pnml")).net;
}

/// One event for each letter; '?' is an unknown activity.
inline Lane lane_of(std::string_view letters, bool finished = true) {
    Lane lane{{}, finished};
    for (const char letter : letters) {
        lane.events.push_back(letter == '?' ? no_event : letter - 'a');
    }
    return lane;
}

/// Sorts the lanes, longest first.
inline Batch batch_of(std::vector<Lane> lanes, Padding padding = Padding::none) {
    std::ranges::stable_sort(lanes, std::greater(), [](const Lane& lane) { return lane.events.size(); });
    const auto count = std::bit_ceil(static_cast<std::uint32_t>(lanes.size()));
    return {{count, std::vector(std::max<std::size_t>(lanes.front().events.size(), 1), count)}, lanes, padding};
}

inline int draw(std::mt19937& random, int low, int high) {
    return low + static_cast<int>(random() % static_cast<unsigned>(high - low + 1));
}

inline std::vector<Lane> random_lanes(std::mt19937& random, std::size_t activities, std::size_t count, int longest) {
    std::vector<Lane> lanes(count);
    for (Lane& lane : lanes) {
        lane.finished = draw(random, 0, 3) > 0;
        lane.events.resize(draw(random, 0, longest));
        std::ranges::generate(lane.events, [&] { return draw(random, no_event, static_cast<int>(activities) - 1); });
    }
    return lanes;
}

}  // namespace blindfit::testing
