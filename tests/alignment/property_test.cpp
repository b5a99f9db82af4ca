#include <gmock/gmock.h>

#include <algorithm>

#include "alignment/routes.hpp"
#include "blindfit/error.hpp"
#include "nets/random_nets.hpp"
#include "program/reads.hpp"
#include "serving/compile_model.hpp"
#include "support/effort.hpp"

namespace blindfit::testing {
namespace {

/// Gives the model's side.
Labels expect_real_moves(const PetriNet& net, const Labels& trace, const CheckResult& result,
                         const std::vector<AlignedMove>& moves, bool ongoing) {
    Labels log_side;
    Labels model_side;
    for (const AlignedMove& move : moves) {
        if (move.kind != AlignedMove::Kind::model) {
            log_side.push_back(result.activity_of(move));
        }
        if (move.kind != AlignedMove::Kind::log) {
            model_side.push_back(result.activity_of(move));
        }
    }
    EXPECT_EQ(log_side, trace);
    EXPECT_EQ(least_cost(net, model_side, ongoing), 0);
    return model_side;
}

void expect_real_alignment(const PetriNet& net, const Labels& trace, const CheckResult& result,
                           const VariantResult& variant) {
    Labels model_side = expect_real_moves(net, trace, result, variant.alignment.value(), variant.ongoing);
    EXPECT_EQ(variant.aligned->cost, 2 * variant.alignment->size() - trace.size() - model_side.size());
    model_side = expect_real_moves(net, trace, result, variant.reading.value().moves, variant.ongoing);
    ASSERT_EQ(variant.next_activities.has_value(), variant.ongoing);
    for (std::uint32_t next = 0; variant.ongoing && next < result.model_activities.size(); ++next) {
        Labels longer = model_side;
        longer.push_back(result.model_activities[next]);
        EXPECT_EQ(std::ranges::count(*variant.next_activities, next) > 0, least_cost(net, longer, true) == 0);
    }
}

bool is_beyond_the_limits(const PetriNet& net) {
    try {
        return automaton_of(net).states.empty();
    } catch (const Error& error) {
        EXPECT_EQ(error.code(), ErrorCode::limit_exceeded);
        return true;
    }
}

/// The passes give the same with tables as with digits, which nets that share a shape have alone.
CompiledModel compile_either_way(const PetriNet& net, Disclosure level, bool is_padded) {
    return compile_model(net, {.disclosure = level, .method = Method::alignments, .is_padded = is_padded});
}

TEST(RandomAlignments, AreRealAndCostWhatAnIndependentSearchFinds) {
    std::size_t refused = 0;
    std::size_t with_rival_routes = 0;
    std::size_t long_gaps = 0;
    for (unsigned seed = 0; seed < effort(150, 1000) && !HasFailure(); ++seed) {
        SCOPED_TRACE("seed " + std::to_string(seed));
        RandomNets random(seed);
        const PetriNet net = seed % 4 == 0 ? random.long_running() : random.alignable();
        if (is_beyond_the_limits(net)) {
            ++refused;
            continue;
        }
        const Automaton automaton = automaton_of(net);
        const std::size_t activities = net.activities().size();
        const alignment::Routes routes = alignment::Ways(automaton).routes(activities, SIZE_MAX, nullptr);
        with_rival_routes += ranks_of(routes, activities, {automaton, activities, routes, nullptr}).size() > 1 ? 1 : 0;
        const std::vector<Labels> traces =
            seed % 4 == 0 ? random.gappy_traces(net, 6) : random.noisy_traces(net, 15, 10);
        const CheckOptions options{.engine = EngineKind::clear, .ongoing = random.below(4) == 0};
        const auto check_at = [&](Disclosure level, bool is_padded) {
            return check_with(compile_either_way(net, level, is_padded), make_log(traces), options);
        };
        const CheckResult events = check_at(Disclosure::events, false);
        const CheckResult padded = check_at(Disclosure::events, true);
        const CheckResult counters = check_at(Disclosure::counters, seed % 3 == 0);
        const CheckResult verdict = check_at(Disclosure::verdict, false);
        for (std::size_t i = 0; i < traces.size(); ++i) {
            SCOPED_TRACE(::testing::PrintToString(traces[i]));
            const std::size_t index = events.cases[i].variant;
            const VariantResult& variant = events.variants[index];
            const int least = least_cost(net, traces[i], options.ongoing).value();
            const std::int64_t worst = std::ssize(traces[i]) + least_cost(net, {}, options.ongoing).value();
            expect_real_alignment(net, traces[i], events, variant);
            EXPECT_EQ(variant.aligned, (AlignmentCost{least, worst, least}));
            EXPECT_EQ(counters.variants[index].aligned, variant.aligned);
            EXPECT_EQ(padded.variants[index].alignment, variant.alignment);
            EXPECT_EQ(variant.is_fit, least == 0);
            EXPECT_EQ(verdict.variants[index].is_fit, least == 0);
            const auto is_skip = [](const AlignedMove& move, int /*unused*/) {
                return move.kind == AlignedMove::Kind::model;
            };
            const auto& moves = *variant.alignment;
            long_gaps += std::search_n(moves.begin(), moves.end(), 10, 0, is_skip) == moves.end() ? 0 : 1;
        }
    }
    EXPECT_LE(refused, 5);
    EXPECT_GT(long_gaps, 20);
    EXPECT_GT(with_rival_routes, 5);
}

TEST(RandomAlignments, BfvEqualsClearMoveForMoveAlsoWhenPadded) {
    for (unsigned seed = 0; seed < effort(12, 60) && !HasFailure(); ++seed) {
        SCOPED_TRACE("seed " + std::to_string(seed));
        RandomNets random(seed);
        const PetriNet net = seed % 12 < 3 && seed > 0 ? random.long_running() : random.alignable();
        std::vector<Labels> traces = random.noisy_traces(net, 20, 7);
        std::ranges::copy(random.gappy_traces(net, 3), traces.begin() + 1);
        while (traces[0].size() < 18) {  // So that lanes join the backward pass late.
            traces[0].push_back(net.activities().back());
            std::ranges::copy(random.walk(net, 6), std::back_inserter(traces[0]));
        }
        const bool pads = seed % 2 == 1 && seed % 12 != 1;
        CompiledModel model = compile_either_way(net, static_cast<Disclosure>(seed % 4 == 3 ? 2 : seed % 4), pads);
        const EventLog log = make_log(traces);
        const CheckResult clear =
            check_with(model, log, {.engine = EngineKind::clear, .end_activities = {"a", "b", "c"}});
        if (Shape shape = shape_of(model.program); pads && !model.program.walk) {
            for (RoundDegrees* rounds : {&shape.backward, &shape.step, &shape.closing}) {
                for (std::vector<int>& round : *rounds) {
                    std::ranges::for_each(round, [](int& degree) { degree += degree == by_digits ? 0 : 1; });
                    round.insert(round.begin(), 1);
                }
            }
            (shape.is_reversed ? shape.step : shape.backward).push_back({2, by_digits});
            shape.kept += shape.is_reversed ? 0 : 2;
            model.program = pad_to_shape(model.program, shape);
            EXPECT_EQ(shape_of(model.program), shape);
        } else {
            model.program = with_passing_rounds(model.program, upload_on_a_line);
        }
        const CheckResult encrypted = check_with(model, log, {.end_activities = {"a", "b", "c"}});
        const auto outcome = [](const VariantResult& v) {
            return std::tuple(v.is_fit, v.aligned, v.alignment, v.next_activities, v.reading.value_or(Reading()).moves);
        };
        EXPECT_TRUE(std::ranges::equal(encrypted.variants, clear.variants, {}, outcome, outcome));
        EXPECT_EQ(encrypted.traffic,
                  Check(log, describe(model, "", ""), {.check = {.method = Method::alignments}}).cost().traffic);
    }
}

TEST(RandomAlignments, OrderInTheFileChangesNoMove) {
    for (unsigned seed = 0; seed < 50; ++seed) {
        RandomNets random(seed);
        const PetriNet net = random.alignable();
        PetriNet reversed = net;
        std::ranges::reverse(reversed.transitions);
        const EventLog log = make_log(random.noisy_traces(net, 10, 10));
        EXPECT_TRUE(std::ranges::equal(check_with(compile_to_align(net), log).variants,
                                       check_with(compile_to_align(reversed), log).variants, {},
                                       &VariantResult::alignment, &VariantResult::alignment))
            << seed;
    }
}

}  // namespace
}  // namespace blindfit::testing
