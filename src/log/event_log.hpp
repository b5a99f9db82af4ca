#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "core/notes.hpp"
#include "log/time/timestamp.hpp"

namespace blindfit {

/// A position in EventLog::activities.
enum class ActivityId : std::uint32_t {};

[[nodiscard]] constexpr std::size_t index_of(ActivityId activity) {
    return static_cast<std::size_t>(activity);
}

using Trace = std::vector<ActivityId>;

inline constexpr std::size_t max_trace_events = 20000;

struct Case {
    std::string id;
    std::uint32_t variant = 0;            ///< A position in EventLog::variants.
    std::vector<std::string> attributes;  ///< One value for each of EventLog::attribute_names.
    Instant start = no_time;              ///< Of its earliest event, be that kept or dropped.
    std::vector<Instant> times;           ///< One for each event of the trace, or none at all.

    Instant end = no_time;  ///< Of its latest event, be that kept or dropped.

    /// Of the latest event of the trace.
    [[nodiscard]] Instant last_time() const;
    /// Whole days from its end. Absent if either time is.
    [[nodiscard]] std::optional<std::size_t> idle_days(const Instant& until) const;
};

/// A case that was set aside for its length.
struct UncheckedCase {
    std::string id;
    std::size_t events = 0;
};

/// For each activity that a map renamed something to, the log's own names for it, the most frequent first.
using LogNames = std::map<std::string, std::vector<std::string>>;

/// The cases of a log, with each distinct trace held once. All text is valid UTF-8.
struct EventLog {
    std::string name;                     ///< The file's name, for messages.
    std::string format;                   ///< Such as "XES" or "CSV".
    std::string sha256;                   ///< Of the file's bytes as stored.
    std::vector<std::string> activities;  ///< Distinct, with white space normalised.
    std::vector<Trace> variants;          ///< Distinct, in order of their first case.
    std::vector<Case> cases;              ///< In log order.
    std::vector<std::string> attribute_names;
    Notes notes;
    LogNames log_names;
    std::size_t dropped_events = 0;  ///< Of these cases, by their lifecycle or as ignored.
    std::vector<UncheckedCase> unchecked;
    Instant end = no_time;  ///< Of the latest event in the files, be that kept or dropped.

    /// The activity of this name, or else the one that a map renamed it to.
    [[nodiscard]] std::optional<std::string> activity_called(const std::string& called) const;
};

struct LogSize {
    std::vector<std::size_t> cases;  ///< Of each variant.
    std::size_t events = 0;
    std::size_t shortest = 0;
    std::size_t longest = 0;
    std::vector<std::pair<std::string, std::size_t>> activities;  ///< With their events, most frequent first.
};

[[nodiscard]] LogSize size_of(const EventLog& log);

}  // namespace blindfit
