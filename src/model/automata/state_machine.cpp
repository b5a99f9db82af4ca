#include "model/automata/explore.hpp"

#include <fmt/format.h>

#include "blindfit/error.hpp"
#include "model/reduce.hpp"

namespace blindfit {
PetriNet net_of(const Automaton& automaton, const std::vector<std::string>& activities) {
    const auto end = static_cast<PlaceId>(automaton.states.size());
    const auto never = static_cast<PlaceId>(automaton.states.size() + 1);
    PetriNet net;
    std::vector<bool> is_used(activities.size());
    for (std::size_t state = 0; state < automaton.states.size(); ++state) {
        const auto from = static_cast<PlaceId>(state);
        net.places.push_back({state == 0 ? "(start)" : fmt::format("(state {})", state), state == 0 ? 1 : 0});
        for (const auto& [activity, target] : automaton.states[state].edges) {
            is_used[activity] = true;
            net.transitions.push_back({fmt::format("{}:{}", state, activities[activity]),
                                       activities[activity],
                                       {{from}},
                                       {{static_cast<PlaceId>(target)}}});
        }
        if (automaton.states[state].accepts) {
            net.transitions.push_back({fmt::format("{} (end)", state), std::nullopt, {{from}}, {{end}}});
        }
    }
    net.places.push_back({"(end)", 0, 1});
    net.places.push_back({"(never)"});
    for (std::size_t activity = 0; activity < activities.size(); ++activity) {
        if (!is_used[activity]) {
            net.transitions.push_back({"never:" + activities[activity], activities[activity], {{never}}, {{never}}});
        }
    }
    if (net.transitions.size() <= max_transitions) {
        model::reduce(net);
    }
    return net;
}

std::optional<PetriNet> model::state_machine(const std::vector<MarkingNode>& nodes,
                                             const std::vector<std::string>& activities, std::uint64_t effort) {
    try {
        Effort left(effort, nullptr);
        PetriNet net = net_of(minimal_automaton(nodes, left), activities);
        return net.transitions.size() > max_transitions ? std::nullopt : std::optional(std::move(net));
    } catch (const Error& error) {
        if (error.code() != ErrorCode::limit_exceeded) {
            throw;
        }
        return std::nullopt;
    }
}

}  // namespace blindfit
