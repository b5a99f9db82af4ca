#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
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

/// The XES standard's word for a usual spelling, such as "complete" for "Completed". A missing value gives an empty
/// text, and any other word comes back in lower case.
[[nodiscard]] std::string standard_lifecycle(std::string_view word);

/// Whether a word from standard_lifecycle may say that work is yet to end, as "schedule" and "in progress" do.
[[nodiscard]] bool is_opening_word(std::string_view word);

/// Whether it may say that work has ended, as "complete", "done" and "closed" do.
[[nodiscard]] bool is_closing_word(std::string_view word);

}  // namespace blindfit
