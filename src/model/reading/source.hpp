#pragma once

#include <string>
#include <string_view>

#include "model/reading/draft.hpp"

namespace blindfit::model {

/// A file's text in UTF-8, unpacked if it is gzip. The encoding follows the byte-order mark, else the XML
/// declaration. Throws Error (invalid_model, limit_exceeded).
[[nodiscard]] std::string decode_source(std::string_view content, Draft& draft);

/// Throws Error (invalid_model) if these first bytes show an event log, a web page or the like.
void refuse_other_kinds(std::string_view head, const Draft& draft);

/// The line, from 1, that holds an offset.
[[nodiscard]] std::size_t line_at(std::string_view text, std::size_t offset);

}  // namespace blindfit::model
