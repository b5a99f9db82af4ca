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

/// The columns whose names are those of an event's start, the likeliest first.
[[nodiscard]] std::vector<std::size_t> start_columns(std::span<const std::string> headers);

[[nodiscard]] bool names_completion(std::string_view header);

/// Whether a header is one for the order of events: plainly, as "Sequence" is, or only perhaps, as "Order" is.
enum class RankName { none, vague, plain };
[[nodiscard]] RankName rank_name(std::string_view header);

}  // namespace blindfit
