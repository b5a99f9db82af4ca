#pragma once

#include <cstddef>
#include <string>
#include <string_view>

// What can be told of a text without parsing it. The text may be cut off anywhere.
namespace blindfit {

/// Without ASCII white space at either end.
[[nodiscard]] std::string_view trimmed(std::string_view text);

/// Counts line ends of all three kinds: LF, CRLF and CR.
[[nodiscard]] std::size_t count_line_ends(std::string_view text);

/// The line, from 1, that holds an offset.
[[nodiscard]] std::size_t line_at(std::string_view text, std::size_t offset);

/// The local name of the root element, in lower case; "html" if the DOCTYPE says so; empty if the text shows none.
[[nodiscard]] std::string root_element_name(std::string_view text);

/// Whether these first bytes open an object-centric log in JSON or in SQLite.
[[nodiscard]] bool looks_like_ocel(std::string_view start);

inline constexpr std::string_view ocel_refusal =
    "this is an object-centric log (OCEL), which has no cases; flatten it by one object type, as PM4Py's "
    "ocel_flattening does, and save that as XES or CSV";

/// Tells a model from a log by its first bytes, unpacked. What is neither goes to the reader likelier to say why.
[[nodiscard]] bool looks_like_model(std::string_view start);

}  // namespace blindfit
