#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "model/automata/automaton.hpp"
#include "model/bpmn/token_game.hpp"
#include "model/nets.hpp"
#include "replay/rejected_runs.hpp"
#include "support/effort.hpp"

namespace blindfit::testing {
namespace {

constexpr std::size_t longest_compared = 5;

bool says(const Model& model, std::string_view words) {
    return spell(model.notes).find(words) != std::string::npos;
}

/// Absent if the diagram is refused for one of the causes that a random one can have.
std::optional<Model> read_random(const std::string& file, bool visible_events) {
    try {
        return model_of(file, {.all_pools = true, .visible_events = visible_events});
    } catch (const Error& error) {
        EXPECT_THAT(error.what(),
                    ::testing::AnyOf(mentions("no case can finish"), mentions("side by side"), mentions("never ends")));
        return std::nullopt;
    }
}

TEST(RandomDiagrams, NetsHaveTheRunsOfTheTokenGameUnlessAWarningSaysWhatIsAssumed) {
    const unsigned seeds = effort(200, 1000);
    std::map<std::string, unsigned> counts;
    for (unsigned seed = 0; seed < seeds; ++seed) {
        std::mt19937 random(seed);
        const bool visible_events = seed % 4 == 0;
        const drawn::Diagram diagram = drawn::random_diagram(random, visible_events);
        const std::string file = as_xml(diagram);
        SCOPED_TRACE(fmt::format("seed {}\n{}", seed, file));
        const std::optional<Runs> expected = play(diagram, longest_compared, effort(300, 600));
        if (!expected) {
            ++counts["too large for the token game"];
            continue;
        }
        const std::optional<Model> model = read_random(file, visible_events);
        if (!model) {
            ++counts["refused"];
            continue;
        }
        const Runs runs = runs_of(model->net, longest_compared);
        if (says(*model, "no case can finish")) {
            ASSERT_TRUE(expected->empty() || says(*model, "assumed"));
        }
        if (says(*model, "assumed")) {
            ++counts["with an assumption"];
            // Only one assumption adds runs.
            ASSERT_TRUE(says(*model, "from any of its runs") || std::ranges::includes(*expected, runs));
            continue;
        }
        EXPECT_EQ(runs, *expected) << spell(model->notes) << sketch(model->net);
        ++counts["equal"];
        counts[says(*model, "automaton") ? "equal, by states" : "equal, as a plain net"] += runs.empty() ? 0 : 1;
        for (const char* element : {"inclusiveGateway", "cancelActivity='true'", "cancelActivity='false'", "default=",
                                    "multiInstance", "triggeredByEvent", "terminateEvent", "errorEventDefinition",
                                    "escalationEventDefinition", "callActivity", "messageFlow"}) {
            counts[element] += !runs.empty() && file.find(element) != std::string::npos ? 1 : 0;
        }
    }
    for (const auto& [what, count] : counts) {
        RecordProperty(what, static_cast<int>(count));
        EXPECT_GT(count, 0U) << what;
    }
    EXPECT_GT(counts["equal"], seeds / 2);
    EXPECT_LT(counts["refused"], seeds / 25);
}

// Replay does not look ahead, so a plain net can lose true runs, as with nested loops. An automaton never does.
TEST(RandomDiagrams, NetsSuitBothMethods) {
    unsigned plain = 0;
    unsigned losing_runs = 0;
    for (unsigned seed = 0; seed < effort(30, 300); ++seed) {
        SCOPED_TRACE(fmt::format("seed {}", seed));
        std::mt19937 random(seed);
        const std::string file = as_xml(drawn::random_diagram(random, false));
        const std::optional<Model> model = read_random(file, false);
        if (!model || says(*model, "no case can finish") || says(*model, "too many states")) {
            continue;
        }
        EXPECT_NO_THROW(static_cast<void>(automaton_of(model->net)));
        const bool loses_runs =
            find_rejected_run(model->net, automaton_of(model->net), default_token_cap).trace.has_value();
        EXPECT_FALSE(loses_runs && says(*model, "automaton"));
        plain += says(*model, "automaton") ? 0 : 1;
        losing_runs += loses_runs ? 1 : 0;
    }
    RecordProperty("plain", static_cast<int>(plain));
    RecordProperty("losing runs", static_cast<int>(losing_runs));
    EXPECT_LE(losing_runs, plain / 50);
}

}  // namespace
}  // namespace blindfit::testing
