#pragma once

#include <cstddef>
#include <optional>
#include <random>

#include "nets/nets.hpp"

namespace blindfit::testing {

/// Nets and traces that follow from a seed, with any standard library.
class RandomNets {
public:
    explicit RandomNets(unsigned seed) : random_(seed) {}

    /// A sound net of nested sequences, choices, parallel branches, loops and skips, as the inductive miner makes them.
    /// Each label is used once.
    [[nodiscard]] PetriNet block_structured(std::size_t activities);

    /// Any arcs at all, with weights, self-loops, duplicate labels, silent cycles and several tokens. Seldom sound.
    [[nodiscard]] PetriNet arbitrary();

    /// A bounded net with a complete run, and with duplicate labels: a block-structured one with some labels made
    /// silent, which closes silent cycles, or an arbitrary one that ends in a marking that it reaches.
    [[nodiscard]] PetriNet alignable();

    /// Blocks and rows of plain steps, one after another, so that its runs are long. It may have a short way out.
    [[nodiscard]] PetriNet long_running();

    /// Runs that lack one or two long stretches, and may have a wrong event too.
    [[nodiscard]] std::vector<Labels> gappy_traces(const PetriNet& net, std::size_t count);

    /// The labels of a random firing sequence that stops at the final marking, a deadlock or the given length.
    [[nodiscard]] Labels walk(const PetriNet& net, std::size_t most_events);

    /// Walks, most of them with events dropped, inserted, swapped or repeated.
    [[nodiscard]] std::vector<Labels> noisy_traces(const PetriNet& net, std::size_t count, std::size_t most_events);

    [[nodiscard]] std::size_t below(std::size_t limit) { return random_() % limit; }

private:
    void add_block(std::size_t activities, const std::string& from, const std::string& to);
    [[nodiscard]] std::string fresh(char kind) { return kind + std::to_string(names_++); }
    void add(const std::string& label, const std::string& from, const std::string& to);

    std::mt19937 random_;
    std::string text_;
    std::size_t names_ = 0;
};

/// The fewest log moves and visible model moves that align a trace, by a shortest-path search on the net's markings.
/// An ongoing trace may stop in any marking from which the final one can be reached. The net must be `alignable`.
[[nodiscard]] std::optional<int> least_cost(const PetriNet& net, const Labels& trace, bool ongoing = false);

/// Whether some firing sequence with these labels leads from the initial to the final marking, by exhaustive search.
/// There is no answer if silent transitions reach too many markings.
[[nodiscard]] std::optional<bool> is_run(const PetriNet& net, const Labels& trace);

}  // namespace blindfit::testing
