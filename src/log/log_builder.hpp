#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "log/labels/label_rules.hpp"
#include "log/name_table.hpp"
#include "log/read_log.hpp"
#include "log/time/timestamp.hpp"

namespace blindfit {

/// A case of the LogBuilder that gave it.
enum class CaseHandle : std::uint32_t {};

struct LogEvent {
    std::string_view activity;
    std::string_view lifecycle;  ///< Empty for none.
    std::optional<Instant> time;
    double rank = 0;  ///< Orders events of equal time.
};

enum class EventOrder {
    as_given,  ///< With a warning where times run backwards.
    by_time,   ///< Stable. Every kept event needs a time.
};

/// Makes an EventLog of events from anywhere: rows of a table, or ready traces. It is the one place that
/// applies LogOptions' lifecycle, activity_map, ignored_activities, from, to and kept_columns, and the limits.
///
///     LogBuilder builder("events.csv", "CSV", options);
///     builder.add_event(builder.case_named("c1"), {.activity = "register", .time = Instant{1710320400}});
///     EventLog log = std::move(builder).finish(EventOrder::by_time);
///
/// Every call may throw Error (invalid_log, invalid_usage, limit_exceeded, cancelled).
class LogBuilder {
public:
    LogBuilder(std::string name, std::string format, LogOptions options);

    /// For rows: the case with this id, apart from white space at its ends. It is added on first use.
    [[nodiscard]] CaseHandle case_named(std::string_view id);

    /// For ready traces: always a new case. One whose id stays empty is named by its position, from 1.
    [[nodiscard]] CaseHandle add_case(std::string_view id = {});
    void rename_case(CaseHandle handle, std::string_view id);

    void add_event(CaseHandle handle, const LogEvent& event);

    /// Gives a case its value for LogOptions::kept_columns[column]. The first that is not empty stays.
    void set_attribute(CaseHandle handle, std::size_t column, std::string_view value);

    /// The line of the file that errors point to from now on; 0 for none.
    void set_line(std::size_t line) { line_ = line; }

    /// Overrides LogOptions::lifecycle, for activities that hold their lifecycle word already.
    void keep_every_lifecycle() { options_.lifecycle = Lifecycle::all; }

    void add_notes(const Notes& notes) { log_.notes.insert(log_.notes.end(), notes.begin(), notes.end()); }
    void note(std::string text) { log_.notes.push_back({Note::Level::note, std::move(text)}); }
    void warn(std::string text) { log_.notes.push_back({Note::Level::warning, std::move(text)}); }

    [[nodiscard]] EventLog finish(EventOrder order) &&;

private:
    struct StoredEvent {
        Instant time;
        double rank = 0;
        std::uint32_t label = 0;  ///< A position in labels_.
        std::uint32_t next = 0;   ///< The position in events_ of the case's next event.
    };

    struct CaseEvents {
        std::uint32_t first = 0;
        std::uint32_t last = 0;
        std::uint32_t count = 0;
        Instant start = no_time;
    };

    using Names = std::span<const std::optional<std::string>>;

    [[noreturn]] void refuse(std::string_view problem, ErrorCode code = ErrorCode::invalid_log) const;
    [[noreturn]] void refuse_length(std::size_t position) const;
    void check_text(std::string_view what, std::string_view text) const;
    void check_count(std::size_t count, std::size_t limit, std::string_view what) const;
    [[nodiscard]] std::uint32_t label_of(const LogEvent& event);
    [[nodiscard]] std::string name_of_case(std::size_t position) const;
    void keep_cases_in_scope();
    void collect_events(std::size_t position, Names names, std::vector<StoredEvent>& events) const;
    void make_variants(Names names, EventOrder order);

    LogOptions options_;
    std::optional<Instant> from_;
    std::optional<Instant> to_;
    EventLog log_;
    std::size_t line_ = 0;
    NameTable case_ids_;
    std::vector<CaseHandle> named_cases_;  ///< One for each of case_ids_.
    std::vector<CaseEvents> case_events_;  ///< One for each of log_.cases.
    std::deque<StoredEvent> events_;
    NameTable label_keys_;
    std::string key_;
    std::vector<RawLabel> labels_;  ///< One for each of label_keys_.
    std::vector<bool> varying_attributes_;
    std::size_t zoned_times_ = 0;
    std::size_t unzoned_times_ = 0;
};

}  // namespace blindfit
