#include "program/logic/cut.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

namespace blindfit {
namespace {

/// Splits the samples in `among` by each leaf in turn. At the end the leaves decide the gate, so one sample tells.
void collect_patterns(const Logic& logic, std::uint32_t gate, const Leaves& leaves, std::size_t leaf,
                      std::size_t pattern, const Logic::Samples& among, Patterns& patterns) {
    if (leaf == leaves.count) {
        const auto index = static_cast<std::size_t>(
            std::ranges::find_if(among, [](std::uint64_t word) { return word != 0; }) - among.begin());
        ((among[index] & logic.samples(gate)[index]) != 0 ? patterns.set : patterns.unset) |= std::uint64_t{1}
                                                                                              << pattern;
        return;
    }
    const Logic::Samples& values = logic.samples(leaves.nodes[leaf]);
    for (const std::size_t value : {0, 1}) {
        const std::uint64_t flip = value == 1 ? 0 : ~std::uint64_t{0};
        Logic::Samples part;
        std::uint64_t any = 0;
        for (std::size_t i = 0; i < part.size(); ++i) {
            part[i] = among[i] & (values[i] ^ flip);
            any |= part[i];
        }
        if (any != 0) {
            collect_patterns(logic, gate, leaves, leaf + 1, pattern | value << leaf, part, patterns);
        }
    }
}

/// For each leaf, the patterns in which it is set.
constexpr std::array<std::uint64_t, max_leaves> of_leaf = {0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc, 0xf0f0f0f0f0f0f0f0,
                                                           0xff00ff00ff00ff00, 0xffff0000ffff0000, 0xffffffff00000000};

/// The patterns in which the bit is set. `known` has those of the leaves, and takes in those of the gates on the way.
std::uint64_t truth_table(const Logic& logic, Bit bit, std::vector<std::pair<std::uint32_t, std::uint64_t>>& known) {
    auto found = std::ranges::find(known, bit.node(), [](const auto& entry) { return entry.first; });
    if (found == known.end()) {
        const Logic::Node& gate = logic.node(bit.node());
        assert(gate.is_gate());
        const std::uint64_t left = truth_table(logic, gate.left, known);
        const std::uint64_t both = left & truth_table(logic, gate.right, known);
        found = known.emplace(known.end(), bit.node(), both);
    }
    return bit.negated() ? ~found->second : found->second;
}

Solver::Answer find_new_pattern(Logic& logic, const Cut& cut) {
    std::uint64_t settled = cut.patterns.set | cut.patterns.unset;
    for (std::size_t pattern = 0; pattern < std::size_t{1} << cut.leaves.count; ++pattern) {
        if ((settled >> pattern & 1) != 0) {
            continue;
        }
        std::vector<Bit> bits;
        for (std::size_t leaf = 0; leaf < cut.leaves.count; ++leaf) {
            bits.emplace_back(cut.leaves.nodes[leaf], (pattern >> leaf & 1) == 0);
        }
        if (const Solver::Answer answer = logic.solve(bits); answer != Solver::Answer::impossible) {
            return answer;
        }
        // The proof excludes every pattern that agrees with this one on the leaves that it used.
        std::uint64_t excluded = ~std::uint64_t{0};
        for (std::size_t leaf = 0; leaf < bits.size(); ++leaf) {
            if (logic.proof_used(bits[leaf])) {
                excluded &= bits[leaf].negated() ? ~of_leaf[leaf] : of_leaf[leaf];
            }
        }
        settled |= excluded;
    }
    return Solver::Answer::impossible;
}

}  // namespace

std::optional<Leaves> unite(const Leaves& left, const Leaves& right, std::size_t limit) {
    std::array<std::uint32_t, 2 * max_wide_leaves> all{};
    const auto count =
        static_cast<std::size_t>(std::ranges::set_union(left.view(), right.view(), all.begin()).out - all.begin());
    if (count > limit) {
        return std::nullopt;
    }
    Leaves result{.count = count};
    std::copy_n(all.begin(), count, result.nodes.begin());
    return result;
}

Cut plain_cut(const Logic::Node& gate) {
    const auto [first, second] = std::minmax(gate.left, gate.right);
    const int negations = (first.negated() ? 1 : 0) + (second.negated() ? 1 : 0);
    const WeightedSum sum{{first.negated() ? -1 : 1, second.negated() ? -1 : 1}, {-negations, 2 - negations}, 0b100};
    return {.leaves = {{first.node(), second.node()}, 2}, .sum = sum, .proved = true};
}

void CutWeigher::weigh(Cut& cut) {
    const auto [entry, is_new] = known_.try_emplace(cut.patterns);
    if (is_new) {
        entry->second = find_weights(cut.patterns, max_weight_, max_degree_);
    }
    cut.sum = entry->second;
}

void CutWeigher::observe(const Logic& logic, std::uint32_t gate, Cut& cut) {
    logic.budget().spend(Logic::sample_words);
    const Patterns before = cut.patterns;
    Logic::Samples all;
    all.fill(~std::uint64_t{0});
    cut.patterns.leaves = cut.leaves.count;
    collect_patterns(logic, gate, cut.leaves, 0, 0, all, cut.patterns);
    if (cut.patterns != before) {
        weigh(cut);
    }
}

bool CutWeigher::prove(Logic& logic, std::uint32_t gate, Cut& cut) {
    const WeightedSum first = *cut.sum;
    while (cut.sum && !cut.proved) {
        const Solver::Answer found = find_new_pattern(logic, cut);
        cut.proved = found == Solver::Answer::impossible;
        if (found == Solver::Answer::possible) {
            observe(logic, gate, cut);
        } else if (found == Solver::Answer::unknown) {
            cut.sum.reset();
        }
    }
    return cut.sum && cut.sum->weights == first.weights && cut.sum->range == first.range;
}

void CutWeigher::weigh_cautiously(Logic& logic, std::uint32_t gate, Cut& cut) {
    logic.budget().spend(Logic::sample_words);
    std::uint64_t possible = ~std::uint64_t{0} >> (64 - (1U << cut.leaves.count));
    for (std::size_t left = 0; left < 2 * cut.leaves.count; ++left) {
        for (std::size_t right = 0; right < left / 2 * 2; ++right) {
            const auto bit = [&](std::size_t side) { return Bit(cut.leaves.nodes[side / 2], side % 2 == 1); };
            const auto where = [](std::size_t side) { return side % 2 == 1 ? ~of_leaf[side / 2] : of_leaf[side / 2]; };
            possible &= logic.plainly_excludes(bit(left), bit(right)) ? ~(where(left) & where(right)) : possible;
        }
    }
    std::vector<std::pair<std::uint32_t, std::uint64_t>> known;
    for (std::size_t leaf = 0; leaf < cut.leaves.count; ++leaf) {
        known.emplace_back(cut.leaves.nodes[leaf], of_leaf[leaf]);
    }
    const std::uint64_t truth = truth_table(logic, {gate, false}, known);
    cut.patterns = {truth & possible, ~truth & possible, cut.leaves.count};
    cut.proved = true;
    weigh(cut);
}

}  // namespace blindfit
