#include "model/automata/automaton.hpp"

#include <gmock/gmock.h>

#include "nets/nets.hpp"
#include "support/errors.hpp"

namespace blindfit::testing {
namespace {

/// The runs whose nth activity from the end is "a". They need 2^n states.
PetriNet counting_from_the_end(int n) {
    std::string text = "a: i -> i; b: i -> i; a: i -> p1";
    for (int at = 1; at < n; ++at) {
        for (const char* label : {"; a", "; b"}) {
            text += label + (": p" + std::to_string(at)) + " -> p" + std::to_string(at + 1);
        }
    }
    return make_net(text, "i", "p" + std::to_string(n));
}

TEST(Automaton, SilentStepsDuplicatesAndDeadEndsVanish) {
    const Automaton automaton =
        automaton_of(make_net("a: i -> p; a: i -> q; _: p -> q; _: q -> p; b: q -> o; b: p -> o; c: p -> dead"));
    EXPECT_EQ(automaton.states.size(), 3);
    EXPECT_EQ(automaton.edge_count(), 2);
    EXPECT_THAT(automaton.completions().at(0), ::testing::ElementsAre(0, 1));
}

TEST(Automaton, IsMinimal) {
    EXPECT_EQ(automaton_of(counting_from_the_end(9)).states.size(), 512);
    EXPECT_EQ(automaton_of(make_net("_: i -> p p p; a: p -> q; _: q q q -> o")).states.size(), 4);
}

TEST(Automaton, GivesUpWhenItsEffortIsSpent) {
    EXPECT_THAT(error_of(ErrorCode::limit_exceeded, [] { return automaton_of(counting_from_the_end(40), 10'000'000); }),
                ::testing::HasSubstr("too many"));
}

}  // namespace
}  // namespace blindfit::testing
