
#include <fmt/format.h>
#include <utf8proc.h>

#include <array>
#include <charconv>
#include <optional>

#include "log/limits.hpp"
#include "log/xlsx/workbook.hpp"

namespace blindfit::xlsx {
namespace {

constexpr std::size_t escape_size = 7;

std::optional<unsigned> escaped_unit(std::string_view text) {
    unsigned unit = 0;
    const bool found = text.size() >= escape_size && text.starts_with("_x") && text[6] == '_' &&
                       std::from_chars(&text[2], &text[6], unit, 16).ptr == &text[6];
    return found ? std::optional(unit) : std::nullopt;
}

void append_utf8(std::string& text, unsigned point) {
    std::array<utf8proc_uint8_t, 4> bytes{};
    text.append(bytes.begin(),
                bytes.begin() + utf8proc_encode_char(static_cast<utf8proc_int32_t>(point), bytes.data()));
}

}  // namespace

// Joins the runs of each text, without the hints on how to pronounce them.
SharedStrings::SharedStrings(ZipArchive& archive, const std::string& part) {
    std::string item;
    bool in_item = false;
    bool in_run = false;
    bool in_text = false;
    const auto open = [&](const XmlTag& tag) {
        in_item = tag.depth == 2 ? tag.name == "si" : in_item;
        in_run = tag.depth == 3 ? tag.name == "r" : in_run;
        in_text = in_item && tag.name == "t" && (tag.depth == 3 || (tag.depth == 4 && in_run));
    };
    const auto close = [&](std::size_t depth) {
        in_text = false;
        if (depth == 2 && in_item) {
            unescape(item);
            archive.origin().require_size(texts_.size() + item.size() + starts_.size() * sizeof(std::size_t),
                                          log_limits::text_bytes);
            texts_ += item;
            starts_.push_back(texts_.size());
            item.clear();
        }
    };
    const auto text = [&](std::string_view piece) { append_piece(item, in_text ? piece : "", archive.origin()); };
    // Some writers refer to the part even if they have no use for it. A cell that needs it is refused later.
    if (archive.has(part) && !part.empty()) {
        stream_part(archive, part, {open, close, text});
    }
}

void append_piece(std::string& text, std::string_view piece, const Origin& origin) {
    if (text.size() + piece.size() > log_limits::field_bytes) {
        origin.refuse(0,
                      fmt::format("a cell is longer than the limit of {} MiB; shorten it",
                                  log_limits::field_bytes / log_limits::mebibyte),
                      ErrorCode::limit_exceeded);
    }
    text += piece;
}

void unescape(std::string& text) {
    if (text.find("_x") == std::string::npos) {
        return;
    }
    std::string plain;
    for (std::string_view rest = text; !rest.empty();) {
        // A zero, or half of a pair alone, is no character, and stays as it is written.
        const unsigned unit = escaped_unit(rest).value_or(0);
        const unsigned low = unit >> 10 == 0x36 ? escaped_unit(rest.substr(escape_size)).value_or(0) : 0;
        if (low >> 10 == 0x37) {
            append_utf8(plain, 0x10000 + ((unit & 0x3ff) << 10) + (low & 0x3ff));
            rest.remove_prefix(2 * escape_size);
        } else if (unit != 0 && unit >> 11 != 0x1b) {
            append_utf8(plain, unit);
            rest.remove_prefix(escape_size);
        } else {
            plain += rest[0];
            rest.remove_prefix(1);
        }
    }
    text = std::move(plain);
}

}  // namespace blindfit::xlsx
