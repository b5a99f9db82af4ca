#include "program/logic/shorten.hpp"

#include <algorithm>
#include <limits>

namespace blindfit {
namespace {

/// If the operands are never both unset, the gate is their sum less one. The samples are enough for a guess.
bool looks_like_a_sum(const Logic& logic, const Logic::Node& gate) {
    const Logic::Samples& left = logic.samples(gate.left.node());
    const Logic::Samples& right = logic.samples(gate.right.node());
    const std::uint64_t left_flip = gate.left.negated() ? 0 : ~std::uint64_t{0};
    const std::uint64_t right_flip = gate.right.negated() ? 0 : ~std::uint64_t{0};
    return std::ranges::equal(left, right, [&](auto a, auto b) { return ((a ^ left_flip) & (b ^ right_flip)) == 0; });
}

}  // namespace

ChainShortener::ChainShortener(const Logic& logic, const std::vector<Bit>& roots, bool sums_are_free)
    : links_(logic.size()) {
    const std::vector<int> readers = logic.readers(roots);
    for (std::uint32_t node = 1; node < logic.size(); ++node) {
        if (!logic.node(node).is_gate()) {
            links_[node].value = add({.input = node});
        } else if (readers[node] > 0) {
            add_gate(logic.node(node), node, sums_are_free && looks_like_a_sum(logic, logic.node(node)) ? 0 : 1);
        }
    }
    for (const Bit root : roots) {
        roots_.push_back(value_of(root));
        least_depth_ = std::max(least_depth_, depth_of(roots_.back()));
        plain_depth_ = std::max(plain_depth_, links_[root.node()].plain_depth);
    }
}

int ChainShortener::depth_of(const Segment& segment) const {
    return std::max(depth_of(segment.generate), depth_of(segment.propagate));
}

Bit ChainShortener::value_of(Bit bit) const {
    return links_[bit.node()].value.negated_if(bit.negated());
}

/// Whether the segment's base is a gate that comes later than this.
bool ChainShortener::waits(const Segment& segment, int depth) const {
    return depth_of(links_[segment.base].value) > depth;
}

Bit ChainShortener::add(Draft draft) {
    drafts_.push_back(std::move(draft));
    return {static_cast<std::uint32_t>(drafts_.size() - 1), false};
}

Bit ChainShortener::both(Bit left, Bit right, int cost) {
    if (left.node() == 0 || right.node() == 0) {
        return left == always ? right : right == always ? left : never;
    }
    return add({.depth = std::max(depth_of(left), depth_of(right)) + cost, .left = left, .right = right, .cost = cost});
}

ChainShortener::Segment ChainShortener::compose(const Segment& outer, const Segment& inner) {
    return {apply(outer, inner.generate), both(outer.propagate, inner.propagate), inner.base};
}

/// Joins segments of like depth, as a binary counter carries. Later gates of the chain share the result.
ChainShortener::Segment ChainShortener::grow(Segment segment) {
    while (waits(segment, depth_of(segment)) && depth_of(links_[segment.base].segment) <= depth_of(segment)) {
        const int depth = depth_of(segment);
        Segment inner = links_[segment.base].segment;
        while (depth_of(inner) < depth && waits(inner, depth) && depth_of(links_[inner.base].segment) < depth) {
            inner = compose(inner, links_[inner.base].segment);
        }
        segment = compose(segment, inner);
    }
    return segment;
}

void ChainShortener::add_gate(const Logic::Node& gate, std::uint32_t node, int cost) {
    const auto lateness = [&](Bit bit) { return std::pair(links_[bit.node()].plain_depth, bit.node()); };
    const auto [side, before] =
        std::minmax(gate.left, gate.right, [&](Bit a, Bit b) { return lateness(a) < lateness(b); });
    Link& link = links_[node];
    link.plain_depth = links_[before.node()].plain_depth + cost;
    link.flipped = links_[before.node()].flipped != before.negated();
    link.segment = grow(link.flipped ? Segment{!value_of(side), always, before.node()}
                                     : Segment{never, value_of(side), before.node()});

    Draft choice{.choices = {both(value_of(before), value_of(side), cost)}};
    choice.depth = depth_of(choice.choices.back());
    for (Segment segment = link.segment;; segment = compose(segment, links_[segment.base].segment)) {
        if (const Bit value = apply(segment, seen(segment.base)); depth_of(value) < choice.depth) {
            choice.choices.push_back(value.negated_if(link.flipped));
            choice.depth = depth_of(value);
        }
        if (!waits(segment, depth_of(segment))) {
            break;
        }
    }
    link.value = add(std::move(choice));
}

std::vector<Bit> ChainShortener::build(Logic& logic, int depth) const {
    constexpr int unused = std::numeric_limits<int>::max();
    std::vector<int> deadlines(drafts_.size(), unused);
    const auto demand = [&](Bit bit, int due) { deadlines[bit.node()] = std::min(deadlines[bit.node()], due); };
    const auto chosen = [&](std::size_t draft) {
        return *std::ranges::find_if(drafts_[draft].choices,
                                     [&](Bit bit) { return depth_of(bit) <= deadlines[draft]; });
    };
    std::ranges::for_each(roots_, [&](Bit root) { demand(root, std::max(depth, depth_of(root))); });
    for (std::size_t at = drafts_.size() - 1; at > 0; --at) {
        if (const Draft& draft = drafts_[at]; deadlines[at] != unused && !draft.choices.empty()) {
            demand(chosen(at), deadlines[at]);
        } else if (deadlines[at] != unused) {
            demand(draft.left, deadlines[at] - draft.cost);
            demand(draft.right, deadlines[at] - draft.cost);
        }
    }
    std::vector<Bit> built(drafts_.size());
    const auto built_for = [&](Bit bit) { return built[bit.node()].negated_if(bit.negated()); };
    for (std::size_t at = 1; at < drafts_.size(); ++at) {
        if (const Draft& draft = drafts_[at]; deadlines[at] != unused) {
            built[at] = draft.input != 0        ? Bit(draft.input, false)
                        : draft.choices.empty() ? logic.shallow_both(built_for(draft.left), built_for(draft.right))
                                                : built_for(chosen(at));
        }
    }
    std::vector<Bit> roots(roots_.size());
    std::ranges::transform(roots_, roots.begin(), built_for);
    return roots;
}

}  // namespace blindfit
