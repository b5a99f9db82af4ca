#include <gmock/gmock.h>

#include <algorithm>

#include "alignment/compile.hpp"
#include "alignment/passes.hpp"
#include "blindfit/error.hpp"
#include "nets/random_nets.hpp"
#include "support/effort.hpp"

namespace blindfit::testing {
namespace {

void expect_real_alignment(const PetriNet& net, const Labels& trace, const CheckResult& result,
                           const VariantResult& variant) {
    Labels log_side;
    Labels model_side;
    for (const AlignedMove& move : variant.alignment.value()) {
        if (move.kind != AlignedMove::Kind::model) {
            log_side.push_back(result.activity_of(move));
        }
        if (move.kind != AlignedMove::Kind::log) {
            model_side.push_back(result.activity_of(move));
        }
    }
    EXPECT_EQ(log_side, trace);
    EXPECT_EQ(least_cost(net, model_side, variant.ongoing), 0);
    EXPECT_EQ(variant.aligned->cost, 2 * variant.alignment->size() - log_side.size() - model_side.size());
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

TEST(RandomAlignments, AreRealAndCostWhatAnIndependentSearchFinds) {
    std::size_t unproved = 0;
    std::size_t dearer = 0;
    std::size_t refused = 0;
    std::size_t with_rival_routes = 0;
    for (unsigned seed = 0; seed < effort(150, 1500) && !HasFailure(); ++seed) {
        SCOPED_TRACE("seed " + std::to_string(seed));
        RandomNets random(seed);
        const PetriNet net = random.alignable();
        if (is_beyond_the_limits(net)) {
            ++refused;
            continue;
        }
        const int beam = random.below(2) == 0 ? default_beam : 1 + static_cast<int>(random.below(2));
        with_rival_routes += alignment::routes_of(automaton_of(net), beam + 1, nullptr).size() > 1 ? 1 : 0;
        const std::vector<Labels> traces = random.noisy_traces(net, 15, 10);
        const CheckOptions options{.engine = EngineKind::clear, .ongoing = random.below(4) == 0};
        const auto check_at = [&](Disclosure level) {
            return check_with(compile_to_align(net, level, beam), make_log(traces), options);
        };
        const CheckResult events = check_at(Disclosure::events);
        const CheckResult counters = check_at(Disclosure::counters);
        const CheckResult verdict = check_at(Disclosure::verdict);
        for (std::size_t i = 0; i < traces.size(); ++i) {
            SCOPED_TRACE(::testing::PrintToString(traces[i]));
            const std::size_t index = events.cases[i].variant;
            const VariantResult& variant = events.variants[index];
            const int least = least_cost(net, traces[i], options.ongoing).value();
            expect_real_alignment(net, traces[i], events, variant);
            EXPECT_TRUE(variant.aligned->optimal() ? variant.aligned->cost == least : variant.aligned->cost >= least);
            EXPECT_EQ(variant.aligned->worst, std::ssize(traces[i]) + least_cost(net, {}, options.ongoing).value());
            EXPECT_LE(variant.aligned->lower_bound, least);
            const AlignmentCost& counted_only = counters.variants[index].aligned.value();
            EXPECT_EQ(counted_only.lower_bound, variant.aligned->lower_bound);
            EXPECT_TRUE(counted_only.optimal() ? counted_only == variant.aligned
                                               : counted_only.cost >= variant.aligned->cost);
            EXPECT_EQ(variant.is_fit, least == 0);
            EXPECT_EQ(verdict.variants[index].is_fit, least == 0);
            unproved += variant.aligned->optimal() ? 0 : 1;
            dearer += variant.aligned->cost > least ? 1 : 0;
        }
    }
    EXPECT_LE(refused, 5);
    // The narrow beams must have been felt, or the flag would be untested.
    EXPECT_GT(dearer, 0);
    EXPECT_GT(unproved, dearer);
    EXPECT_GT(with_rival_routes, 10);
}

TEST(RandomAlignments, BfvEqualsClearMoveForMoveAlsoWhenPadded) {
    for (unsigned seed = 0; seed < effort(12, 80) && !HasFailure(); ++seed) {
        SCOPED_TRACE("seed " + std::to_string(seed));
        RandomNets random(seed);
        const PetriNet net = random.alignable();
        std::vector<Labels> traces = random.noisy_traces(net, 20, 7);
        while (traces[0].size() < 18) {  // So that lanes join the backward pass late.
            traces[0].push_back(net.activities().back());
            std::ranges::copy(random.walk(net, 6), std::back_inserter(traces[0]));
        }
        CompiledModel model = compile_to_align(net, static_cast<Disclosure>(seed % 4 == 3 ? 2 : seed % 4),
                                               seed % 3 == 0 ? 2 : default_beam);
        const EventLog log = make_log(traces);
        const CheckResult clear =
            check_with(model, log, {.engine = EngineKind::clear, .end_activities = {"a", "b", "c"}});
        if (Shape shape = shape_of(model.program); seed % 2 == 1 && !model.program.walk) {
            for (RoundDegrees* rounds : {&shape.backward, &shape.step, &shape.closing}) {
                for (std::vector<int>& round : *rounds) {
                    std::ranges::for_each(round, [](int& degree) { ++degree; });
                    round.insert(round.begin(), 1);
                }
            }
            shape.backward.push_back({2});
            shape.kept += 2;
            model.program = pad_to_shape(model.program, shape);
            EXPECT_EQ(shape_of(model.program), shape);
        }
        const CheckResult encrypted = check_with(model, log, {.end_activities = {"a", "b", "c"}});
        const auto outcome = [](const VariantResult& v) {
            return std::tie(v.is_fit, v.aligned, v.alignment, v.next_activities);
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
