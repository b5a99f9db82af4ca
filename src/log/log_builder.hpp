#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "log/labels/label_rules.hpp"
#include "log/name_table.hpp"
#include "log/order/event_sorter.hpp"
#include "log/time/timestamp.hpp"

namespace blindfit {

/// A case of the LogBuilder that gave it.
enum class CaseHandle : std::uint32_t {};

struct LogEvent {
    std::string_view activity;
    std::string_view lifecycle;  ///< Empty for none.
    std::optional<Instant> time;
    TieHints hints;
    bool unfinished = false;  ///< It has started, at `time`, and not completed.
};

/// Makes an EventLog of events from anywhere: rows of a table, or ready traces. It is the one place that
/// applies LogOptions' lifecycle, activity_map, ignored_activities, from, to and kept_columns, and the limits.
/// Every call may throw Error (invalid_log, invalid_usage, limit_exceeded, cancelled).
class LogBuilder {
public:
    LogBuilder(std::string name, LogOptions options);

    /// The events, notes and errors that follow are this file's.
    void begin_file(std::string name, const std::string& format, OrderRules rules = {});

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

    void add_notes(const Notes& notes);
    void note(Message text) { add_notes({{Note::Level::note, std::move(text)}}); }
    void warn(Message text) { add_notes({warning(std::move(text))}); }

    [[nodiscard]] EventLog finish() &&;

private:
    struct StoredEvent {
        Instant time;
        std::uint32_t label = 0;  ///< A position in labels_.
        std::uint32_t next = 0;   ///< The position in events_ of the case's next event.
        std::uint32_t file = 0;   ///< A position in files_.
    };

    struct CaseEvents {
        std::uint32_t first = 0;
        std::uint32_t last = 0;
        std::uint32_t count = 0;
        std::uint32_t file = 0;  ///< The first that has the case.
    };

    /// Told once. Unless it holds for all the files, it opens with their names.
    struct FileNote {
        Note note;
        std::vector<std::string> files;
    };

    [[noreturn]] void refuse(const Message& problem, ErrorCode code = ErrorCode::invalid_log) const;
    [[noreturn]] void refuse_length(std::size_t position) const;
    void check_text(std::string_view what, std::string_view text) const;
    void check_count(std::size_t count, std::size_t limit, std::string_view what) const;
    [[nodiscard]] std::uint32_t last_file() const { return static_cast<std::uint32_t>(files_.size() - 1); }
    [[nodiscard]] std::uint32_t label_of(const LogEvent& event);
    [[nodiscard]] std::string name_of_case(std::size_t position) const;
    void collect_events(std::size_t position, std::vector<TimedEvent>& events) const;
    void survey_cases();
    void warn_of_shared_ids();
    void keep_cases_in_scope();
    void require_checkable(std::size_t position, const std::vector<TimedEvent>& events) const;
    void make_variants(EventSorter::Names names);

    LogOptions options_;
    std::optional<Instant> from_;
    std::optional<Instant> to_;
    EventLog log_;
    std::vector<std::string> files_;
    std::vector<FileNote> file_notes_;
    std::vector<std::string> formats_;
    bool reading_file_ = false;
    std::size_t line_ = 0;
    EventSorter sorter_;
    NameTable case_ids_;
    std::vector<CaseHandle> named_cases_;  ///< One for each of case_ids_.
    std::vector<CaseEvents> case_events_;  ///< One for each of log_.cases.
    std::deque<StoredEvent> events_;
    std::deque<TieHints> hints_;  ///< One for each of events_, up to the last that has any.
    NameTable label_keys_;
    std::string key_;
    std::vector<RawLabel> labels_;  ///< One for each of label_keys_.
    std::vector<bool> varying_attributes_;
    std::size_t zoned_times_ = 0;  ///< Of those that are sorted by.
    std::size_t unzoned_times_ = 0;
};

}  // namespace blindfit
