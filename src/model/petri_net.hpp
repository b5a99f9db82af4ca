#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace blindfit {

enum class PlaceId : std::uint32_t {};

[[nodiscard]] constexpr std::size_t index_of(PlaceId place) {
    return static_cast<std::size_t>(place);
}

struct Arc {
    PlaceId place{};
    int weight = 1;

    auto operator<=>(const Arc&) const = default;
};

struct Place {
    std::string id;
    int initial_tokens = 0;
    int final_tokens = 0;
};

struct Transition {
    std::string id;
    std::optional<std::string> label;  ///< Absent for a silent transition.
    std::vector<Arc> inputs;           ///< At most one arc for each place; so too for outputs.
    std::vector<Arc> outputs;
};

/// A place/transition net with one initial and one final marking.
struct PetriNet {
    std::vector<Place> places;
    std::vector<Transition> transitions;

    /// The distinct labels, sorted by bytes.
    [[nodiscard]] std::vector<std::string> activities() const;
};

inline constexpr std::size_t max_places = 2000;
inline constexpr std::size_t max_transitions = 2000;
inline constexpr std::size_t max_arcs = 20000;
/// The limit on an arc's weight, and on a place's tokens in the initial or final marking.
inline constexpr int max_tokens = 32;

/// Throws Error (invalid_model, limit_exceeded) unless the net is well formed and within the limits above.
/// Messages start with `name`.
void validate(const PetriNet& net, const std::string& name);

/// "sha256:" and the digest of the salt and the net, whatever order its file lists places, transitions and arcs in.
[[nodiscard]] std::string fingerprint(const PetriNet& net, std::string_view salt);

}  // namespace blindfit
