#pragma once

#include <cstdint>
#include <vector>

#include "program/logic/logic.hpp"

namespace blindfit {

/// Other ways to compute some gates, in which a chain of n gates is a prefix tree of depth log n.
///
/// Along a chain, each gate is a function x -> g | (p & x) of the one before. Such functions compose, so a gate can be
/// computed from one far back, by a function that was made in the meantime.
class ChainShortener {
public:
    /// If `sums_are_free`, a gate that seems to need no lookup adds no depth. Neither guess suits every graph.
    ChainShortener(const Logic& logic, const std::vector<Bit>& roots, bool sums_are_free);

    /// In gates, of the deepest root: as it is, and at the least.
    [[nodiscard]] int plain_depth() const { return plain_depth_; }
    [[nodiscard]] int least_depth() const { return least_depth_; }

    /// Builds the roots in a logic with the same inputs, with prefix trees only where this depth needs them.
    [[nodiscard]] std::vector<Bit> build(Logic& logic, int depth) const;

private:
    /// An input, a gate of two earlier drafts, or a choice among equal drafts. A Bit here names a draft.
    struct Draft {
        int depth = 0;
        std::uint32_t input = 0;
        Bit left;
        Bit right;
        int cost = 0;              ///< What a gate adds to the depth.
        std::vector<Bit> choices;  ///< The smallest first.
    };
    /// generate | (propagate & the value of `base`)
    struct Segment {
        Bit generate;
        Bit propagate;
        std::uint32_t base = 0;
    };
    /// What is known of one of the logic's nodes.
    struct Link {
        Bit value;
        bool flipped = false;  ///< Segments see its negation, so that the whole chain rises with its start.
        Segment segment;       ///< Its base is 0 for an input.
        int plain_depth = 0;
    };

    [[nodiscard]] int depth_of(Bit bit) const { return drafts_[bit.node()].depth; }
    [[nodiscard]] int depth_of(const Segment& segment) const;
    [[nodiscard]] Bit value_of(Bit bit) const;
    [[nodiscard]] Bit seen(std::uint32_t node) const { return value_of({node, links_[node].flipped}); }
    [[nodiscard]] bool waits(const Segment& segment, int depth) const;
    Bit add(Draft draft);
    Bit both(Bit left, Bit right, int cost = 1);
    Bit apply(const Segment& segment, Bit value) { return !both(!segment.generate, !both(segment.propagate, value)); }
    Segment compose(const Segment& outer, const Segment& inner);
    Segment grow(Segment segment);
    void add_gate(const Logic::Node& gate, std::uint32_t node, int cost);

    std::vector<Draft> drafts_{1};
    std::vector<Link> links_;
    std::vector<Bit> roots_;
    int plain_depth_ = 0;
    int least_depth_ = 0;
};

}  // namespace blindfit
