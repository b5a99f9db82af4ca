#include <fmt/format.h>

#include <algorithm>
#include <random>

#include "model/nets.hpp"
#include "replay/plain_replay.hpp"
#include "support/effort.hpp"

// Translations are compared with what trees and diagrams mean, worked out here with no Petri net.
namespace blindfit::testing {
namespace {

constexpr std::size_t longest_run = 4;

struct Tree {
    std::string kind;
    std::string label;
    std::vector<Tree> children;
};

Tree random_tree(std::mt19937& random, int depth, bool with_or = true) {
    if (depth == 0 || random() % 5 == 0) {
        const bool silent = random() % 4 == 0;
        return {silent ? "automaticTask" : "manualTask", silent ? "" : std::string(1, 'a' + random() % 6)};
    }
    Tree tree{std::array{"sequence", "xor", "and", "xorLoop", "or"}[random() % (with_or ? 5 : 4)]};
    for (int left = random() % 4 == 0 ? 3 : 2; left > 0; --left) {
        tree.children.push_back(random_tree(random, depth - 1, with_or));
    }
    return tree;
}

void interleave(const std::string& done, std::string_view left, std::string_view right, Runs& runs) {
    if (left.empty() || right.empty()) {
        runs.insert(done + std::string(left) + std::string(right));
        return;
    }
    interleave(done + left[0], left.substr(1), right, runs);
    interleave(done + right[0], left, right.substr(1), runs);
}

Runs combine(const Runs& firsts, const Runs& seconds, bool parallel = false) {
    Runs runs;
    for (const std::string& first : firsts) {
        for (const std::string& second : seconds) {
            if (first.size() + second.size() <= longest_run) {
                interleave(parallel ? "" : first, parallel ? first : "", second, runs);
            }
        }
    }
    return runs;
}

Runs meaning_of(const Tree& tree) {
    if (tree.children.empty()) {
        return {tree.label};
    }
    Runs runs = meaning_of(tree.children[0]);
    if (tree.kind == "xorLoop") {
        const Runs again = combine(meaning_of(tree.children[1]), runs);
        for (std::size_t round = 0; round < longest_run; ++round) {
            runs.merge(combine(runs, again));
        }
        return tree.children.size() == 3 ? combine(runs, meaning_of(tree.children[2])) : runs;
    }
    for (std::size_t i = 1; i < tree.children.size(); ++i) {
        if (tree.kind == "xor") {
            runs.merge(meaning_of(tree.children[i]));
        } else if (tree.kind == "or") {
            Runs other = meaning_of(tree.children[i]);
            runs.merge(combine(runs, other, true));
            runs.merge(other);
        } else {
            runs = combine(runs, meaning_of(tree.children[i]), tree.kind == "and");
        }
    }
    return runs;
}

std::string as_ptml(const Tree& tree, const std::string& id) {
    std::string text = fmt::format("<{} id='{}' name='{}'/>", tree.kind, id, tree.label);
    for (std::size_t i = 0; i < tree.children.size(); ++i) {
        text.insert(0, as_ptml(tree.children[i], id + std::to_string(i)));
        text += fmt::format("<parentsNode sourceId='{0}' targetId='{0}{1}'/>", id, i);
    }
    return text;
}

/// The nodes and flows from "<id>in" to "<id>out". Some blocks are put inside subprocesses.
std::string as_bpmn(const Tree& tree, const std::string& id, std::mt19937& random) {
    const char* gateway = tree.kind == "and"  ? "parallelGateway"
                          : tree.kind == "or" ? "inclusiveGateway"
                                              : "exclusiveGateway";
    std::string text = fmt::format("<{0} id='{1}in'/><{0} id='{1}out'/>", gateway, id);
    const auto flows = [&](std::string_view paths) { text += bpmn_flows(fmt::format(fmt::runtime(paths), id)); };
    if (tree.children.empty()) {
        text += fmt::format("<{} id='{}' name='{}'/>", tree.label.empty() ? "intermediateThrowEvent" : "task", id,
                            tree.label);
        flows("{0}in>{0}>{0}out");
        return text;
    }
    for (std::size_t i = 0; i < tree.children.size(); ++i) {
        const std::string part = id + std::to_string(i);
        const std::string inner = as_bpmn(tree.children[i], part, random);
        if (inner.find("<task") != std::string::npos && random() % 5 == 0) {
            text += fmt::format(
                "<subProcess id='{0}sub'><startEvent id='{0}start'/>{1}{2}</subProcess>"
                "<exclusiveGateway id='{0}in'/><exclusiveGateway id='{0}out'/>{3}",
                part, inner, bpmn_flows(fmt::format("{0}start>{0}in", part)),
                bpmn_flows(fmt::format("{0}in>{0}sub>{0}out", part)));
        } else {
            text += inner;
        }
    }
    const bool three = tree.children.size() == 3;
    if (tree.kind == "sequence") {
        flows("{0}in>{0}0in {0}0out>{0}1in");
        flows(three ? "{0}1out>{0}2in {0}2out>{0}out" : "{0}1out>{0}out");
    } else if (tree.kind == "xorLoop") {
        text += fmt::format("<exclusiveGateway id='{}again'/>", id);
        flows("{0}1out>{0}in>{0}0in {0}0out>{0}again>{0}1in");
        flows(three ? "{0}again>{0}2in {0}2out>{0}out" : "{0}again>{0}out");
    } else {
        flows("{0}in>{0}0in {0}in>{0}1in {0}0out>{0}out {0}1out>{0}out");
        flows(three ? "{0}in>{0}2in {0}2out>{0}out" : "");
    }
    return text;
}

TEST(Language, RandomTreesKeepTheirRunsAsPtmlAndAsBpmn) {
    std::size_t runs_compared = 0;
    for (unsigned seed = 0; seed < effort(120, 1000); ++seed) {
        SCOPED_TRACE(fmt::format("seed {}", seed));
        std::mt19937 random(seed);
        const Tree tree = random_tree(random, 2 + static_cast<int>(seed % 2));
        const std::string nodes = as_ptml(tree, "n");
        if (nodes.find("manualTask") == std::string::npos) {
            continue;
        }
        const Runs expected = meaning_of(tree);
        runs_compared += expected.size();
        const Model ptml = model_of("<ptml><processTree root='n'>" + nodes + "</processTree></ptml>");
        ASSERT_EQ(runs_of(ptml.net, longest_run), expected) << sketch(ptml.net);
        const Model bpmn = model_of(bpmn_file(as_bpmn(tree, "n", random) + bpmn_flows("S>nin nout>E")));
        ASSERT_EQ(runs_of(bpmn.net, longest_run), expected) << sketch(bpmn.net);
        EXPECT_THAT(spell(bpmn.notes), ::testing::Not(mentions("warning")));
    }
    EXPECT_GT(runs_compared, 1000U);
}

void give_distinct_labels(Tree& tree, char& next) {
    tree.label = tree.label.empty() ? "" : std::string(1, next++);
    for (Tree& part : tree.children) {
        give_distinct_labels(part, next);
    }
}

bool fits(const PlainReplay& replay, const std::string& run) {
    std::vector<std::int32_t> events;
    for (const char label : run) {
        events.push_back(label - 'A');
    }
    const TokenCounts counts = replay.replay(events).counts;
    return counts.missing == 0 && counts.remaining == 0;
}

// Replay has no lookahead, so a net of awkward shape would lose true runs. Only nested loops should, and rarely.
TEST(Language, ReplayAcceptsNearlyAllRunsOfTranslatedTreesWithDistinctLabels) {
    std::size_t accepted = 0;
    std::size_t rejected = 0;
    for (unsigned seed = 0; seed < 400; ++seed) {
        std::mt19937 random(seed);
        Tree tree = random_tree(random, 3, seed % 2 == 0);
        char next = 'A';
        give_distinct_labels(tree, next);
        if (next == 'A') {
            continue;
        }
        for (const std::string& file : {"<ptml><processTree root='n'>" + as_ptml(tree, "n") + "</processTree></ptml>",
                                        bpmn_file(as_bpmn(tree, "n", random) + bpmn_flows("S>nin nout>E"))}) {
            const PetriNet net = model_of(file).net;
            const PlainReplay replay(net);
            for (const std::string& run : meaning_of(tree)) {
                ++(fits(replay, run) ? accepted : rejected);
            }
        }
    }
    EXPECT_GT(accepted, 2000U);
    EXPECT_LE(rejected, accepted / 1000);
}

/// Nodes are a letter each: 'S' starts, 'E' ends, 'X' and '+' are gateways, and the others are tasks.
struct Diagram {
    std::string nodes;
    std::vector<std::pair<std::size_t, std::size_t>> flows;
};

/// Flows lead forwards at random, so splits and joins rarely match and many cases end more than once.
Diagram random_diagram(std::mt19937& random) {
    Diagram diagram{"Sa"};
    for (int left = 3 + static_cast<int>(random() % 4); left > 0; --left) {
        diagram.nodes += "bcdXX++"[random() % 7];
    }
    std::shuffle(diagram.nodes.begin() + 1, diagram.nodes.end(), random);
    const std::size_t inner = diagram.nodes.size();
    diagram.nodes += "EE";
    for (std::size_t to = 1; to < diagram.nodes.size(); ++to) {
        for (int left = random() % 3 == 0 ? 2 : 1; left > 0; --left) {
            const std::size_t last = std::min(to, inner) - 1;
            diagram.flows.emplace_back(last - random() % std::min<std::size_t>(last + 1, 3), to);
        }
    }
    return diagram;
}

/// BPMN's own rules, with tokens on flows. A case is complete when none is left.
class TokenGame {
public:
    explicit TokenGame(const Diagram& diagram) : diagram_(diagram) {
        leave(0, "", std::string(diagram.flows.size(), '\0'));
    }

