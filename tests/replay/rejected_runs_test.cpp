#include "replay/rejected_runs.hpp"

#include <gmock/gmock.h>

#include <algorithm>
#include "description/description_json.hpp"
#include "nets/random_nets.hpp"
#include "replay/plain_replay.hpp"
#include "serving/prepared_model.hpp"
#include "support/effort.hpp"
#include "support/errors.hpp"
#include "support/readers.hpp"

namespace blindfit::testing {
namespace {

constexpr const char* late_choice = "a: i -> p; _: p -> q; _: p -> r; b: q -> s; b: r -> u; c: s -> o; d: u -> o";
constexpr const char* no_choice = "a: i -> p; b: p -> q; c: q -> o; d: q -> o";
constexpr const char* no_automaton = "a: i -> i p; b: p -> ; c: i -> q; d: q -> o";

TEST(RejectedRuns, AWalkDecidesBesideReplayAndTheModelOwnerHearsWhy) {
    const CompiledModel model = compile_model(make_net(late_choice), {.disclosure = Disclosure::events});
    EXPECT_THAT(spell(model.notes), mentions("note", ": 'a', 'b', 'd';", "a walk decides"));
    for (const EngineKind engine : {EngineKind::clear, EngineKind::bfv}) {
        const CheckResult result =
            check_with(model, make_log({letters("abd"), letters("abxd"), letters("ad")}), {.engine = engine});
        EXPECT_TRUE(result.variants[0].is_fit && !result.variants[1].is_fit && !result.variants[2].is_fit);
        EXPECT_EQ(result.variants[0].counts, (TokenCounts{5, 5, 0, 0}));
        EXPECT_EQ(result.variants[1].counts, result.variants[0].counts);
        EXPECT_THAT(*result.variants[0].deviating_events, ::testing::IsEmpty());
        EXPECT_THAT(*result.variants[2].deviating_events, ::testing::ElementsAre(1));
        EXPECT_FALSE(result.is_doubtful);
    }
}

TEST(RejectedRuns, WhereReplayIsProvedItGetsNoWalk) {
    const CompiledModel model = compile_model(make_net("a: i -> p; b: p -> q; a: q -> o"), {});
    EXPECT_EQ(shape_of(model.program), shape_of(compile(make_net("a: i -> p; b: p -> q; a: q -> o"), {}).program));
    EXPECT_EQ(spell(model.notes), "");
}

TEST(RejectedRuns, WithNoAutomatonOrNoEngineToWalkBothPartiesHearOfTheDoubt) {
    const CompiledModel model = compile_model(make_net(no_automaton), {});
    EXPECT_THAT(spell(model.notes), mentions("warning", "unbounded", "doubtful"));
    const CheckResult result = check_with(model, make_log({letters("cd")}));
    EXPECT_TRUE(result.is_doubtful);
    EXPECT_THAT(spell(result.notes), mentions("warning", "may call a true run unfit"));
    EXPECT_TRUE(PreparedModel(make_net(late_choice), {.engine = EngineKind::tfhe}).description().is_doubtful);
    EXPECT_FALSE(PreparedModel(make_net(no_choice), {.engine = EngineKind::tfhe}).description().is_doubtful);
}

TEST(RejectedRuns, UnderADeclaredShapeTheFileAloneDecidesOnTheWalkAndTheDoubt) {
    const auto cover = [](const char* left, const char* right) {
        const Shape shape = shape_for({compile_for_shape(make_net(left), {}), compile_for_shape(make_net(right), {})});
        return parse_shapes(to_json(Shapes{{Method::replay, shape}}), "shape").at(Method::replay);
    };
    const auto served = [](const char* net, const Shape& shape) {
        const ModelDescription model = PreparedModel(make_net(net), {.shape = shape}).description();
        return std::tuple(model.shape.referee_states, model.is_doubtful, model.shape);
    };
    const Shape walks = cover(no_choice, late_choice);
    EXPECT_EQ(served(no_choice, walks), served(late_choice, walks));
    EXPECT_THAT(served(no_choice, walks), ::testing::FieldsAre(16, false, ::testing::_));
    EXPECT_THAT(served(no_choice, cover(no_choice, no_choice)), ::testing::FieldsAre(0, false, ::testing::_));
    EXPECT_THAT(served(no_choice, cover(no_choice, no_automaton)), ::testing::FieldsAre(0, true, ::testing::_));
    Shape stored = circuits_of(walks);  // As release 0.2 wrote it.
    EXPECT_EQ(served(no_choice, stored), served(late_choice, stored));
    EXPECT_THAT(served(no_choice, stored), ::testing::FieldsAre(0, true, ::testing::_));
    stored.is_proved = true;
    error_of(ErrorCode::invalid_model, [&] { return served(late_choice, stored); });
}

TEST(RejectedRuns, OnRandomNetsTheVerdictOfReplayIsThatOfAnExhaustiveSearch) {
    std::size_t refereed = 0;
    for (unsigned seed = 0; seed < effort(60, 400) && !HasFailure(); ++seed) {
        SCOPED_TRACE("seed " + std::to_string(seed));
        RandomNets random(seed);
        const PetriNet net = seed % 10 == 0 ? random.long_running() : random.alignable();
        std::vector<Labels> traces = random.noisy_traces(net, 30, 8);
        std::ranges::copy(random.gappy_traces(net, 4), std::back_inserter(traces));
        std::generate_n(std::back_inserter(traces), 20, [&] { return random.walk(net, 60); });
        const CompiledModel model = compile_model(net, {.tuning = Tuning::compile_time});
        const CheckResult result = check_with(model, make_log(traces));
        for (std::size_t i = 0; i < traces.size(); ++i) {
            const VariantResult& variant = result.variants[result.cases[i].variant];
            EXPECT_EQ(variant.is_fit, least_cost(net, traces[i]) == 0) << ::testing::PrintToString(traces[i]);
            EXPECT_EQ(variant.is_fit, variant.fitness == 1);
        }
        if (model.program.referee && ++refereed <= 2) {
            traces.resize(30);
            EXPECT_TRUE(std::ranges::equal(check_with(model, make_log(traces), {}).variants,
                                           check_with(model, make_log(traces)).variants, {}, &VariantResult::counts,
                                           &VariantResult::counts));
        }
    }
    EXPECT_GT(refereed, 3);
}

TEST(RejectedRuns, OnRandomNetsNoShorterRunIsRejected) {
    std::size_t found = 0;
    for (unsigned seed = 0; seed < effort(100, 600); ++seed) {
        SCOPED_TRACE("seed " + std::to_string(seed));
        RandomNets random(seed);
        const PetriNet net = random.alignable();
        const auto is_rejected_run = [&, replay = PlainReplay(net)](const Labels& trace) {
            const TokenCounts counts = replay.replay(events_of(net, trace)).counts;
            return counts.missing + counts.remaining > 0 && is_run(net, trace) == true;
        };
        const auto [shortest, cut_off] = find_rejected_run(net, automaton_of(net), default_token_cap);
        ASSERT_FALSE(cut_off);
        ASSERT_TRUE(!shortest || is_rejected_run(*shortest));
        found += shortest ? 1 : 0;
        for (int walk = 0; walk < 30; ++walk) {
            const Labels trace = random.walk(net, 8);
            ASSERT_FALSE((!shortest || trace.size() < shortest->size()) && is_rejected_run(trace));
        }
    }
    EXPECT_GT(found, 5);
}

}  // namespace
}  // namespace blindfit::testing
