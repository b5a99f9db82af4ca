#include "program/builder.hpp"

#include <gmock/gmock.h>

#include "engine/clear/clear_engine.hpp"
#include "program/shape.hpp"
#include "support/errors.hpp"

namespace blindfit::testing {
namespace {

/// Counts the first activity up to `most`, and tallies the steps at which the count is odd.
Program odd_counter(int most) {
    Program program{{{0, {0, most}}}, {{"odd", OutputKind::tally, {0, 1}, {}}}};
    CircuitBuilder builder(2, program.state);
    const Linear sum = builder.state(0) + builder.input(0);
    const Linear next = builder.lookup(sum, [&](int x) { return std::min(x, most); });
    program.step = builder.finish({next}, {builder.lookup(sum, [](int x) { return x % 2; })});
    program.closing = CircuitBuilder(1, program.state).finish({}, {0});
    return program;
}

std::int64_t tally_of(const Program& program, const std::vector<std::int32_t>& events) {
    return run_in_clear(program, {{1, std::vector<std::uint32_t>(events.size(), 1)}, {{events}}}, {}).lanes[0][0][0];
}

TEST(Builder, TablesOverOneInputShareALookup) {
    const Program program = odd_counter(3);
    EXPECT_EQ(shape_of(program).step, (RoundDegrees{{4}}));
    EXPECT_EQ(program.step.rounds[0][0].tables.size(), 2);
    EXPECT_EQ(tally_of(program, {0, 1, 0, 0}), 3);
}

TEST(Builder, AffineAndUnreadLookupsCostNothing) {
    CircuitBuilder builder(2, {});
    const Linear weighted = builder.input(0) + 2 * builder.input(1);
    EXPECT_EQ(builder.range_of(weighted), (Range{0, 2}));
    static_cast<void>(builder.lookup(weighted, [](int x) { return x * x; }));
    EXPECT_THAT(builder.finish({}, {builder.lookup(weighted, [](int x) { return 5 - x; })}).rounds,
                ::testing::IsEmpty());
}

TEST(Builder, RefusesATableBeyondTheLimit) {
    error_of(ErrorCode::limit_exceeded, [] { return odd_counter(max_lookup_degree); });
}

TEST(ClearEngine, StopsAtAValueOutsideItsProvedRange) {
    Program program = odd_counter(3);
    program.step.rounds[0][0].input += 2;
    error_of(ErrorCode::internal, [&] { return tally_of(program, {0, 0, 0}); });
}

TEST(Shape, PaddingGivesExactlyTheShapeAndTheSameResult) {
    Shape shape = covering_shape(shape_of(odd_counter(2)), shape_of(odd_counter(5)));
    shape.step.insert(shape.step.begin(), {1, 2});
    shape.closing = {{3}};
    const Program padded = pad_to_shape(odd_counter(2), shape);
    EXPECT_EQ(shape_of(padded), shape);
    EXPECT_EQ(tally_of(padded, {0, 0, 0, 1}), tally_of(odd_counter(2), {0, 0, 0, 1}));
}

TEST(Shape, ProgramThatDoesNotFitIsRefused) {
    EXPECT_THAT(
        error_of(ErrorCode::invalid_model, [] { return pad_to_shape(odd_counter(5), shape_of(odd_counter(2))); }),
        ::testing::HasSubstr("does not fit the declared shape"));
}

TEST(Shape, MalformedShapesAreRefused) {
    for (const RoundDegrees& step : {RoundDegrees{{3, 2}}, RoundDegrees{{0}}, RoundDegrees{{257}}, RoundDegrees(1)}) {
        Shape shape = shape_of(odd_counter(2));
        shape.step = step;
        error_of(ErrorCode::invalid_message, [&] { validate(shape); });
    }
}

}  // namespace
}  // namespace blindfit::testing
