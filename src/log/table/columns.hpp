#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "log/table/layout.hpp"

// What the headers of a table say of its columns.
namespace blindfit {

/// Picks columns by the options, else by their usual names.
/// Throws Error (invalid_log, invalid_usage), listing the headers.
[[nodiscard]] Layout choose_columns(const TableHead& head, const LogOptions& options);

/// How many of the two columns that every log needs, case and activity, are among `headers`.
[[nodiscard]] int count_needed_columns(std::span<const std::string> headers, const LogOptions& options);

/// Whether a row names a case, an activity and a time, and holds no data. It outranks a header above it that names no
/// time, which is then a title, if it is among the next `header_lookahead` rows.
[[nodiscard]] bool is_full_header(std::span<const std::string> cells, const LogOptions& options);
[[nodiscard]] bool names_time(std::span<const std::string> headers, const LogOptions& options);
inline constexpr std::size_t header_lookahead = 10;

/// Whether a header is that of a time that was only intended, such as "Planned Start" or "Due Date".
[[nodiscard]] bool names_plan(std::string_view header);

/// Whether a start may be that of something other than the event, as "Shift Start" is.
[[nodiscard]] bool names_start_vaguely(std::string_view header);

/// The columns whose names are those of an event's start, the likeliest first.
[[nodiscard]] std::vector<std::size_t> start_columns(std::span<const std::string> headers);

[[nodiscard]] bool names_completion(std::string_view header);

/// Whether the headers are those of a day and of its time of day, as "End Date" and "End Time" or ERDAT and ERZET are.
[[nodiscard]] bool are_twin_headers(std::string_view day_header, std::string_view clock_header);

[[nodiscard]] bool names_day(std::string_view header);

/// A duration looks like a time of day, so only the header can tell them apart.
[[nodiscard]] bool names_time_of_day(std::string_view header);

/// Whether a header is one for the order of events: plainly, as "Sequence" is, or only perhaps, as "Order" is.
/// A serial, such as "id", numbers the rows, perhaps in the order of their events.
enum class RankName { none, serial, vague, plain };
[[nodiscard]] RankName rank_name(std::string_view header);

}  // namespace blindfit
