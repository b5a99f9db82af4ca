#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "description/token_counts.hpp"
#include "model/petri_net.hpp"

namespace blindfit::testing {

struct ReferenceResult {
    TokenCounts counts;
    bool fits = true;
    std::vector<bool> deviated;              ///< For each event.
    std::vector<std::vector<int>> markings;  ///< After each event, for each place.
};

/// The rules of docs/replay.md, in that page's words. It shares only the caps with the compiler and with PlainReplay,
/// so that a fault in what those two share shows against it.
class ReferenceReplay {
public:
    ReferenceReplay(const PetriNet& net, int token_cap);

    [[nodiscard]] ReferenceResult replay(const std::vector<std::string>& trace, bool ongoing) const;

private:
    using Bag = std::map<std::size_t, int>;  ///< A number for each place, by its position.
    using Marking = std::vector<int>;

    struct Rule {
        std::optional<std::string> label;
        Bag inputs;
        Bag outputs;
        bool ends_wait = false;  ///< It takes the token of a waiting place.
    };

    void let_choices_wait();
    void work_out_caps(int token_cap);
    void search(std::vector<std::size_t> choices, std::vector<bool>& visited);
    [[nodiscard]] std::vector<std::size_t> takers_from(const Bag& places) const;
    void play(const std::vector<Rule>& candidates, Marking& marking, TokenCounts& counts) const;

    std::vector<Place> places_;  ///< The net's own, and then the waiting places.
    std::size_t own_places_;
    std::vector<Rule> rules_;  ///< The transitions, by id.
    std::vector<std::size_t> sweep_order_;
    std::vector<int> caps_;
    std::vector<int> demand_;
};

}  // namespace blindfit::testing