    Runs runs;

private:
    void leave(std::size_t node, const std::string& run, std::string tokens) {
        bool chose = false;
        for (std::size_t flow = 0; flow < tokens.size(); ++flow) {
            if (diagram_.flows[flow].first == node) {
                ++tokens[flow];
                if (diagram_.nodes[node] == 'X') {
                    chose = true;
                    go_on(run, tokens);
                    --tokens[flow];
                }
            }
        }
        if (!chose) {
            go_on(run, tokens);
        }
    }

    void go_on(const std::string& run, const std::string& tokens) {
        if (run.size() > longest_run || !seen_.emplace(run, tokens).second) {
            return;
        }
        if (tokens.find_first_not_of('\0') == std::string::npos) {
            runs.insert(run);
        }
        for (std::size_t flow = 0; flow < tokens.size(); ++flow) {
            const std::size_t node = diagram_.flows[flow].second;
            const char kind = diagram_.nodes[node];
            std::string left = tokens;
            bool enabled = true;
            for (std::size_t other = 0; other < tokens.size(); ++other) {
                if (other == flow || (kind == '+' && diagram_.flows[other].second == node)) {
                    enabled = left[other]-- > 0 && enabled;
                }
            }
            if (enabled) {
                leave(node, kind >= 'a' ? run + kind : run, left);
            }
        }
    }

