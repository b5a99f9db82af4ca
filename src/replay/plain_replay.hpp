#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "description/token_counts.hpp"
#include "model/petri_net.hpp"
#include "replay/compile.hpp"

namespace blindfit {

struct ReplayNet;

struct PlainResult {
    TokenCounts counts;
    std::vector<bool> lacked;                      ///< For each event.
    std::vector<std::vector<int>> markings;        ///< After each event, for each place.
    std::vector<std::int64_t> missing_in_place;    ///< For each place.
    std::vector<std::int64_t> remaining_in_place;  ///< For each place.
};

/// The standard replay, played token by token on the net: the source of figures per place for someone who holds both
/// inputs.
class PlainReplay {
public:
    explicit PlainReplay(const PetriNet& net, int token_cap = default_token_cap);

    /// Events are positions in net.activities(); a negative one is skipped.
    [[nodiscard]] PlainResult replay(std::span<const std::int32_t> events, bool finished = true) const;

    /// The tokens in the places of the replay, for a search that goes an event at a time.
    using Tokens = std::vector<int>;

    [[nodiscard]] Tokens start() const;
    /// Absent if the event lacks a token or leaves one behind.
    [[nodiscard]] std::optional<Tokens> after(Tokens tokens, std::int32_t event) const;
    [[nodiscard]] bool ends_fit(Tokens tokens) const;

private:
    std::shared_ptr<const ReplayNet> net_;
};

}  // namespace blindfit
