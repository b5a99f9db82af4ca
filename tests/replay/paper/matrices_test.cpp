#include "replay/paper/matrices.hpp"

#include <gmock/gmock.h>

#include "nets/random_nets.hpp"
#include "replay/paper/inputs.hpp"
#include "support/errors.hpp"

namespace blindfit::testing {
namespace {

/// Such as "d: p1 > tau0 d".
std::vector<std::string> rows_in_words(const PetriNet& net) {
    std::vector<std::string> rows;
    for (const ActivityRows& activity : compute_matrices(net)) {
        for (const Enablement& row : activity.rows) {
            std::string& text = rows.emplace_back(*net.transitions[activity.transition].label + ":");
            for (const Arc& arc : row.marking) {
                text += " " + net.places[index_of(arc.place)].id;
            }
            text += " >";
            for (const std::size_t transition : row.firings) {
                text += " " + net.transitions[transition].id;
            }
        }
    }
    return rows;
}

bool holds(const std::vector<int>& marking, const std::vector<Arc>& arcs) {
    return std::ranges::all_of(arcs, [&](Arc arc) { return marking[index_of(arc.place)] >= arc.weight; });
}

std::vector<int> fired(const PetriNet& net, std::vector<int> marking, std::size_t transition) {
    std::ranges::transform(marking, effect_of(net, {{}, {transition}}), marking.begin(), std::plus());
    return marking;
}

/// By a search forwards, which knows nothing of the rows.
bool enabled_within(const PetriNet& net, const std::vector<int>& marking, const std::string& activity, int firings) {
    for (std::size_t index = 0; index < net.transitions.size(); ++index) {
        const Transition& transition = net.transitions[index];
        if (holds(marking, transition.inputs) &&
            (transition.label == activity ||
             (!transition.label && firings > 0 &&
              enabled_within(net, fired(net, marking, index), activity, firings - 1)))) {
            return true;
        }
    }
    return false;
}

TEST(PaperDeparture, TheMatricesHaveTheFiguresElevenRowsAndTwoForP7) {
    EXPECT_THAT(rows_in_words(paper_net()),
                ::testing::ElementsAre("a: p0 > a", "b: p2 > b", "b: p1 > tau0 b", "c: p2 > c", "c: p1 > tau0 c",
                                       "d: p3 > d", "d: p1 > tau0 d", "e: p4 p5 > e", "f: p6 > f", "g: p7 > g",
                                       "g: p6 > tau1 g", "h: p7 > h", "h: p6 > tau1 h"));
}

TEST(PaperMatrices, OnRandomNetsEveryRowFiresAndEveryEnabledActivityHasARow) {
    for (unsigned seed = 0; seed < 300; ++seed) {
        SCOPED_TRACE("seed " + std::to_string(seed));
        std::mt19937 random(seed);
        const PetriNet net = RandomNets(seed).arbitrary();
        const PaperMatrices matrices = compute_matrices(net);
        for (std::size_t activity = 0; activity < matrices.size(); ++activity) {
            const auto& rows = matrices[activity].rows;
            for (const Enablement& row : rows) {
                std::vector<int> marking(net.places.size());
                std::ranges::for_each(row.marking, [&](Arc arc) { marking[index_of(arc.place)] = arc.weight; });
                ASSERT_EQ(std::ranges::count_if(rows, [&](const auto& r) { return holds(marking, r.marking); }), 1);
                for (const std::size_t transition : row.firings) {
                    ASSERT_TRUE(holds(marking, net.transitions[transition].inputs));
                    marking = fired(net, marking, transition);
                }
            }
            for (int trial = 0; trial < 10; ++trial) {
                std::vector<int> marking(net.places.size());
                std::ranges::generate(marking, [&] { return draw(random, 0, 4) / 2; });
                if (enabled_within(net, marking, net.activities()[activity], 4)) {
                    ASSERT_TRUE(std::ranges::any_of(rows, [&](const auto& r) { return holds(marking, r.marking); }));
                }
            }
        }
    }
}

TEST(PaperMatrices, ExplodingRowsAreRefusedWithAWayOut) {
    PetriNet net{.transitions = {{"join", "a"}}};  // It joins 40 branches that may each be skipped: 2^40 rows.
    for (std::uint32_t branch = 0; branch < 40; ++branch) {
        const std::string name = std::to_string(branch);
        net.places.insert(net.places.end(), {{"before" + name, 1}, {"after" + name}});
        net.transitions.push_back({"skip" + name, std::nullopt, {{PlaceId{2 * branch}}}, {{PlaceId{2 * branch + 1}}}});
        net.transitions.front().inputs.push_back({PlaceId{2 * branch + 1}});
    }
    EXPECT_THAT(error_of(ErrorCode::limit_exceeded, [&] { return compute_matrices(net); }),
                ::testing::HasSubstr("--counting standard"));
}

}  // namespace
}  // namespace blindfit::testing
