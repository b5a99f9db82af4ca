#include "log/xlsx/strings.hpp"

#include <fmt/format.h>

#include <charconv>
#include <optional>

#include "log/limits.hpp"
#include "log/xlsx/parts.hpp"

namespace blindfit::xlsx {
namespace {

constexpr std::size_t escape_size = 7;

/// Joins the runs of each text, without the hints on how to pronounce them.
class StringsReader final : public XmlHandler {
public:
    StringsReader(const Origin& origin, std::string& texts, std::vector<std::size_t>& starts)
        : origin_(origin), texts_(texts), starts_(starts) {}

    void open(const XmlTag& tag) override {
        if (++depth_ == 2) {
            in_item_ = tag.name() == "si";
            item_.clear();
        } else if (depth_ == 3) {
            in_run_ = tag.name() == "r";
        }
        in_text_ = in_item_ && tag.name() == "t" && (depth_ == 3 || (depth_ == 4 && in_run_));
    }

    void close() override {
        in_text_ = false;
        if (depth_-- == 2 && in_item_) {
            unescape(item_);
            origin_.require_size(texts_.size() + item_.size() + starts_.size() * sizeof(std::size_t),
                                 log_limits::text_bytes);
            texts_ += item_;
            starts_.push_back(texts_.size());
        }
    }

    [[nodiscard]] bool wants_text() const override { return true; }
    void text(std::string_view piece) override {
        if (in_text_) {
            append_piece(item_, piece, origin_);
        }
    }

private:
    const Origin& origin_;
    std::string& texts_;
    std::vector<std::size_t>& starts_;
    std::string item_;
    std::size_t depth_ = 0;
    bool in_item_ = false;
    bool in_run_ = false;
    bool in_text_ = false;
};

std::optional<unsigned> escaped_unit(std::string_view text) {
    unsigned unit = 0;
    const bool found = text.size() >= escape_size && text.starts_with("_x") && text[6] == '_' &&
                       std::from_chars(&text[2], &text[6], unit, 16).ptr == &text[6];
    return found ? std::optional(unit) : std::nullopt;
}

void append_utf8(std::string& text, unsigned point) {
    const unsigned more = point < 0x80 ? 0 : point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
    text += static_cast<char>(more == 0 ? point : (0xff80U >> more) | (point >> (6 * more)));
    for (unsigned left = more; left > 0; --left) {
        text += static_cast<char>(0x80 | ((point >> (6 * (left - 1))) & 0x3f));
    }
}

}  // namespace

SharedStrings::SharedStrings(ZipArchive& archive, const std::string& part) {
    // Some writers refer to the part even if they have no use for it. A cell that needs it is refused later.
    if (archive.has(part) && !part.empty()) {
        StringsReader reader(archive.origin(), texts_, starts_);
        stream_part(archive, part, reader);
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
