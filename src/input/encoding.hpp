#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "core/notes.hpp"
#include "input/source.hpp"

namespace blindfit {

struct Converted {
    std::string text;
    std::size_t used = 0;            ///< The bytes before the first that is not valid.
    bool ends_in_character = false;  ///< Whether the others only lack their end.
};

/// Converts by iconv, as far as the bytes are valid. Refuses an unknown encoding: for a log, as Error (invalid_usage).
[[nodiscard]] Converted to_utf8(std::string_view bytes, const std::string& encoding, const Origin& origin);

[[noreturn]] void refuse_byte(const Origin& origin, std::size_t line, std::uint64_t offset, std::string_view encoding);

/// A file that holds text: XML, whose parser decodes bytes(), or anything else, for read_whole().
class TextFile {
public:
    /// Refuses the kinds of binary file that it knows. `bytes` and `origin` must outlive this object.
    TextFile(Source& bytes, const Origin& origin, const std::optional<std::string>& encoding = {});

    /// The first characters, to tell the format by. They are not decoded unless encoding() names how.
    [[nodiscard]] std::string_view start() const { return start_; }
    [[nodiscard]] bool is_markup() const;

    /// That of the byte-order mark, which bytes() leaves out, or else the user's.
    [[nodiscard]] const std::optional<std::string>& encoding() const { return encoding_; }
    [[nodiscard]] Source& bytes() { return bytes_; }
    [[nodiscard]] const Origin& origin() const { return origin_; }

    /// All the text, as valid UTF-8. A log of no stated encoding that is not UTF-8 is taken as Windows-1252.
    [[nodiscard]] std::string read_whole(std::uint64_t max_bytes);

    /// What was inferred so far.
    [[nodiscard]] const Notes& notes() const { return notes_; }

private:
    const Origin& origin_;
    PeekedSource bytes_;
    std::optional<std::string> encoding_;
    std::string start_;
    Notes notes_;
};

}  // namespace blindfit
