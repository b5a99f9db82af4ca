#include "check/scoring/scorers.hpp"

#include <algorithm>

namespace blindfit {

std::optional<std::vector<AlignedMove>> rematch(const Trace& trace, std::span<const std::int32_t> inputs,
                                                std::span<const std::int32_t> run) {
    constexpr std::size_t max_cells = 16'000'000;
    const std::size_t width = run.size() + 1;
    if ((trace.size() + 1) * width > max_cells) {
        return std::nullopt;
    }
    std::vector<std::uint16_t> cells((trace.size() + 1) * width);
    // How many events can be matched from this event and this step of the run on.
    const auto most = [&](std::size_t event, std::size_t step) -> std::uint16_t& {
        return cells[event * width + step];
    };
    for (std::size_t event = trace.size(); event-- > 0;) {
        for (std::size_t step = run.size(); step-- > 0;) {
            most(event, step) = inputs[event] == run[step] ? most(event + 1, step + 1) + 1
                                                           : std::max(most(event + 1, step), most(event, step + 1));
        }
    }
    std::vector<AlignedMove> moves;
    for (std::size_t event = 0, step = 0; event < trace.size() || step < run.size();) {
        const bool has_both = event < trace.size() && step < run.size();
        if (has_both && inputs[event] == run[step]) {
            moves.push_back({AlignedMove::Kind::both, static_cast<std::uint32_t>(trace[event++])});
            ++step;
        } else if (has_both ? most(event + 1, step) > most(event, step + 1) : event < trace.size()) {
            moves.push_back({AlignedMove::Kind::log, static_cast<std::uint32_t>(trace[event++])});
        } else {
            moves.push_back({AlignedMove::Kind::model, static_cast<std::uint32_t>(run[step++])});
        }
    }
    return moves;
}

}  // namespace blindfit
