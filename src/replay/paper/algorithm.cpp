#include "replay/paper/algorithm.hpp"

#include <algorithm>
#include <numeric>

#include "replay/token_caps.hpp"

namespace blindfit {

PaperReplay::PaperReplay(PetriNet net, int token_cap)
    : net_(std::move(net)), matrices_(compute_matrices(net_)), caps_(token_caps(net_, token_cap).caps) {}

bool PaperReplay::step(const ActivityRows& activity, std::vector<int>& marking, PlainResult& result) const {
    const auto selected = std::ranges::find_if(activity.rows, [&](const Enablement& row) {
        return std::ranges::all_of(row.marking, [&](Arc arc) { return marking[index_of(arc.place)] >= arc.weight; });
    });
    const bool matched = selected != activity.rows.end();
    if (!matched) {
        for (const Arc& arc : net_.transitions[activity.transition].inputs) {
            marking[index_of(arc.place)] += arc.weight;
            result.missing_in_place[index_of(arc.place)] += arc.weight;
            result.counts.missing += arc.weight;
        }
    }
    const std::vector<int> effect = effect_of(net_, matched ? *selected : Enablement{{}, {activity.transition}});
    std::ranges::transform(marking, effect, marking.begin(), std::plus());
    return !matched;
}

PlainResult PaperReplay::replay(std::span<const std::int32_t> events, bool finished) const {
    const std::size_t places = net_.places.size();
    PlainResult result;
    TokenCounts& counts = result.counts;
    result.missing_in_place.resize(places);
    std::vector<std::int64_t> frozen(places);
    std::vector<int> marking(places);
    std::ranges::transform(net_.places, marking.begin(), &Place::initial_tokens);

    for (const std::int32_t event : events) {
        const std::vector<int> before = marking;
        result.lacked.push_back(event >= 0 && step(matrices_[static_cast<std::size_t>(event)], marking, result));
        for (std::size_t place = 0; place < places; ++place) {
            counts.produced += std::max(marking[place] - before[place], 0);
            counts.consumed += std::max(before[place] - marking[place], 0);
            frozen[place] += std::max(marking[place] - caps_[place], 0);
            marking[place] = std::min(marking[place], caps_[place]);
        }
        result.markings.push_back(marking);
    }
    counts.produced -= counts.missing;
    counts.consumed += counts.missing;

    // The paper's CheckFinalMarking.
    const bool covered = std::ranges::equal(marking, net_.places, std::greater_equal(), {}, &Place::final_tokens);
    for (std::size_t place = 0; place < places; ++place) {
        const std::int64_t left = frozen[place] + marking[place] - (covered ? net_.places[place].final_tokens : 0);
        result.remaining_in_place.push_back(finished ? left : 0);
    }
    counts.remaining = std::reduce(result.remaining_in_place.begin(), result.remaining_in_place.end());
    return result;
}

}  // namespace blindfit
