#include <gmock/gmock.h>

#include "description/description_json.hpp"
#include "nets/random_nets.hpp"
#include "serving/prepared_model.hpp"
#include "support/effort.hpp"
#include "support/errors.hpp"
#include "tracking/compile.hpp"

namespace blindfit::testing {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

CompiledModel walk_of(const PetriNet& net, Disclosure level = Disclosure::events, Method method = Method::track) {
    return compile_model(net, {.disclosure = level, .method = method});
}

VariantResult track(const PetriNet& net, const std::string& trace) {
    return check_with(walk_of(net), make_log({letters(trace), {net.activities().front()}})).variants[0];
}

/// Branches side by side, which have (steps + 1)^count states.
PetriNet side_by_side(int count, int steps) {
    std::string text;
    std::string starts;
    std::string ends;
    for (int branch = 0; branch < count; ++branch) {
        for (int step = 0; step < steps; ++step) {
            text += fmt::format("{0}{1}: {0}_{1} -> {0}_{2}; ", static_cast<char>('a' + branch), step, step + 1);
        }
        starts += fmt::format(" {}_0", static_cast<char>('a' + branch));
        ends += fmt::format("{}_{} ", static_cast<char>('a' + branch), steps);
    }
    return make_net(fmt::format("{}_: i ->{}; _: {}-> o", text, starts, ends));
}

TEST(Tracking, AnEventIsExpectedAheadOrOutOfPlace) {
    const PetriNet net = make_net("a: i -> p; b: p -> q; c: q -> r; d: r -> o; e: p -> o");
    EXPECT_TRUE(track(net, "ab").is_fit);
    EXPECT_EQ(track(net, "ab").steps_left, 2);
    EXPECT_EQ(track(net, "a").steps_left, 1);
    EXPECT_THAT(*track(net, "a").next_activities, ElementsAre(1, 4));
    const VariantResult astray = track(net, "acbxe");
    EXPECT_THAT(*astray.deviating_events, ElementsAre(1, 2, 3, 4));
    EXPECT_THAT(astray.timings,
                ElementsAre(Timing::ahead, Timing::out_of_place, Timing::out_of_place, Timing::out_of_place));
    EXPECT_EQ(astray.steps_left, 1);
}

TEST(Tracking, AnEventAheadOfItsTurnTakesTheWayThatSkipsLeast) {
    const PetriNet net = make_net("a: i -> p; x: p -> q; b: q -> r; c: r -> o; d: i -> s; e: s -> t; x: t -> o");
    EXPECT_EQ(track(net, "x").steps_left, 2);
}

TEST(Tracking, AgreesWithAnIndependentSearchOnRandomNets) {
    std::size_t deviating = 0;
    for (unsigned seed = 0; seed < effort(100, 1000) && !HasFailure(); ++seed) {
        SCOPED_TRACE("seed " + std::to_string(seed));
        RandomNets random(seed);
        const PetriNet net = random.alignable();
        const std::vector<Labels> traces = random.noisy_traces(net, 10, 8);
        std::vector<Labels> cases = traces;
        cases.push_back({net.activities().front()});
        const EventLog log = make_log(cases);
        const CheckResult events = check_with(walk_of(net), log);
        const CheckResult counters = check_with(walk_of(net, Disclosure::counters), log);
        const CheckResult verdict = check_with(walk_of(net, Disclosure::verdict), log);
        const CheckResult closed = check_with(walk_of(net, Disclosure::verdict, Method::replay), log);
        for (std::size_t i = 0; i < traces.size(); ++i) {
            SCOPED_TRACE(::testing::PrintToString(traces[i]));
            const std::size_t index = events.cases[i].variant;
            const VariantResult& variant = events.variants[index];
            Labels start;
            while (start.size() < traces[i].size() &&
                   least_cost(net, Labels(traces[i].begin(), traces[i].begin() + std::ssize(start) + 1), true) == 0) {
                start.push_back(traces[i][start.size()]);
            }
            EXPECT_EQ(variant.is_fit ? traces[i].size() : variant.deviating_events->at(0), start.size());
            EXPECT_EQ(verdict.variants[index].is_fit, start == traces[i]);
            EXPECT_EQ(closed.variants[index].is_fit, least_cost(net, traces[i]) == 0);
            EXPECT_EQ(counters.variants[index].timings, variant.timings);
            EXPECT_EQ(counters.variants[index].steps_left, variant.steps_left);
            EXPECT_FALSE(counters.variants[index].next_activities || verdict.variants[index].steps_left);
            deviating += variant.is_fit ? 0 : 1;
            for (std::uint32_t next = 0; variant.is_fit && next < events.model_activities.size(); ++next) {
                Labels longer = start;
                longer.push_back(events.model_activities[next]);
                EXPECT_EQ(std::ranges::count(*variant.next_activities, next) > 0, least_cost(net, longer, true) == 0);
                EXPECT_EQ(variant.steps_left == 0, least_cost(net, start) == 0);
            }
        }
    }
    EXPECT_GT(deviating, 200);
}

TEST(Tracking, BfvEqualsClearOnRandomNetsAtEveryLaneCount) {
    for (std::uint32_t seed = 0; seed <= 12; ++seed) {
        RandomNets random(seed);
        const PetriNet net = random.alignable();
        std::vector<Labels> traces = random.noisy_traces(net, std::min(20U, 2U << seed), 5);
        traces.push_back({net.activities().front()});
        const CompiledModel model = walk_of(net, static_cast<Disclosure>(seed % 3));
        const EventLog log = make_log(traces);
        const auto outcome = [](const VariantResult& v) {
            return std::tie(v.is_fit, v.deviating_events, v.timings, v.steps_left, v.next_activities);
        };
        EXPECT_TRUE(std::ranges::equal(check_with(model, log, {.lanes = 1U << seed}).variants,
                                       check_with(model, log).variants, {}, outcome, outcome))
            << seed;
    }
}

TEST(Tracking, TenThousandStatesWork) {
    const CompiledModel model = walk_of(side_by_side(4, 9));
    const CheckResult result = check_with(model, make_log({{"a0", "d0", "b2"}}), {});
    EXPECT_EQ(shape_of(model.program).walk_states, max_walk_states);
    EXPECT_EQ(result.variants[0].steps_left, 31);
    EXPECT_THAT(result.variants[0].timings, ElementsAre(Timing::ahead));
    EXPECT_EQ(automaton_to_walk(side_by_side(2, 99), nullptr).states.size(), max_walked_states);
    EXPECT_EQ(automaton_to_walk(side_by_side(1, 1900), nullptr).states.size(), 1901);
}

TEST(Tracking, ALargerAutomatonIsRefusedWithThePartToBlame) {
    EXPECT_THAT(error_of(ErrorCode::limit_exceeded, [] { return walk_of(side_by_side(4, 10)); }),
                AllOf(HasSubstr("over 10,000 states"), HasSubstr("4 branches run side by side"), HasSubstr("'d0'")));
    EXPECT_THAT(
        error_of(ErrorCode::invalid_model, [] { return walk_of(make_net("a: i -> i p; b: i -> o; c: p o -> o")); }),
        HasSubstr("in place 'p'"));
}

TEST(Verdicts, WalkUnlessThereIsNoAutomatonOrTheCountingOrTheEngineCannot) {
    const PetriNet net = make_net("a: i -> p; a: i -> q; b: p -> o; c: q -> o");
    const auto walks = [](const PetriNet& each, Terms terms) {
        terms.compile.disclosure = Disclosure::verdict;
        return PreparedModel(each, terms).description().shape.walk_states > 0;
    };
    EXPECT_TRUE(walks(net, {}));
    EXPECT_TRUE(walks(net, {.compile = {.method = Method::alignments}}));
    EXPECT_FALSE(walks(net, {.engine = EngineKind::tfhe}));
    EXPECT_FALSE(walks(make_net("a: i -> o"), {.compile = {.counting = Counting::paper}}));
    EXPECT_FALSE(walks(make_net("a: i -> i p; b: i -> o; c: p o -> o"), {}));
    EXPECT_EQ(check_with(walk_of(net, Disclosure::verdict, Method::replay), make_log({letters("ab"), letters("ac")}))
                  .percentage_of_fitting_traces,
              100);
}

TEST(Verdicts, UnderADeclaredShapeTheFileAloneDecides) {
    const PetriNet small = make_net("a0: i -> p; a1: p -> q; b0: q -> r; b1: r -> s; c0: s -> t; c1: t -> o");
    const PetriNet wide = side_by_side(3, 2);
    const PetriNet unbounded = make_net("a0: i -> i p; a1: i -> q; b0: p q -> q; b1: q -> r; c0: r -> s; c1: s -> o");
    const CompileOptions verdict{.disclosure = Disclosure::verdict};
    const auto cover = [&](const PetriNet& left, const PetriNet& right) {
        const Shape shape = shape_for({compile_for_shape(left, verdict), compile_for_shape(right, verdict)});
        return parse_shapes(to_json(Shapes{{Method::replay, shape}}), "shape").at(Method::replay);
    };
    const auto served = [&](const PetriNet& net, const Shape& shape, EngineKind engine = EngineKind::bfv) {
        return PreparedModel(net, {.compile = verdict, .engine = engine, .shape = shape}).description().shape;
    };
    EXPECT_EQ(served(small, cover(small, wide)), served(wide, cover(small, wide)));
    EXPECT_EQ(served(small, cover(small, wide)).walk_states, 32);
    EXPECT_EQ(served(small, cover(small, wide), EngineKind::tfhe).walk_states, 0);
    EXPECT_EQ(served(small, cover(small, unbounded)), served(unbounded, cover(small, unbounded)));
    EXPECT_EQ(served(small, cover(small, unbounded)).walk_states, 0);
    error_of(ErrorCode::invalid_model, [&] { return served(wide, cover(small, small)); });
    error_of(ErrorCode::invalid_model, [&] { return served(unbounded, cover(small, wide)); });
}

}  // namespace
}  // namespace blindfit::testing