    const Diagram& diagram_;
    std::set<std::pair<std::string, std::string>> seen_;
};

std::string as_file(const Diagram& diagram) {
    std::string text = "<definitions><process>";
    for (std::size_t node = 0; node < diagram.nodes.size(); ++node) {
        constexpr std::array tags{"startEvent", "endEvent", "exclusiveGateway", "parallelGateway", "task"};
        const std::size_t tag = std::min<std::size_t>(std::string_view("SEX+").find(diagram.nodes[node]), 4);
        text += fmt::format("<{} id='{}' name='{}'/>", tags[tag], node, diagram.nodes[node]);
    }
    for (const auto& [from, to] : diagram.flows) {
        text += bpmn_flows(fmt::format("{}>{}", from, to));
    }
    return text + "</process></definitions>";
}

TEST(Language, UnstructuredDiagramsKeepTheirRuns) {
    std::size_t with_runs = 0;
    for (unsigned seed = 0; seed < 300; ++seed) {
        SCOPED_TRACE(fmt::format("seed {}", seed));
        std::mt19937 random(seed);
        const Diagram drawn = random_diagram(random);
        const Runs expected = TokenGame(drawn).runs;
        with_runs += expected.empty() ? 0 : 1;
        const PetriNet net = model_of(as_file(drawn)).net;
        ASSERT_EQ(runs_of(net, longest_run), expected) << as_file(drawn) << '\n' << sketch(net);
    }
    EXPECT_GT(with_runs, 100U);
}

}  // namespace
}  // namespace blindfit::testing
