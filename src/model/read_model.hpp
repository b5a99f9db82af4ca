#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "blindfit/options.hpp"
#include "core/notes.hpp"
#include "input/origin.hpp"
#include "model/petri_net.hpp"

namespace blindfit {

/// Limits on a model's file, beside max_model_bytes and those on its net.
inline constexpr std::size_t max_model_tags = 2'000'000;
inline constexpr std::size_t max_model_nesting = 100;
/// The limit on the nodes and edges of a BPMN process or a process tree, before its translation to a net.
inline constexpr std::size_t max_model_elements = 10'000;

struct Model {
    PetriNet net;        ///< Validated.
    std::string name;    ///< The file's name, for messages.
    std::string format;  ///< "PNML", "BPMN", "PTML" or "matrices".
    /// Labels read "activity+lifecycle", with more than one lifecycle word, so events must be named likewise.
    bool lifecycle_labels = false;
    /// The names of BPMN events that are silent, and that --visible-events would make activities. Sorted.
    std::vector<std::string> silent_events;
    std::map<std::string, std::string> names_by_id;  ///< Of a BPMN diagram's activities.
    Notes notes;
    /// Under a list of published activities, the others, sorted. If there are any, `net` is that of the minimal
    /// automaton, and may be beyond the limits on a net.
    std::vector<std::string> hidden;
};

/// Reads a model in any supported format, told by its content. The path "-" is standard input.
/// Throws Error (io, invalid_model, limit_exceeded).
[[nodiscard]] Model read_model(const std::string& path, const ModelOptions& options = {});

/// As read_model, for content in memory.
[[nodiscard]] Model parse_model(std::string_view content, const std::string& name, const ModelOptions& options = {});

}  // namespace blindfit
