#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "input/zip.hpp"

namespace blindfit::xlsx {

/// The texts that cells refer to by number.
class SharedStrings {
public:
    /// An empty `part` gives none. Throws Error (invalid_log, limit_exceeded).
    SharedStrings(ZipArchive& archive, const std::string& part);

    [[nodiscard]] std::size_t size() const { return starts_.size() - 1; }
    [[nodiscard]] std::string_view at(std::size_t number) const {
        return std::string_view(texts_).substr(starts_[number], starts_[number + 1] - starts_[number]);
    }

private:
    std::string texts_;
    std::vector<std::size_t> starts_{0};  ///< Of each text, and then the end of the last.
};

/// Adds a piece of a cell's text. Throws Error (limit_exceeded) if it grows too long.
void append_piece(std::string& text, std::string_view piece, const Origin& origin);

/// Undoes escapes such as _x000D_, which stand for the characters that XML cannot hold.
void unescape(std::string& text);

}  // namespace blindfit::xlsx
