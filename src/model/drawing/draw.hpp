#pragma once

#include <chrono>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "model/petri_net.hpp"

namespace blindfit {

/// Tokens that a replay found missing or left remaining. Each vector has one entry for each place of the net.
struct PlaceFigures {
    std::vector<std::int64_t> missing;
    std::vector<std::int64_t> remaining;
};

inline constexpr std::chrono::milliseconds default_draw_time = std::chrono::seconds(60);

/// Draws a net, with the figures on its places if there are any, by running Graphviz's `dot` from the PATH.
/// Returns one <svg> element, which is a whole SVG file and is also safe to put inside HTML: labels stay text.
/// Throws Error: io if `dot` is not installed or fails, limit_exceeded if it takes longer than `time_limit`.
[[nodiscard]] std::string draw_svg(const PetriNet& net, const PlaceFigures* figures = nullptr,
                                   std::chrono::milliseconds time_limit = default_draw_time);

namespace model {

/// Runs `dot -Tsvg` on a graph, with no shell and no file on disk. Throws Error (io, limit_exceeded, cancelled).
[[nodiscard]] std::string run_dot(std::string_view graph, std::chrono::milliseconds time_limit);

}  // namespace model

}  // namespace blindfit
