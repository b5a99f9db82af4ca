#pragma once

#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <string>

#include "core/notes.hpp"
#include "input/source.hpp"

namespace blindfit {

/// A file's content in UTF-8. The encoding comes from a byte-order mark, else the user, else the XML declaration.
/// Where none of them names one, the bytes pass unchanged and unchecked.
class DecodedText {
public:
    /// Refuses the kinds of binary file that it knows, and an unknown encoding: for a log, as Error (invalid_usage).
    explicit DecodedText(Input& input, const std::optional<std::string>& encoding = {})
        : DecodedText(input, input.origin(), encoding) {}
    DecodedText(Source& bytes, const Origin& origin, const std::optional<std::string>& encoding = {});

    [[nodiscard]] PeekedSource& source() { return *text_; }
    [[nodiscard]] bool is_markup() const;

    /// All the text, as valid UTF-8. A log of no stated encoding that is not UTF-8 is taken as Windows-1252.
    [[nodiscard]] std::string read_whole(std::uint64_t max_bytes = std::numeric_limits<std::uint64_t>::max());

    /// What was inferred so far.
    [[nodiscard]] const Notes& notes() const { return notes_; }

private:
    void choose_encoding(const std::optional<std::string>& given);

    const Origin& origin_;
    PeekedSource bytes_;
    std::optional<std::string> encoding_;
    std::unique_ptr<Source> converted_;
    std::optional<PeekedSource> text_;
    Notes notes_;
};

}  // namespace blindfit
