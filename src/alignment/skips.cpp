#include "alignment/skips.hpp"

#include <algorithm>
#include <set>

namespace blindfit::alignment {
namespace {

using Way = std::span<const Automaton::Edge>;

/// Pairs the steps that only `theirs` has with those that only `ours` has, in their order. Ways that take the same
/// steps in another order are no choice.
void note_differences(Way ours, Way theirs, std::span<std::set<std::uint32_t>> alternatives) {
    const auto has = [](Way way, const Automaton::Edge& step) {
        return std::ranges::find(way, step.activity, &Automaton::Edge::activity) != way.end();
    };
    auto other = theirs.begin();
    for (std::size_t at = 0; at < ours.size(); ++at) {
        other = std::find_if_not(other, theirs.end(), [&](const Automaton::Edge& step) { return has(ours, step); });
        if (other != theirs.end() && !has(theirs, ours[at])) {
            alternatives[at].insert(other++->activity);
        }
    }
}

}  // namespace

SkipWriter::SkipWriter(const Automaton& automaton, const Ways& ways, std::size_t activities)
    : automaton_(automaton), ways_(ways), code_(activities) {
    for (std::uint32_t state = 0; state < automaton.states.size(); ++state) {
        ends_.insert(ends_.end(), automaton.states[state].accepts ? 1 : 0, state);
        for (const Automaton::Edge& edge : automaton.states[state].edges) {
            sources_[edge].push_back(state);
        }
    }
}

Words SkipWriter::before_event(const Route& route) const {
    std::vector<int> list = digits(route.from, route.via, sources_.at({route.activity, route.target}));
    if (route.cost == 1 && route.target == route.from) {
        list.push_back(code_.alternative);
    }
    return packed(list);
}

Words SkipWriter::to_finish(std::uint32_t state) const {
    return packed(digits(state, ways_.end_of(state), ends_));
}

std::vector<int> SkipWriter::digits(std::uint32_t from, std::uint32_t to, std::span<const std::uint32_t> goals) const {
    const std::vector<Automaton::Edge> way = ways_.between(from, to);
    std::vector<std::size_t> last_place(code_.base);  // From 1.
    for (std::size_t at = 0; at < way.size(); ++at) {
        last_place[way[at].activity] = at + 1;
    }
    std::vector<std::set<std::uint32_t>> alternatives(way.size());
    std::vector<int> list;
    for (std::size_t at = 0; at < way.size(); from = way[at++].target) {
        for (const Automaton::Edge& edge : automaton_.states[from].edges) {
            const auto is_as_near = [&](std::uint32_t goal) {
                return ways_.distance(edge.target, goal) + at + 1 == way.size();
            };
            const auto has_it = [&](const std::set<std::uint32_t>& named) { return named.contains(edge.activity); };
            if (edge.target == way[at].target && edge.activity != way[at].activity) {
                alternatives[at].insert(edge.activity);
            } else if (last_place[edge.activity] > at ||
                       std::ranges::any_of(std::span(alternatives).subspan(at), has_it)) {
                continue;
            } else if (const auto goal = std::ranges::find_if(goals, is_as_near); goal != goals.end()) {
                std::vector<Automaton::Edge> other = ways_.between(edge.target, *goal);
                other.insert(other.begin(), edge);
                note_differences(Way(way).subspan(at), other, std::span(alternatives).subspan(at));
            }
        }
        list.push_back(static_cast<int>(way[at].activity) + 1);
        for (const std::uint32_t activity : alternatives[at]) {
            list.insert(list.end(), {code_.alternative, static_cast<int>(activity) + 1});
        }
    }
    return list;
}

Words SkipWriter::packed(const std::vector<int>& digits) const {
    Words words(code_.outputs_for(digits.size()));
    for (std::size_t at = digits.size(); at-- > 0;) {
        int& word = words[at / code_.digits];
        word = word * code_.base + digits[at];
    }
    return words;
}

}  // namespace blindfit::alignment
