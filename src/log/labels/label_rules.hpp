#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "blindfit/options.hpp"
#include "core/notes.hpp"
#include "log/event_log.hpp"

namespace blindfit {

/// An activity and a lifecycle word as a log spells them, and how many events have both.
struct RawLabel {
    std::string activity;
    std::string lifecycle;
    std::size_t events = 0;
    bool unfinished = false;  ///< Of rows that have a start, and no completion yet.
};

struct NamedLabels {
    std::vector<std::optional<std::string>> names;  ///< For each label; nothing where its events are dropped.
    LogNames log_names;
    std::size_t dropped_events = 0;
};

/// Applies the rules on white space, lifecycles, ignored activities and the activity map, in that order, and notes what
/// was done.
[[nodiscard]] NamedLabels apply_label_rules(std::span<const RawLabel> labels, const LogOptions& options, Notes& notes);

/// Points out activities that differ only in letter case, or that look like missing values.
void note_similar_activities(std::span<const std::string> activities, Notes& notes);

}  // namespace blindfit
