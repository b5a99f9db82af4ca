#include <fmt/format.h>

#include "model/nets.hpp"

namespace blindfit::testing {
namespace {

/// The tasks a, b, c and the silent t, some operators, and an edge for each pair of letters in "ra rb".
std::string tree_file(const std::string& operators, std::string_view edges) {
    std::string text = "<ptml><processTree id='tree' root='r'>" + operators;
    for (const char task : std::string_view("cbat")) {
        if (edges.find(task) != std::string_view::npos) {
            text += fmt::format("<{0}Task id='{1}' name='{1}'/>", task == 't' ? "automatic" : "manual", task);
        }
    }
    for (std::size_t at = 0; at < edges.size(); at += 3) {
        text += fmt::format("<parentsNode id='e{}' sourceId='{}' targetId='{}'/>", at, edges[at], edges[at + 1]);
    }
    return text + "</processTree></ptml>";
}

PetriNet tree_net(const std::string& operators, std::string_view edges) {
    return model_of(tree_file(operators, edges)).net;
}

TEST(Ptml, ChildrenFollowTheEdgesAndOperatorsTheirElementName) {
    EXPECT_EQ(runs_of(tree_net("<sequence id='r' name='xor'/>", "rb rt ra rc")), Runs{"bac"});
    EXPECT_EQ(runs_of(tree_net("<xor id='r' name=''/>", "ra rt")), (Runs{"", "a"}));
    EXPECT_EQ(runs_of(tree_net("<and id='r'/>", "ra rb")), (Runs{"ab", "ba"}));
}

TEST(Ptml, OrRunsOneOrMoreChildrenSideBySide) {
    EXPECT_EQ(runs_of(tree_net("<or id='r'/>", "ra rb")), (Runs{"a", "b", "ab", "ba"}));
    EXPECT_EQ(runs_of(tree_net("<or id='r'/>", "ra")), Runs{"a"});
}

TEST(Ptml, LeafMayBeUsedTwiceUnderOneId) {
    EXPECT_EQ(runs_of(tree_net("<sequence id='r'/><manualTask id='a' name='a'/>", "ra rb ra")), Runs{"aba"});
}

TEST(Ptml, LoopHasABodyAWayBackAndPerhapsAnExit) {
    EXPECT_EQ(runs_of(tree_net("<xorLoop id='r'/>", "ra rb rc"), 4), (Runs{"ac", "abac"}));
    EXPECT_EQ(runs_of(tree_net("<xorLoop id='r'/>", "ra rb"), 4), (Runs{"a", "aba"}));
    EXPECT_EQ(runs_of(tree_net("<xor id='r'/><xorLoop id='l'/>", "rl rc la lb"), 4), (Runs{"a", "aba", "c"}));
}

TEST(Ptml, LoopMayHaveSeveralWaysBack) {
    EXPECT_EQ(runs_of(tree_net("<xorLoop id='r'/>", "ra rb rt rc"), 3), (Runs{"a", "aa", "aaa", "aba", "aca"}));
    const auto as_pm4py_writes = [](std::string_view edges) {
        return model_of(replace_all(tree_file("<xorLoop id='r'/>", edges), "<processTree ",
                                    "<processTree name='00000000-0000-4000-8000-000000000000' "))
            .net;
    };
    EXPECT_EQ(runs_of(as_pm4py_writes("ra rb rc"), 3), (Runs{"a", "aba", "aca"}));
    EXPECT_EQ(runs_of(as_pm4py_writes("ra rb rt"), 3), (Runs{"a", "aba"}));
}

TEST(Ptml, OnlySilentStepsThatDecideSomethingRemain) {
    EXPECT_EQ(count_silent(tree_net("<sequence id='r'/><and id='p'/>", "rt rp rc pa pb")), 0U);
    EXPECT_EQ(count_silent(tree_net("<xorLoop id='r'/>", "ra rb rc")), 0U);
    EXPECT_EQ(count_silent(tree_net("<xorLoop id='r'/>", "rt ra rb")), 0U);
    EXPECT_EQ(count_silent(tree_net("<xor id='r'/>", "ra rb rt")), 1U);
}

TEST(Ptml, FaultsAreRefusedByName) {
    const std::vector<std::array<const char*, 3>> cases{
        {"<interleaved id='r'/>", "ra rb", "the operator 'interleaved'"},
        {"<xor id='r'/><and id='r'/>", "ra", "the id of an earlier node"},
        {"<xor id='r'/>", "ra rx", "the targetId 'x'"},
        {"<xor id='q'/>", "qa", "the root 'r'"},
        {"<xor id='r'/><xor id='x'/>", "ra rx xr", "cycle"},
        {"<xor id='r'/><xor id='x'/><xor id='y'/>", "ra xy yx", "on a cycle"},
        {"<xor id='r'/><xor id='x'/>", "rx rx xa", "second parent"},
        {"<xor id='r'/><manualTask id='a' name='other'/>", "ra", "the id of an earlier node"},
        {"<xorLoop id='r'/>", "ra", "needs two or more children but has 1"},
        {"<xor id='r'/>", "ra ab", "needs no children"},
        {"<xor id='r'/>", "rt", "no visible activity"}};
    for (const auto& [operators, edges, cause] : cases) {
        EXPECT_THAT(model_refusal(tree_file(operators, edges)), mentions(cause));
    }
}

TEST(Ptml, DeepestTreeWithinTheLimitIsRead) {
    const auto nested = [](std::size_t depth) {
        std::string text = "<ptml><processTree root='0'>";
        for (std::size_t i = 0; i < depth; ++i) {
            text += fmt::format("<and id='{0}'/><parentsNode sourceId='{0}' targetId='{1}'/>", i, i + 1);
        }
        return text + fmt::format("<manualTask id='{}' name='a'/></processTree></ptml>", depth);
    };
    EXPECT_EQ(model_of(nested(max_model_elements / 2 - 1)).net.transitions.size(), 1U);
    EXPECT_THAT(model_refusal(nested(max_model_elements / 2), {}, ErrorCode::limit_exceeded), mentions("10000"));
}

}  // namespace
}  // namespace blindfit::testing
