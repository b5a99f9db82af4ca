#include "check/scoring/reading.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

namespace blindfit {
namespace {

using Side = AlignedMove::Kind;
using Inputs = std::span<const std::int32_t>;

/// The position of each event's move.
std::vector<std::size_t> moves_of_events(const std::vector<AlignedMove>& moves) {
    std::vector<std::size_t> positions;
    for (std::size_t at = 0; at < moves.size(); ++at) {
        positions.insert(positions.end(), moves[at].kind == Side::model ? 0 : 1, at);
    }
    return positions;
}

/// The activities of the log moves, where the model has them.
std::multiset<std::uint32_t> surplus_of(const std::vector<AlignedMove>& moves, Inputs inputs) {
    std::multiset<std::uint32_t> surplus;
    for (std::size_t event = 0; const std::size_t at : moves_of_events(moves)) {
        if (const std::int32_t input = inputs[event++]; moves[at].kind == Side::log && input != no_event) {
            surplus.insert(input);
        }
    }
    return surplus;
}

/// A stretch of skipped steps, an early stop and a moved step each count as one.
std::size_t count_findings(const std::vector<AlignedMove>& moves, Inputs inputs) {
    std::multiset<std::uint32_t> unpaired = surplus_of(moves, inputs);
    std::size_t findings = unpaired.size();
    bool is_in_stretch = false;
    for (const AlignedMove& move : moves) {
        if (move.kind != Side::model) {
            is_in_stretch = false;
        } else if (unpaired.extract(move.activity).empty()) {
            findings += std::exchange(is_in_stretch, true) ? 0 : 1;
        }
    }
    return findings;
}

/// Between two events of one activity, a skipped step that only leads back is rather a repeat.
std::vector<AlignedMove> with_repeats(const ModelPath& path) {
    std::vector<AlignedMove> moves = path.moves;
    for (auto at = path.idle_moves.rbegin(); at != path.idle_moves.rend(); ++at) {
        if (*at > 0 && path.moves[*at - 1] == path.moves.at(*at + 1)) {
            moves[*at + 1].kind = Side::log;
            moves.erase(moves.begin() + *at);
        }
    }
    return moves;
}

/// An extra event that is the case's only one of an optional step is rather out of order. It gets a model move at the
/// nearest place where it could have come. A place takes only one, since two may exclude each other.
void place_optional_steps(std::vector<AlignedMove>& moves, Inputs inputs, const Hints& hints) {
    std::vector<std::size_t> places = moves_of_events(moves);
    places.push_back(moves.size());
    std::map<std::size_t, AlignedMove, std::greater<>> added;
    for (std::size_t event = 0; event < inputs.size(); ++event) {
        const AlignedMove due{Side::model, static_cast<std::uint32_t>(inputs[event])};
        const auto is_due = [&](const AlignedMove& move) {
            return move.kind == due.kind && move.activity == due.activity;
        };
        if (moves[places[event]].kind != Side::log || std::ranges::count(inputs, inputs[event]) > 1 ||
            std::ranges::any_of(moves, is_due)) {
            continue;
        }
        const auto distance = [&](std::size_t place) { return place > event ? place - event - 1 : event - place; };
        std::optional<std::size_t> nearest;
        for (std::size_t place = 0; place < places.size(); ++place) {
            if (std::ranges::binary_search(hints.optional[place], due.activity) && !added.contains(places[place]) &&
                (!nearest || distance(place) < distance(*nearest))) {
                nearest = place;
            }
        }
        if (nearest) {
            added.emplace(places[*nearest], due);
        }
    }
    for (const auto& [at, move] : added) {
        moves.insert(moves.begin() + at, move);
    }
}

}  // namespace

bool walk_is_plainer(const ModelPath& cheapest, const ModelPath& walked, Inputs inputs) {
    const std::vector<std::size_t> events = moves_of_events(walked.moves);
    const bool skips_nothing = events.empty() || events.back() + 1 == events.size();
    return (skips_nothing && surplus_of(walked.moves, inputs).empty()) ||
           count_findings(walked.moves, inputs) < count_findings(cheapest.moves, inputs);
}

Reading reading_of(const ModelPath& path, Inputs inputs, const Hints& hints) {
    Reading reading{with_repeats(path)};
    place_optional_steps(reading.moves, inputs, hints);
    for (std::size_t event = 0; const std::size_t at : moves_of_events(reading.moves)) {
        const bool can_end = hints.can_end[event++];
        reading.ends_properly = reading.moves[at].kind == Side::both ? can_end : reading.ends_properly;
    }
    return reading;
}

}  // namespace blindfit
