#include "program/logic/logic.hpp"

#include <gtest/gtest.h>

#include "program/logic/tracked_count.hpp"
#include "program/logic/weights.hpp"

namespace blindfit {
namespace {

TEST(Logic, FindsEqualAndConstantGates) {
    Budget budget;
    Logic logic(budget);
    const std::vector<Bit> event = logic.one_hot(2);
    const std::vector<Bit> tokens = logic.count_up_to(2);
    EXPECT_EQ(logic.both(event[0], event[1]), never);
    EXPECT_EQ(logic.both(tokens[0], tokens[1]), tokens[1]);
    EXPECT_EQ(logic.either(logic.both(event[0], tokens[0]), logic.both(event[0], !tokens[0])), event[0]);
}

TEST(Logic, DoesNotTakeARareCaseForAnImpossibleOne) {
    Budget budget;
    Logic logic(budget);
    Bit all = always;
    for (int i = 0; i < 60; ++i) {
        all = logic.both(all, logic.count_up_to(1)[0]);
    }
    EXPECT_NE(all, never);
    EXPECT_TRUE(logic.possible({all}));
}

TEST(Logic, AConeAnswersAsTheWholeGraphDoes) {
    for (unsigned seed = 0; seed < 20; ++seed) {
        std::mt19937 random(seed);
        Budget budget;
        Logic logic(budget);
        std::vector<Bit> bits = logic.one_hot(5);
        for (const int most : {3, 0, 1, 4}) {
            std::ranges::copy(logic.count_up_to(most), std::back_inserter(bits));
        }
        const auto some_bit = [&] { return Bit(bits[random() % bits.size()].node(), random() % 3 == 0); };
        while (bits.size() < 40) {
            bits.push_back(logic.both(some_bit(), some_bit()));
        }
        const std::array whole{some_bit(), some_bit(), some_bit(), bits.back()};
        auto [a, b, c, d] = whole;
        EXPECT_EQ(logic.cone_of({&a, &b, &c, &d}, 1), nullptr);
        const std::unique_ptr<Logic> cone = logic.cone_of({&a, &b, &c, &d}, logic.size());
        EXPECT_LT(cone->size(), logic.size());
        for (unsigned signs = 0; signs < 16; ++signs) {
            const auto with_signs = [&](const std::array<Bit, 4>& four) {
                std::vector<Bit> asked(four.size());
                for (std::size_t i = 0; i < four.size(); ++i) {
                    asked[i] = (signs >> i & 1) != 0 ? !four[i] : four[i];
                }
                return asked;
            };
            EXPECT_EQ(cone->possible(with_signs({a, b, c, d})), logic.possible(with_signs(whole))) << "seed " << seed;
        }
    }
}

TEST(TrackedCount, WidensItsRangeOnlyWhereAChangeCanReachTheEnd) {
    Budget budget;
    Logic logic(budget);
    const std::vector<Bit> tokens = logic.count_up_to(3);
    TrackedCount count(logic, tokens);
    count.add_if(!tokens[0], 1);
    EXPECT_EQ(count.range(), (Range{0, 3}));
    count.add_if(logic.one_hot(1)[0], -2);
    EXPECT_EQ(count.range(), (Range{-1, 3}));
}

TEST(Weights, SeparateEveryFunctionOfThreeBits) {
    for (std::uint64_t table = 0; table < 256; ++table) {
        const auto sum = find_weights({table, ~table & 0xff, 3}, 4, 7);
        ASSERT_TRUE(sum) << table;
        for (std::size_t pattern = 0; pattern < 8; ++pattern) {
            int total = 0;
            for (std::size_t leaf = 0; leaf < 3; ++leaf) {
                total += (pattern >> leaf & 1) != 0 ? sum->weights.at(leaf) : 0;
            }
            ASSERT_TRUE(sum->range.contains(total));
            ASSERT_EQ(sum->value(total), (table >> pattern & 1) != 0) << table;
        }
    }
}

TEST(Logic, WorkBeyondTheBudgetIsRefused) {
    Budget budget;
    budget.spend(Budget::limit - 1000);
    Logic logic(budget);
    EXPECT_FALSE(budget.allows_another_attempt());
    EXPECT_THROW(static_cast<void>(logic.one_hot(100)), Error);
}

TEST(Weights, UsePatternsThatNeverOccur) {
    EXPECT_EQ(find_weights({0b1110, 0b0001, 2}, 2, 7)->range.width(), 2);
    EXPECT_EQ(find_weights({0b0110, 0b0001, 2}, 2, 7)->range.width(), 1);
}

}  // namespace
}  // namespace blindfit
